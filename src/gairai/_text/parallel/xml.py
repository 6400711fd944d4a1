"""The translation units of TMX, XLIFF 1.2 and XLIFF 2, streamed.

defusedxml refuses every entity declaration, so nothing expands, and no DTD is ever fetched.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NoReturn
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from gairai._errors import InputError
from gairai._limits import LINE_CHARACTERS, MARKUP_CHARACTERS, XML_DEPTH
from gairai._text.broken import OnBroken
from gairai._text.chunks import StrPath, display_name
from gairai._text.declared import XML, declared_chunks
from gairai._text.encodings import DAMAGE, UNDECODABLE, decode_chunks
from gairai._text.options import ReadOptions
from gairai._text.parallel.segments import Unit

_ROOTS = ("tmx", "xliff")
_UNITS = ("tu", "trans-unit", "segment")
_XLIFF_SIDES = ("source", "target")
# Inline elements that hold or stand for the original document's own markup. The first kind parts words.
_PLACEHOLDERS = ("ph", "x", "ut", "it", "cp")
_CODES = (*_PLACEHOLDERS, "bpt", "ept")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
# Translation tools do write these, and one of them should not cost the whole memory.
_ILLEGAL_IN_XML = re.compile(
    r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*(?:[0-8bcef]|1[\da-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));",
    re.I,
)
_OPEN_REFERENCE = re.compile(r"&#?x?[0-9a-f]{0,8}\Z", re.I)


def xml_units(path: StrPath, options: ReadOptions, on_broken: OnBroken) -> Iterator[Unit]:
    chunks, options = declared_chunks(path, options, XML)
    reader = _UnitReader(display_name(path), on_broken)
    has_begun, held = False, ""
    for text in decode_chunks(chunks, display_name(path), options):
        text = held + text if has_begun else text.lstrip("\ufeff \t\r\n")
        has_begun = has_begun or bool(text)
        # A character reference is judged whole, wherever the chunk ends.
        reference = _OPEN_REFERENCE.match(text, text.rfind("&"))
        held = reference[0] if reference else ""
        if text := text.removesuffix(held):
            yield from reader.feed(text)
    yield from reader.feed("")


class _UnitReader:
    """The parser's target: it calls `start`, `data` and `end`."""

    def __init__(self, name: str, on_broken: OnBroken) -> None:
        self._name, self._on_broken = name, on_broken
        self._parser = DefusedXMLParser(target=self)
        self._expat = self._parser.parser
        self._open: list[str] = []
        self._finished: list[Unit] = []
        self._unit = Unit(0, {})
        self._label = ""
        self._text: list[str] | None = None
        self._text_depth = self._size = self._unparsed = 0

    def feed(self, text: str) -> list[Unit]:
        """The units that `text` completes. An empty text is the end of the file."""
        self._unparsed += len(text)
        try:
            if text:
                self._parser.feed(_ILLEGAL_IN_XML.sub(" ", text).replace(DAMAGE, "\ufffd"))
            else:
                self._parser.close()
        except DefusedXmlException:
            self._refuse("it declares an entity, which is never expanded; write the text in its place")
        except ParseError as error:
            cause = ErrorString(error.code)
            self._refuse(f"the XML is broken ({cause}); repair it, or export it again", error.position[0])
        if self._unparsed > MARKUP_CHARACTERS:
            self._refuse(f"a tag or a comment has over {MARKUP_CHARACTERS:,} characters; close or remove it")
        finished, self._finished = self._finished, []
        return finished

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name, parent = tag.rpartition("}")[2], self._open[-1] if self._open else None
        if parent is None and name not in _ROOTS:
            self._refuse(
                f"its root is <{name}>, so it is neither TMX nor XLIFF; check that it is the right file"
            )
        if len(self._open) == XML_DEPTH:
            self._refuse(f"its elements nest over {XML_DEPTH} deep, unlike TMX or XLIFF; export it again")
        self._open.append(name)
        self._unparsed = 0
        if self._text is not None:
            self._text += " " * (name in _PLACEHOLDERS)
        elif name in _UNITS:
            self._unit, self._size = Unit(self._expat.CurrentLineNumber, {}), 0
        elif name == "tuv":
            code = attributes.get(_XML_LANG) or attributes.get("lang") or str(len(self._unit.texts) + 1)
            self._label = re.split("[-_]", code.lower())[0]
        elif (name, parent) == ("seg", "tuv") or (name in _XLIFF_SIDES and parent in _UNITS):
            self._label = self._label if name == "seg" else name
            self._text, self._text_depth = [], len(self._open)

    def data(self, text: str) -> None:
        self._unparsed = 0
        if self._text is not None and not any(name in _CODES for name in self._open[self._text_depth :]):
            self._size += len(text)
            if self._size <= LINE_CHARACTERS:
                self._text.append(text)

    def end(self, tag: str) -> None:
        depth, name = len(self._open), self._open.pop()
        if self._text is None:
            if name in _UNITS:
                self._finish_unit()
        elif depth == self._text_depth:
            self._unit.texts.setdefault(self._label, "".join(self._text))
            self._text = None

    def close(self) -> None:
        pass

    def _finish_unit(self) -> None:
        line, texts = self._unit
        if self._size > LINE_CHARACTERS:
            self._on_broken(line, f"its unit has over {LINE_CHARACTERS:,} characters; split it")
        elif any("\ufffd" in text for text in texts.values()):
            self._on_broken(line, UNDECODABLE)
        elif len(texts) > 1:
            self._finished.append(self._unit)

    def _refuse(self, cause: str, line: int = 0) -> NoReturn:
        raise InputError(f"{self._name}, line {line or self._expat.CurrentLineNumber}: {cause}") from None

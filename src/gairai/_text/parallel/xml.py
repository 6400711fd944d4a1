"""Stream the translation units of TMX and XLIFF, each as a small tree.

defusedxml refuses every entity declaration, so nothing expands, and no DTD is ever fetched.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from gairai._errors import InputError
from gairai._limits import LINE_CHARACTERS, MARKUP_CHARACTERS, XML_DEPTH
from gairai._text.broken import OnBroken
from gairai._text.chunks import StrPath, display_name
from gairai._text.declared import XML, declared_chunks
from gairai._text.encodings import DAMAGE, decode_chunks
from gairai._text.options import ReadOptions

_ROOTS = ("tmx", "xliff")
_UNITS = ("tu", "trans-unit", "segment")
# Translation tools do write these, and one of them should not cost the whole memory.
_ILLEGAL_IN_XML = re.compile(
    r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*(?:[0-8bcef]|1[\da-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));",
    re.I,
)
_OPEN_REFERENCE = re.compile(r"&#?x?[0-9a-f]{0,8}\Z", re.I)


class XmlUnit(NamedTuple):
    """Elements and attributes go by their local names, as tools differ in their namespaces."""

    line: int
    element: Element
    inherited: dict[str, str]
    """The attributes of the unit and of the elements around it. The innermost wins."""


def xml_units(path: StrPath, options: ReadOptions, on_broken: OnBroken) -> Iterator[XmlUnit]:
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
        self._open: list[dict[str, str]] = []
        self._finished: list[XmlUnit] = []
        self._unit: TreeBuilder | None = None
        self._line = self._depth = self._size = self._unparsed = 0

    def feed(self, text: str) -> list[XmlUnit]:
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
        name = _local(tag)
        if not self._open and name not in _ROOTS:
            self._refuse(
                f"its root is <{name}>, so it is neither TMX nor XLIFF; check that it is the right file"
            )
        if len(self._open) == XML_DEPTH:
            self._refuse(f"its elements nest over {XML_DEPTH} deep, unlike TMX or XLIFF; export it again")
        self._open.append({_local(key): value for key, value in attributes.items()})
        self._unparsed = 0
        if self._unit is None and name in _UNITS:
            self._unit, self._size = TreeBuilder(), 0
            self._line, self._depth = self._expat.CurrentLineNumber, len(self._open)
        if unit := self._unit_with_room(len(name) + sum(map(len, attributes.values()))):
            unit.start(name, self._open[-1])

    def data(self, text: str) -> None:
        self._unparsed = 0
        if unit := self._unit_with_room(len(text)):
            unit.data(text)

    def end(self, tag: str) -> None:
        if unit := self._unit_with_room(0):
            unit.end(_local(tag))
        if len(self._open) == self._depth:
            if unit:
                inherited = {key: value for each in self._open for key, value in each.items()}
                self._finished.append(XmlUnit(self._line, unit.close(), inherited))
            else:
                self._on_broken(self._line, f"its unit has over {LINE_CHARACTERS:,} characters; split it")
            self._unit, self._depth = None, 0
        self._open.pop()

    def close(self) -> None:
        pass

    def _unit_with_room(self, characters: int) -> TreeBuilder | None:
        self._size += characters
        return self._unit if self._size <= LINE_CHARACTERS else None

    def _refuse(self, cause: str, line: int = 0) -> NoReturn:
        raise InputError(f"{self._name}, line {line or self._expat.CurrentLineNumber}: {cause}") from None


def _local(name: str) -> str:
    return name.rpartition("}")[2]

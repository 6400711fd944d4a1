"""The translated messages of a gettext PO file: those that `msgfmt --statistics` counts as such."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gairai._limits import LINE_CHARACTERS
from gairai._text.broken import BrokenLines
from gairai._text.chunks import StrPath, display_name
from gairai._text.declared import PO, declared_chunks
from gairai._text.encodings import codec_name
from gairai._text.lines import LineBlock, line_blocks
from gairai._text.options import ReadOptions
from gairai._text.parallel.languages import Variant, Variants
from gairai._text.parallel.segments import UNTRANSLATED

# Line breaks mean nothing between tokens, so a blank line ends no entry and a line may hold a whole one.
_TOKEN = re.compile(
    r'"(?P<string>(?:[^"\\]|\\.)*+)"'
    r"|(?P<keyword>domain|msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?)"
    r"|(?P<comment>#.*)|(?P<fault>\S.*)"
)
_OBSOLETE = re.compile(r"\s*#~(?!\|)")
_LANGUAGE = re.compile(r"^Language:(.*)", re.MULTILINE)
_BYTE = r"\\(?:[0-3]?[0-7]{1,2}|x[0-9A-Fa-f]{1,2})"
_ESCAPE = re.compile(rf"((?:{_BYTE})+)|\\(.)")
_ESCAPED = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_FIRST_KEYWORDS = ("domain", "msgctxt", "msgid")
_MALFORMED = "it is not a keyword and a quoted string; check the file with msgfmt"


@dataclass
class _Entry:
    line: int = 0
    strings: dict[str, list[str]] = field(default_factory=dict)
    size: int = 0
    is_fuzzy: bool = False
    is_obsolete: bool = False
    fault: tuple[int, str] | None = None

    def is_ended_by(self, kind: str, token: str) -> bool:
        if kind != "comment" and (kind != "keyword" or token not in _FIRST_KEYWORDS):
            return False
        return any(keyword != "msgctxt" for keyword in self.strings) or token in self.strings

    def add(self, number: int, kind: str, token: str) -> None:
        if kind == "comment":
            if token.startswith(("#,", "#!")):  # of several lines of flags, msgfmt heeds the last
                self.is_fuzzy = "fuzzy" in token[2:].replace(",", " ").split()
            return
        self.size += len(token)
        if self.size > LINE_CHARACTERS:
            self.break_at(number, f"its entry has over {LINE_CHARACTERS:,} characters; split it")
        elif kind == "keyword" and (keyword := "".join(token.split())) not in self.strings:
            self.strings[keyword] = []
            self.line = number if keyword == "msgid" else self.line or number
        elif kind == "string" and self.strings:
            next(reversed(self.strings.values())).append(token)
        else:
            self.break_at(number, _MALFORMED)

    def break_at(self, number: int, cause: str) -> None:
        self.fault = self.fault or (number, cause)

    def texts(self, encoding: str) -> dict[str, str]:
        def unescaped(escape: re.Match[str]) -> str:
            """C's escapes. Those by number are bytes, as `msgcat --escape` writes all that is not ASCII."""
            if not escape[1]:
                return _ESCAPED.get(escape[2], escape[2])
            codes = escape[1].split("\\")[1:]
            data = bytes(int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in codes)
            return data.decode(encoding, "replace")

        return {keyword: _ESCAPE.sub(unescaped, "".join(parts)) for keyword, parts in self.strings.items()}


def po_variants(path: StrPath, options: ReadOptions, broken: BrokenLines) -> Iterator[Variants]:
    """A message with plural forms gives its singular, and its plural if the language has one."""
    chunks, options = declared_chunks(path, options, PO)
    encoding, language = codec_name(options.encoding or "utf-8"), ""
    for entry in _entries(line_blocks(chunks, display_name(path), options)):
        texts = entry.texts(encoding)
        original, translation = texts.get("msgid"), texts.get("msgstr", texts.get("msgstr[0]"))
        if entry.is_obsolete:
            broken.leave_out("obsolete")
        elif entry.fault:
            broken(*entry.fault)
        elif original is None or translation is None:
            if texts.keys() - {"domain"}:
                broken(entry.line, "its entry lacks a msgid or a msgstr; check the file with msgfmt")
        elif not original and "msgctxt" not in texts:  # the header
            language = "".join(_LANGUAGE.findall(translation)[:1])
        elif entry.is_fuzzy or not translation:
            broken.leave_out("fuzzy" if translation else UNTRANSLATED)
        else:
            yield entry.line, [Variant("", original), Variant(language, translation)]
            if (plural := texts.get("msgid_plural")) and (translation := texts.get("msgstr[1]")):
                yield entry.line, [Variant("", plural), Variant(language, translation)]


def _entries(blocks: Iterator[LineBlock]) -> Iterator[_Entry]:
    entry = _Entry()
    for start, lines, faults in blocks:
        for number, line in enumerate(lines, start):
            obsolete = _OBSOLETE.match(line)
            for found in _TOKEN.finditer(line, obsolete.end() if obsolete else 0):
                kind = str(found.lastgroup)
                if entry.is_ended_by(kind, found[kind]):
                    yield entry
                    entry = _Entry()
                entry.add(number, kind, found[kind])
                entry.is_obsolete |= bool(obsolete) and kind == "keyword"
                # A translator's name in the wrong encoding, or a remark after #~, is no fault of the message.
                if obsolete and not entry.is_obsolete:
                    entry.fault = None
                elif number in faults and kind != "comment":
                    entry.break_at(number, faults[number])
    yield entry

"""The translated messages of a gettext PO file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gairai._limits import LINE_CHARACTERS
from gairai._text.broken import OnBroken
from gairai._text.chunks import StrPath, display_name
from gairai._text.declared import PO, declared_chunks
from gairai._text.encodings import codec_name
from gairai._text.lines import line_blocks
from gairai._text.options import ReadOptions
from gairai._text.parallel.segments import Unit

_STRING = re.compile(r'(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]|\\.)*+)"')
_BYTE = r"\\(?:[0-3]?[0-7]{1,2}|x[0-9A-Fa-f]{1,2})"
_ESCAPE = re.compile(rf"((?:{_BYTE})+)|\\(.)")
_ESCAPED = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_ORIGINAL_OF = {"msgstr": "msgid", "msgstr[0]": "msgid", "msgstr[1]": "msgid_plural"}
_ENTRY_STARTS = ("#", "msgctxt", "msgid ", 'msgid"', "msgid\t")


@dataclass
class _Entry:
    encoding: str
    line: int = 0
    strings: dict[str, list[str]] = field(default_factory=dict)
    keyword: str = ""
    size: int = 0
    is_usable: bool = True

    def add(self, number: int, line: str) -> str | None:
        """Take in one line, or say what is wrong with it."""
        if line.startswith("#"):
            self.is_usable &= not (line.startswith("#,") and "fuzzy" in line)
            return None
        string = _STRING.fullmatch(line)
        if not string or not (string[1] or self.keyword):
            return "it is not a keyword and a quoted string; check the file with msgfmt"
        self.keyword, self.size = string[1] or self.keyword, self.size + len(line)
        self.line = number if string[1] == "msgid" else self.line
        parts = self.strings.setdefault(self.keyword, [])
        if self.size > LINE_CHARACTERS:
            return f"its entry has over {LINE_CHARACTERS:,} characters; split it"
        parts.append(_ESCAPE.sub(self._unescaped, string[2]))
        return None

    def _unescaped(self, escape: re.Match[str]) -> str:
        """C's escapes. Those by number are bytes, as `msgcat --escape` writes all that is not ASCII."""
        if not escape[1]:
            return _ESCAPED.get(escape[2], escape[2])
        codes = escape[1].split("\\")[1:]
        data = bytes(int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in codes)
        return data.decode(self.encoding, "replace")

    def units(self) -> Iterator[Unit]:
        for translation, original in _ORIGINAL_OF.items() if self.is_usable else ():
            msgid, msgstr = ("".join(self.strings.get(keyword, ())) for keyword in (original, translation))
            if msgid and msgstr:  # the header has no msgid
                yield Unit(self.line, {"msgid": msgid, "msgstr": msgstr})


def po_units(path: StrPath, options: ReadOptions, on_broken: OnBroken) -> Iterator[Unit]:
    """Fuzzy, obsolete and untranslated entries are passed over."""
    chunks, options = declared_chunks(path, options, PO)
    entry = _Entry(codec_name(options.encoding or "utf-8"))
    for start, lines, faults in line_blocks(chunks, display_name(path), options):
        for number, line in enumerate(map(str.strip, lines), start):
            is_complete = entry.keyword.startswith("msgstr") and line.startswith(_ENTRY_STARTS)
            if is_complete or (not line and (entry.keyword[:6] in ("", "msgstr") or not entry.is_usable)):
                yield from entry.units()
                entry = _Entry(entry.encoding)
            if line and (fault := entry.add(number, line) or faults.get(number)):
                if entry.is_usable:
                    on_broken(number, faults.get(number, fault))
                entry.is_usable = False
    yield from entry.units()

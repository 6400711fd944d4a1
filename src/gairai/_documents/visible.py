"""The text that a reader sees in a document, and where each of its characters stands in the source."""

import html
import re
from array import array
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple
from unicodedata import east_asian_width

from gairai._decode.terms import JOINT

BREAK = "\u2029"
"""No term reaches across this."""
RUBY_EDGE = "\x1e"

_LINE_END = re.compile(r"(?<![ \t])[ \t]*+[\r\n][ \t\r\n]*")
_LINE_END_OR_REFERENCE = re.compile(
    rf"{_LINE_END.pattern}|&(?:#\d{{1,10}}|#[xX][0-9a-fA-F]{{1,8}}|[A-Za-z][A-Za-z0-9]{{1,31}});?"
)


class Status(IntEnum):
    FREE = 0
    FIXED = 1
    """It is seen, but a change would break something, as in the label of a link."""
    GLOSSED = 2
    """It has ruby already, or ends a term that has its gloss in brackets."""


class Tag(NamedTuple):
    """Markup within a line of text."""

    start: int
    end: int
    name: str
    closes: bool


class Visible:
    """`text[i]` is `source[starts[i]:ends[i]]`, which is empty for a character that stands for markup."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.starts, self.ends, self.statuses = array("L"), array("L"), bytearray()
        self.tags: list[Tag] = []
        self.after_emphasis: dict[int, int] = {}
        """From the start of a mark that must touch its word, such as a closing `**`, to its end."""
        self._pieces: list[str] = []

    @property
    def text(self) -> str:
        self._pieces = ["".join(self._pieces)]
        return self._pieces[0]

    def add_text(self, start: int, end: int, status: Status, *, has_references: bool) -> None:
        """A stretch of the source that shows as it stands, but for line ends and character references."""
        pattern = _LINE_END_OR_REFERENCE if has_references else _LINE_END
        for found in pattern.finditer(self.source, start, end):
            self._add_verbatim(start, found.start(), status)
            if not found[0].startswith("&"):
                self.add_line_end(found.end())
            elif (meant := html.unescape(found[0])) == found[0]:
                self._add_verbatim(*found.span(), status)
            else:
                self.add(meant, *found.span(), status)
            start = found.end()
        self._add_verbatim(start, end, status)

    def add(self, text: str, start: int, end: int, status: Status = Status.FREE) -> None:
        """Text that a stretch of the source stands for as a whole."""
        self._pieces.append(text)
        self.starts.extend([start] * len(text))
        self.ends.extend([end] * len(text))
        self.statuses.extend([status] * len(text))

    def add_mark(self, mark: str) -> None:
        """A break, a joint or the edge of ruby."""
        at = self.ends[-1] if self.ends else 0
        if self._last() != mark[-1]:
            self.add(mark, at, at)

    def add_break(self) -> None:
        self.add_mark(f"{BREAK}\n")

    def add_line_end(self, next_line: int) -> None:
        """A script that is written without spaces may be wrapped in the middle of a word."""
        if is_wide(self._last()) and is_wide(self.source[next_line : next_line + 1]):
            self.add_mark(JOINT)
        else:
            self.add_break()

    def rewrite(self, changes: Iterable[tuple[int, int, str]]) -> None:
        """Put a mark, or nothing, in the place of each stretch of `text`. They come in order."""
        text, starts, ends, statuses = self.text, self.starts, self.ends, self.statuses
        self._pieces, self.starts, self.ends, self.statuses = [], array("L"), array("L"), bytearray()
        done = 0
        for start, end, mark in [*changes, (len(text), len(text), "")]:
            self._pieces.append(text[done:start])
            self.starts += starts[done:start]
            self.ends += ends[done:start]
            self.statuses += statuses[done:start]
            at = self.ends[-1] if self.ends else 0
            self.add(mark, at, at)
            done = end

    def ranges(self, start: int, end: int) -> list[tuple[int, int]]:
        """The stretches of the source that hold `text[start:end]`, without the markup between them."""
        found: list[tuple[int, int]] = []
        for first, last in zip(self.starts[start:end], self.ends[start:end], strict=True):
            if first < last:
                found.append((found.pop()[0] if found and first <= found[-1][1] else first, last))
        return found

    def _add_verbatim(self, start: int, end: int, status: Status) -> None:
        if start < end:
            self._pieces.append(self.source[start:end])
            self.starts.extend(range(start, end))
            self.ends.extend(range(start + 1, end + 1))
            self.statuses.extend([status] * (end - start))

    def _last(self) -> str:
        return self._pieces[-1][-1:] if self._pieces else ""


def is_wide(character: str) -> bool:
    """Whether it is of a script that is written without spaces, half-width kana included."""
    return bool(character) and east_asian_width(character) in "WFH"

"""Read HTML and XHTML, and wrap a term of them in ruby."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from html import escape as escape_html
from html.parser import HTMLParser
from itertools import pairwise
from operator import attrgetter
from typing import Literal, NamedTuple

from gairai._documents.edits import Edit
from gairai._documents.elements import RAW_TEXT, Elements
from gairai._documents.visible import Status, Tag, Visible
from gairai._text.broken import Warn
from gairai._text.cells import legal_in_xml

_NOT_DISPLAYED = re.compile(r"(?:^|;)\s*display\s*:\s*none\b", re.I)


class _Token(NamedTuple):
    start: int
    kind: Literal["start", "empty", "end", "text", "other"]
    name: str = ""
    is_hidden: bool = False


def read(source: str, warn: Warn) -> Visible:
    elements = Elements(source)
    if (stop := read_stretch(elements, 0, len(source))) < len(source):
        line = source.count("\n", 0, stop) + 1
        warn(f"line {line}: a tag, a comment or a script is never closed, so the rest is left as it was")
    return elements.visible


def read_stretch(elements: Elements, start: int, end: int) -> int:
    """Follow the HTML in a stretch of the source. Returns `end`, or where unclosed markup starts."""
    tokens = _Tokenizer(elements.visible.source[start:end]).tokens
    for token, following in pairwise(tokens):
        bounds = start + token.start, start + following.start
        if token.kind == "text":
            elements.text(*bounds)
        if token.kind in ("start", "empty"):
            elements.start(token.name, *bounds, None if token.is_hidden else Status.FREE)
        if token.kind in ("end", "empty"):
            elements.end(token.name, *bounds)
    return start + tokens[-1].start


def escape(text: str) -> str:
    return escape_html(legal_in_xml(text), quote=False)


def ruby(visible: Visible, ranges: Sequence[tuple[int, int]], gloss: str) -> list[Edit]:
    """Ruby around a term, or around its last range if no element can hold all of them."""
    start, end = _balanced(visible.tags, ranges[0][0], ranges[-1][1]) or ranges[-1]
    return [Edit(start, start, "<ruby>"), Edit(end, end, f"<rp>(</rp><rt>{gloss}</rt><rp>)</rp></ruby>")]


def _balanced(tags: Sequence[Tag], start: int, end: int) -> tuple[int, int] | None:
    """The stretch, widened over the tags next to it so that each tag inside has its partner inside."""
    first, last = (bisect_left(tags, at, key=attrgetter("start")) for at in (start, end))
    unclosed: list[str] = []
    for tag in tags[first:last]:
        if not tag.closes:
            unclosed.append(tag.name)
        elif unclosed:
            if unclosed.pop() != tag.name:
                return None
        elif first and tags[first - 1][1:] == (start, tag.name, False):
            first -= 1
            start = tags[first].start
        else:
            return None
    for tag in tags[last : last + len(unclosed)]:
        if (tag.start, tag.name, tag.closes) != (end, unclosed.pop(), True):
            return None
        end = tag.end
    return None if unclosed else (start, end)


class _Tokenizer(HTMLParser):
    """Each of `tokens` reaches to the next, and the last only marks the end."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self.tokens: list[_Token] = []
        self._line_starts = [0, *(line_end.end() for line_end in re.finditer("\n", source))]
        self.feed(source)
        # Browsers too drop markup that is never closed.
        if not self.rawdata.startswith("<"):
            self.close()
        self.tokens.append(_Token(len(source) - len(self.rawdata), "other"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tokens.append(_Token(self._offset(), "start", _local(tag), any(_hiding(attrs))))
        if tag in RAW_TEXT:
            self.set_cdata_mode(tag)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tokens.append(_Token(self._offset(), "empty", _local(tag)))

    def handle_endtag(self, tag: str) -> None:
        self.tokens.append(_Token(self._offset(), "end", _local(tag)))

    def handle_data(self, data: str) -> None:
        self.tokens.append(_Token(self._offset(), "text"))

    def handle_comment(self, data: str) -> None:
        self.tokens.append(_Token(self._offset(), "other"))

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """Browsers skip `<![...>` as a comment, where Python raises an error for most of them."""
        self.handle_comment("")
        closing = "]]>" if self.rawdata.startswith("<![CDATA[", i) else ">"
        end = self.rawdata.find(closing, i)
        return end + len(closing) if end >= 0 else -1

    def _offset(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1] + column


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _hiding(attributes: list[tuple[str, str | None]]) -> Iterator[bool]:
    for name, value in attributes:
        yield name == "hidden" and value != "until-found"
        yield name == "style" and bool(_NOT_DISPLAYED.search(value or ""))

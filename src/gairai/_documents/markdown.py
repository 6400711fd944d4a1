"""Read Markdown: CommonMark with the extensions of GitHub and of the usual site generators."""

import re
from array import array
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from gairai._documents import html
from gairai._documents.elements import Elements
from gairai._documents.visible import Status, Visible
from gairai._extras import needs_extra
from gairai._text.broken import Warn

with needs_extra("markdown", "reading Markdown"):
    from pyromark import Options, events_with_range

_OPTIONS = (
    Options.ENABLE_FOOTNOTES
    | Options.ENABLE_GFM
    | Options.ENABLE_HEADING_ATTRIBUTES
    | Options.ENABLE_MATH
    | Options.ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TABLES
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_WIKILINKS
    | Options.ENABLE_YAML_STYLE_METADATA_BLOCKS
)
_EMPHASIS = {"Emphasis": "em", "Strong": "strong", "Strikethrough": "del"}
# The element of HTML that treats its text as each of these does. Any other is a block.
_ELEMENTS = _EMPHASIS | {"Link": "a", "CodeBlock": "pre", "MetadataBlock": "pre", "Image": "template"}
_SPECIAL = re.compile(r"[\\`*_\[\]<>|~${}]|&(?=#?\w+;)")
_STARTS_CHARACTER = bytes(not 0x80 <= byte < 0xC0 for byte in range(256))
_BOM = "\ufeff"


class _Event(NamedTuple):
    kind: str
    name: str
    """That of the tag, if one starts or ends."""
    details: Any
    start: int
    end: int


def read(source: str, warn: Warn) -> Visible:
    elements = Elements(source)
    visible = elements.visible
    for (kind, name, details, start, end), following in pairwise(
        [*_events(source), _Event("", "", None, 0, 0)]
    ):
        # The prefix keeps the end of a block from closing an element of the author's.
        element = _ELEMENTS.get(name, f"markdown {name}")
        if kind == "InlineHtml" or (kind, name) == ("Start", "HtmlBlock"):
            html.read_stretch(elements, start, end)
        elif kind == "Html" or name == "HtmlBlock":
            visible.add_break()
        elif kind == "Start":
            elements.start(element, start, start, _status(details) if name == "Link" else Status.FREE)
        elif kind == "End":
            elements.end(element, end, end)
            if name in _EMPHASIS:
                is_double = name == "Strong" or source.startswith("~~", start)
                visible.after_emphasis[end - 1 - is_double] = end
        elif kind == "Text":
            _add_text(elements, details, start, end)
        elif kind == "SoftBreak":
            visible.add_line_end(following.start)
        else:
            visible.add_break()
    return visible


def _add_text(elements: Elements, text: str, start: int, end: int) -> None:
    visible, status = elements.visible, elements.status
    if status is None:
        return
    if text != visible.source[start:end]:
        visible.add(text, start, end, status)
        return
    # The parser leaves a backslash out of the bounds, but nothing may come between it and its character.
    is_unread = not visible.ends or visible.ends[-1] < start
    if is_unread and visible.source[start - 1 : start] == "\\":
        visible.add(text[:1], start - 1, start + 1, status)
        start += 1
    elements.text(start, end, has_references=False)


def escape(text: str) -> str:
    """A reference, unlike a backslash, also works inside a block of HTML."""
    return _SPECIAL.sub(lambda special: f"&#{ord(special[0])};", text)


def structure(source: str) -> list[Any]:
    """All of the document but its text."""
    return [event[:3] for event in _events(source) if event.kind not in ("Text", "Html")]


def _events(source: str) -> Iterator[_Event]:
    # The parser does not take a lone CR for the end of a line everywhere, as CommonMark does.
    body = re.sub("\r(?!\n)", "\n", source.removeprefix(_BOM))
    offsets = _offsets_by_byte(body, len(source) - len(body))
    for event, bounds in events_with_range(body, options=_OPTIONS):
        kind, details = _named(event)
        name, details = _named(details) if kind in ("Start", "End") else ("", details)
        yield _Event(kind, name, details, offsets[bounds["start"]], offsets[bounds["end"]])


def _named(value: Any) -> tuple[str, Any]:
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def _offsets_by_byte(text: str, first: int) -> "array[int]":
    """For the first byte of each character in UTF-8, and for the end, its offset in characters."""
    return array("L", accumulate(text.encode().translate(_STARTS_CHARACTER), initial=first))


def _status(link: dict[str, Any]) -> Status | None:
    kind, details = _named(link["link_type"])
    if kind in ("Autolink", "Email"):
        return None
    is_own_label = kind in ("Collapsed", "Shortcut") or (kind == "WikiLink" and not details["has_pothole"])
    return Status.FIXED if is_own_label else Status.FREE

"""Follow the elements of a page as they open and close, and collect the text that they show."""

from collections import Counter
from typing import NamedTuple

from gairai._decode.terms import JOINT
from gairai._documents.visible import RUBY_EDGE, Status, Tag, Visible


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


RAW_TEXT = _names("script style title textarea xmp iframe noembed noframes plaintext")
# Code, what is never shown, and what can hold no ruby.
_LEFT_ALONE = RAW_TEXT | _names(
    "code kbd pre samp tt var listing template rp rt rtc select datalist svg math"
)
_INLINE = _names(
    "a abbr b bdi bdo big cite data del dfn em font i ins mark nobr s small span strike strong time u wbr"
)
_RUBY_PARTS = _names("rb rp rt rtc")
_VOID = _names("area base br col embed frame hr img input link meta param source track wbr")
_BLOCKS = _names(
    """address article aside blockquote details div dl fieldset figure footer form h1 h2 h3 h4 h5 h6 header hr
    main menu nav ol p pre section table ul"""
)
# For each element whose end tag may be left out, the start tags that end it.
_ENDED_BY = {
    "p": _BLOCKS | _names("li dd dt td th tr"),
    "li": _names("li"),
    "tr": _names("tr"),
    **dict.fromkeys(("dd", "dt"), _names("dd dt")),
    **dict.fromkeys(("td", "th"), _names("td th tr")),
    **dict.fromkeys(("rb", "rp", "rt"), _RUBY_PARTS),
}


class _Open(NamedTuple):
    name: str
    status: Status | None
    """That of the text inside, or None if it is left alone."""


class Elements:
    def __init__(self, source: str) -> None:
        self.visible = Visible(source)
        self._open = [_Open("", Status.FREE)]
        self._depths = Counter[str]()

    @property
    def status(self) -> Status | None:
        return self._open[-1].status

    def start(self, name: str, start: int, end: int, status: Status | None = Status.FREE) -> None:
        while name in _ENDED_BY.get(self._open[-1].name, ()):
            self._pop()
        if name == "ruby":
            status = Status.GLOSSED
        self._edge(name)
        if name not in _VOID:
            self.visible.tags.append(Tag(start, end, name, closes=False))
            outer = self.status
            is_seen = outer is not None and status is not None and name not in _LEFT_ALONE
            self._open.append(_Open(name, Status(max(outer or 0, status or 0)) if is_seen else None))
            self._depths[name] += 1

    def end(self, name: str, start: int, end: int) -> None:
        if name not in _VOID:
            self.visible.tags.append(Tag(start, end, name, closes=True))
        if self._depths[name]:
            while self._pop() != name:
                pass
        self._edge(name)

    def text(self, start: int, end: int, *, has_references: bool = True) -> None:
        if self.status is not None:
            self.visible.add_text(start, end, self.status, has_references=has_references)

    def _pop(self) -> str:
        name = self._open.pop().name
        self._depths[name] -= 1
        return name

    def _edge(self, name: str) -> None:
        if self.status is None or name in _RUBY_PARTS:
            return
        if name == "ruby":
            self.visible.add_mark(RUBY_EDGE)
        elif name in _INLINE:
            self.visible.add_mark(JOINT)
        else:
            self.visible.add_break()

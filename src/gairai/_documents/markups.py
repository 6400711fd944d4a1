"""The kinds of document, and how each is read and takes a gloss."""

import re
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, get_args

from gairai._documents.edits import Edit
from gairai._documents.visible import Visible
from gairai._errors import InputError
from gairai._text.broken import Warn
from gairai._text.chunks import StrPath, format_suffix

MarkupName = Literal["none", "html", "markdown", "srt", "vtt", "ass", "epub"]

MARKUPS: tuple[MarkupName, ...] = get_args(MarkupName)
_SUFFIXES: dict[MarkupName, tuple[str, ...]] = {
    "html": (".html", ".htm", ".xhtml", ".xht", ".shtml"),
    "markdown": (".md", ".markdown", ".mdown", ".mkd"),
    "srt": (".srt",),
    "vtt": (".vtt",),
    "ass": (".ass", ".ssa"),
    "epub": (".epub",),
}


def in_brackets(visible: Visible, ranges: Sequence[tuple[int, int]], gloss: str) -> list[Edit]:
    end = ranges[-1][1]
    while end in visible.after_emphasis:
        end = visible.after_emphasis[end]
    return [Edit(end, end, f"({gloss})")]


class Markup(NamedTuple):
    read: Callable[[str, Warn], Visible]
    escape: Callable[[str], str]
    gloss: Callable[[Visible, Sequence[tuple[int, int]], str], list[Edit]] = in_brackets
    """The edits that add an escaped gloss to the term in some ranges of the source."""
    structure: Callable[[str], object] | None = None
    """What must not change, where plain text can change the meaning of the markup beside it."""
    declaration: re.Pattern[bytes] | None = None
    """Finds the name of the encoding."""


def markup_of(path: StrPath) -> MarkupName:
    return next((name for name, suffixes in _SUFFIXES.items() if format_suffix(path) in suffixes), "none")


def load_markup(name: str) -> Markup:
    """A parser is imported only for its own kind of document."""
    from gairai._documents import html, subtitles
    from gairai._text.declared import HTML

    match name:
        case "html" | "epub":
            return Markup(html.read, html.escape, html.ruby, declaration=HTML)
        case "markdown":
            from gairai._documents import markdown

            return Markup(markdown.read, markdown.escape, structure=markdown.structure)
        case "srt":
            return Markup(subtitles.read_srt, subtitles.escape)
        case "vtt":
            return Markup(subtitles.read_vtt, html.escape)
        case "ass":
            return Markup(subtitles.read_ass, subtitles.escape)
    raise InputError(f"no markup is called {name!r}; choose one of {', '.join(MARKUPS)}")

"""Annotated text as a page, with each original above its term."""

from collections.abc import Iterable, Iterator
from html import escape

from gairai._decode.annotation import Passage, Span
from gairai._report.page import PAGE_END, page_start


def ruby_page(passages: Iterable[Passage], title: str, language: str) -> Iterator[str]:
    """The page in pieces, one for each passage as it arrives."""
    yield page_start(title, language) + '<div class="text">'
    for passage in passages:
        yield "".join(_ruby(span) if span else escape(text) for text, span in passage.pieces())
    yield "</div>\n" + PAGE_END


def _ruby(span: Span) -> str:
    return (
        f'<ruby title="probability {span.probability:.2f}">{escape(span.source)}'
        f'<rp>(</rp><rt lang="">{escape(span.target)}</rt><rp>)</rp></ruby>'
    )

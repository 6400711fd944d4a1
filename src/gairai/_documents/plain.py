"""Plain text with each answer after its term, or in its place."""

import re

from gairai._decode.annotation import Annotator, Passage, Span
from gairai._decode.terms import JOINT
from gairai._documents.visible import is_wide

_NOT_LINE_END = re.compile(r"[^\r\n]+")


def glossed(passage: Passage) -> str:
    return "".join(f"{text}({span.target})" if span else text for text, span in passage.pieces())


def replaced(passage: Passage, annotator: Annotator) -> str:
    """A term that was wrapped leaves its line end behind."""
    return "".join(
        replacement(span, passage, annotator) + _NOT_LINE_END.sub("", text) if span else text
        for text, span in passage.pieces()
    )


def replacement(span: Span, passage: Passage, annotator: Annotator) -> str:
    """The answer, with a space where it would run into a Latin word: USBケーブル gives "USB cable"."""
    if annotator.reverse:
        return span.target
    start, end = span.start - passage.start, span.end - passage.start
    before = passage.text[max(start - 2, 0) : start].rstrip(JOINT)[-1:]
    after = passage.text[end : end + 2].lstrip(JOINT)[:1]
    is_touched = annotator.finder.is_letter(before)
    return " " * (is_touched or _is_spaced(before)) + span.target + " " * _is_spaced(after)


def _is_spaced(character: str) -> bool:
    return character.isalnum() and not is_wide(character)

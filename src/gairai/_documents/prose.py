"""Reduce a document's visible text to its prose: no addresses, and no glosses that it has already.

With the glosses gone, an annotated document reads exactly as it did before, and so gains nothing more.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator

from gairai._decode.annotation import Annotator
from gairai._decode.model import cascade_of
from gairai._decode.terms import JOINT
from gairai._documents.visible import BREAK, RUBY_EDGE, Status, Visible, is_wide

_REST_OF_ADDRESS = r"[^\s<>\"、。，「」『』【】（）]+"
_NOT_PROSE = re.compile(
    rf"(?<![A-Za-z0-9+.-])(?:[A-Za-z][A-Za-z0-9+.-]*+://|www\.|mailto:){_REST_OF_ADDRESS}"
    r"|(?<![A-Za-z0-9_.+-])[A-Za-z0-9_.+-]++@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
    r"|\{\{[^{}]*\}\}|\{%[^{}]*%\}"  # the tags of templates
)
_INSIDE = rf"[^()（）{BREAK}]"
_GLOSS = re.compile(
    rf"{RUBY_EDGE}|(?<!{JOINT})(?P<joints>{JOINT}*+)[(（](?P<gloss>(?:{_INSIDE}|\({_INSIDE}*+\))++)[)）]"
)
_JOINT_IN_LATIN_WORD = re.compile(f"(?<=[A-Za-z]){JOINT}(?=[a-z])")


def reduce_to_prose(visible: Visible, annotator: Annotator, *, keep_brackets: bool) -> dict[int, str]:
    """Returns each gloss that stood in brackets, under the offset in the text at which its term ends."""
    glosses: dict[int, str] = {}
    visible.rewrite(list(_without_glosses(visible, annotator, glosses, keep_brackets)))
    visible.rewrite([(*joint.span(), "") for joint in _JOINT_IN_LATIN_WORD.finditer(visible.text)])
    visible.rewrite([(*found.span(), BREAK) for found in _NOT_PROSE.finditer(visible.text)])
    return {bisect_left(visible.ends, end) + 1: gloss for end, gloss in glosses.items()}


def _without_glosses(
    visible: Visible, annotator: Annotator, glosses: dict[int, str], keep_brackets: bool
) -> Iterator[tuple[int, int, str]]:
    text = visible.text
    is_letter = _is_latin if annotator.reverse else annotator.finder.is_letter
    for found in _GLOSS.finditer(text):
        start, end = found.span()
        before = text[start - 1 : start]
        if gloss := found["gloss"]:
            if keep_brackets or not before or not _is_gloss(gloss, before, annotator):
                # Ruby may stand inside these brackets.
                edges = re.finditer(RUBY_EDGE, found[0])
                yield from ((start + edge.start(), start + edge.end(), "") for edge in edges)
                continue
            visible.statuses[start - 1] = Status.GLOSSED
            glosses[visible.ends[start - 1]] = gloss.replace(JOINT, "")
            start = found.end("joints")
        # Two of our own terms never touch, so a gloss between two words is the author's.
        yield start, end, BREAK if is_letter(before) and is_letter(text[end : end + 1]) else ""


def _is_gloss(text: str, before: str, annotator: Annotator) -> bool:
    """Whether `text`, in brackets after the character `before`, is wholly in the script of the answers."""
    letters = list(filter(str.isalpha, text))
    wide = "".join(filter(is_wide, letters))
    if RUBY_EDGE in text:
        return False
    if annotator.reverse:
        return not before.isspace() and cascade_of(annotator.model).script.words.fullmatch(wide) is not None
    return bool(letters) and not wide and annotator.finder.may_end_term(before)


def _is_latin(character: str) -> bool:
    return character.isalnum() and not is_wide(character)

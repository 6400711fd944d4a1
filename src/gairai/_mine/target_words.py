"""The target words of a text, and which of them stand side by side."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gairai._mine.comparable import target_key

_LETTER = r"[A-Za-zÀ-ÖØ-öø-ʯ\u0300-\u036f\u1e00-\u1eff]"
_WORD = re.compile(rf"{_LETTER}+(?:['’]{_LETTER}+)*")
_ELIDED = re.compile(r"\w{1,2}['’](?=\w{3})")  # as in l'objet
_INSIDE_A_PHRASE = re.compile(r"[ \-‐‑\xa0]|\. ?")
_LONGEST_WORD = 64


class Word(NamedTuple):
    text: str
    key: str
    start: int
    end: int


def find_words(text: str) -> Iterator[Word]:
    """The words in Latin letters. One that starts with an elision comes again without it."""
    for found in _WORD.finditer(text):
        word, (start, end) = found[0], found.span()
        if len(word) <= _LONGEST_WORD and (key := target_key(word)):
            yield Word(word, key, start, end)
            if not word.isalpha() and (elided := _ELIDED.match(word)):
                rest = word[elided.end() :]
                yield Word(rest, target_key(rest), start + elided.end(), end)


def gaps(text: str, words: Sequence[Word]) -> dict[tuple[str, str], str]:
    """For each two keys that are neighbours in a phrase, what stands between them."""
    return {
        (left.key, right.key): text[left.end : right.start]
        for left, right in pairwise(words)
        if _INSIDE_A_PHRASE.fullmatch(text, left.end, right.start)
    }


def phrases(text: str, words: Sequence[Word]) -> Iterator[list[Word]]:
    """The words, grouped where nothing but a space or a hyphen parts them."""
    phrase: list[Word] = []
    for word in words:
        is_inside = phrase and word.start < phrase[-1].end
        if phrase and not is_inside and not _INSIDE_A_PHRASE.fullmatch(text, phrase[-1].end, word.start):
            yield phrase
            phrase = []
        phrase.append(word)
    if phrase:
        yield phrase

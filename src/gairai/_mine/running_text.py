"""Clean the terms of running text, and find them."""

import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from gairai._decode.model import Model, cascade_of
from gairai._decode.terms import TermFinder
from gairai._limits import ITEM_CHARACTERS

_REMEMBERED = 1 << 16
_NARROW = {
    wide: unicodedata.normalize("NFKC", chr(wide))
    for wide in range(ord("０"), ord("ｚ") + 1)
    if chr(wide).isalnum()
}


class Run(NamedTuple):
    """Characters in the source script, and where they start in their text."""

    text: str
    start: int


class RunningText:
    """Normalize is for terms: on a whole sentence it would turn each particle into katakana."""

    def __init__(self, model: Model) -> None:
        script, alphabet = cascade_of(model).script, cascade_of(model).alphabets.script
        letter = next((each for each in alphabet if each.isalpha() and script.words.fullmatch(each)), "")
        self._model, self.script, self._finder = model, script, TermFinder(script, letter)
        self._normalize = lru_cache(_REMEMBERED)(script.normalize)
        self.has_term = lru_cache(_REMEMBERED)(lambda text: any(self._finder.phrases(text)))

    def __reduce__(self) -> tuple[Any, ...]:
        return RunningText, (self._model,)

    def clean(self, text: str) -> str:
        """The text with each term normalized, and full-width Latin letters made plain."""
        if text.isascii():
            return text
        pieces, done = [], 0
        for phrase in self._finder.phrases(text):
            start, end = phrase.words[0][0], phrase.words[-1][1]
            normalize = self._normalize if end - start <= ITEM_CHARACTERS else self.script.normalize
            pieces += [_plain(text[done:start]), normalize(text[start:end])]
            done = end
        return "".join([*pieces, _plain(text[done:])])

    def runs(self, clean: str) -> list[Run]:
        """One that is longer than any term comes in pieces."""
        return [
            Run(clean[start : min(start + ITEM_CHARACTERS, end)], start)
            for phrase in self._finder.phrases(clean)
            for first, end in phrase.words
            for start in range(first, end, ITEM_CHARACTERS)
        ]


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_NARROW))

"""Find what may be a borrowed term in running text, by the model's script and Unicode's categories."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from gairai._decode.script import Script

# The part that a character can play in a term. The examples are Japanese.
_LETTER = "L"  # ホ ﾎ, but not ほ, which only Normalize takes for one
_LENGTHENER = "M"  # ー: a modifier letter, which starts no word and is also typed for a dash
_MARK = "C"  # ゛ ヽ, a combining mark, a soft hyphen
_SEPARATOR = "S"  # ・ ＝, which count only between words
_DASH = "D"  # - 〜, which may stand for a lengthener
_OTHER = " "

# A lengthener that is repeated is a dash, though the first may still be the word's.
_WORD = re.compile("L(?:[LC]|M(?!M))*M?")
_PHRASE = re.compile(f"{_WORD.pattern}(?:[SD]{_WORD.pattern})*")
_MARK_CATEGORIES = ("Mn", "Mc", "Lm", "Sk", "Cf")


class Phrase(NamedTuple):
    """Words in the script with one separator or dash between each two."""

    words: list[tuple[int, int]]
    has_dash: bool


class TermFinder:
    def __init__(self, script: Script, letter: str) -> None:
        """`letter` is any letter of the script; a character is judged by what it becomes between two."""
        self._parts = _Parts(script, letter)

    def phrases(self, text: str) -> Iterator[Phrase]:
        parts = text.translate(self._parts)
        for phrase in _PHRASE.finditer(parts):
            yield Phrase([word.span() for word in _WORD.finditer(parts, *phrase.span())], _DASH in phrase[0])

    def settled_length(self, text: str) -> int:
        """How much of `text` no later text can join a phrase with."""
        return text.translate(self._parts).rfind(_OTHER) + 1

    def is_lengthener(self, character: str) -> bool:
        return character.translate(self._parts) == _LENGTHENER


class _Parts(dict[int, str]):
    """A table for `str.translate` that fills as characters are met."""

    def __init__(self, script: Script, letter: str) -> None:
        self._script, self._letter = script, letter

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, self._part(chr(code)))

    def _part(self, character: str) -> str:
        script, category = self._script, unicodedata.category(character)
        if character.isalpha() and script.words.fullmatch(unicodedata.normalize("NFKC", character)):
            return _LENGTHENER if category == "Lm" else _LETTER
        if character.isspace() or (character.isalnum() and category not in _MARK_CATEGORIES):
            return _OTHER
        between = script.normalize(self._letter + character + self._letter)
        if script.words.fullmatch(between):
            return _MARK if category in _MARK_CATEGORIES else _DASH
        return _SEPARATOR if script.words.fullmatch(script.key(between)) else _OTHER

"""Find what may be a borrowed term in running text, by the model's script and Unicode's categories."""

import re
import unicodedata
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from gairai._decode.script import Script

JOINT = "\x1f"
"""Stands for a tag or for the end of a wrapped line, which may or may not cut a word."""

# The part that a character can play in a term. The examples are Japanese.
_LETTER = "L"  # ホ ﾎ ㌔, but not ほ
_LENGTHENER = "M"  # ー: a modifier letter, which starts no word and is also typed for a dash
_MARK = "C"  # ゛ ヽ, a combining mark, a soft hyphen
_SEPARATOR = "S"  # ・ ＝, which count only between words
_DASH = "D"  # - 〜, which may stand for a lengthener
_LOOKALIKE = "K"  # 力 一 へ, which may stand for a letter
_JOINT = "J"
_OTHER = " "

# A lengthener that is repeated may be a dash, though the first may still be the word's.
_WORD = re.compile("L(?:[LC]|M(?!M))*M?")
_PHRASE = re.compile(f"{_WORD.pattern}(?:[SD]{_WORD.pattern})*")
_RUN = re.compile("[LMCDKJ]+")
_MARK_CATEGORIES = ("Mn", "Mc", "Lm", "Sk", "Cf")
_IDEOGRAPH = "漢"


class Kind(Enum):
    LETTERS = "L(?:[LC]|M(?=C*L))*"
    LOOKALIKE = "KC*"
    LENGTHENERS = "M[MDC]*"
    DASHES = "D[MDC]*"
    JOINTS = "J[JC]*"


_PIECE = re.compile("|".join(f"(?P<{kind.name}>{kind.value})" for kind in Kind))


class Piece(NamedTuple):
    """Letters that are surely of one word, or characters that may belong to a word or stand outside it."""

    kind: Kind
    start: int
    end: int


class Phrase(NamedTuple):
    """Words in the script with one separator or dash between each two."""

    words: list[tuple[int, int]]


class TermFinder:
    def __init__(self, script: Script, letter: str) -> None:
        """`letter` is any letter of the script; a character is judged by what it becomes between two."""
        self._script, self._parts = script, _Parts(script, letter)

    def phrases(self, text: str) -> Iterator[Phrase]:
        """The terms as far as they can be told without a model."""
        parts = text.translate(self._parts)
        for phrase in _PHRASE.finditer(parts):
            yield Phrase([word.span() for word in _WORD.finditer(parts, *phrase.span())])

    def runs(self, text: str) -> Iterator[list[Piece]]:
        """Each stretch that has letters of the script, with all around them that may be of the same word."""
        parts = re.sub(
            "(?<=L)D(?=L)",
            lambda dash: _SEPARATOR if self.is_separator(text, dash.start()) else _DASH,
            text.translate(self._parts),
        )
        for run in _RUN.finditer(parts):
            if _LETTER in run[0]:
                pieces = _PIECE.finditer(parts, *run.span())
                yield [Piece(Kind[piece.lastgroup or ""], *piece.span()) for piece in pieces]

    def is_separator(self, text: str, index: int) -> bool:
        """Whether the character at `index`, which stands between two words, makes them one phrase."""
        part = text[index].translate(self._parts)
        if part == _DASH:
            normalized = self._script.normalize(text[index - 1 : index + 2])
            return self._script.key(normalized) != normalized
        return part == _SEPARATOR

    def is_letter(self, character: str) -> bool:
        return character.translate(self._parts) == _LETTER

    def may_end_term(self, character: str) -> bool:
        return character.translate(self._parts) not in (_OTHER, _SEPARATOR, "")

    def as_term(self, text: str) -> str:
        """`text` as it is decoded once it is taken for a term: look-alikes are letters, and joints go."""
        return text.translate(self._parts.meant)


class _Parts(dict[int, str]):
    """A table for `str.translate` that fills as characters are met."""

    def __init__(self, script: Script, letter: str) -> None:
        super().__init__({ord(JOINT): _JOINT})
        self._script, self._letter = script, letter
        self.meant = {ord(JOINT): ""}

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, self._part(chr(code)))

    def _part(self, character: str) -> str:
        script, category = self._script, unicodedata.category(character)
        plain = script.lowered(unicodedata.normalize("NFKC", character))
        if (character.isalpha() or len(plain) > 1) and script.words.fullmatch(plain):
            return _LENGTHENER if category == "Lm" else _LETTER
        if character.isspace():
            return _OTHER
        between = script.normalize(self._letter + character + self._letter)
        if not script.words.fullmatch(between):
            return _SEPARATOR if script.words.fullmatch(script.key(between)) else _OTHER
        if category in _MARK_CATEGORIES:
            return _MARK
        if not character.isalnum():
            # A circled letter labels an item of a list.
            return _OTHER if script.words.fullmatch(plain) else _DASH
        # A letter that Normalize rewrites wherever it stands is of a second script, not a slip.
        if character not in script.normalize(_IDEOGRAPH + character + _IDEOGRAPH):
            return _OTHER
        self.meant[ord(character)] = between[len(self._letter) : -len(self._letter)]
        return _LOOKALIKE

"""Cut Latin text into words, as the grammar's Tokenize says."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gairai._grammar.latin import PARTING, TOKENIZED
from gairai._model.labels import SPACE, Scored

LATIN = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
"""The letters of the Latin script, as a character class."""

_PLAIN_SIGNS = str.maketrans("’ʼ‐‑–—", "''----")
# Unicode has no decomposition for these.
_PLAIN_LETTERS = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th"} | dict(zip("øłđðıħ", "olddih", strict=True))
)
_CAMEL_CASE = re.compile("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


class Piece(NamedTuple):
    """A word, or other text that stays as it is. `spaced` says that a space stood before it."""

    text: str
    is_word: bool
    spaced: bool


class Tokenizer:
    """Words are of Latin letters and of `letters`. Without `tokenize`, only signs and capitals part them."""

    def __init__(self, tokenize: Callable[[str], list[Scored]] | None, letters: str = "") -> None:
        self._tokenize = tokenize
        letters = LATIN + re.escape(letters + letters.upper())
        typed = letters + re.escape("".join(sorted(TOKENIZED - {SPACE})))
        # A number that stands alone is no token, but a sign such as & is.
        token = f"(?<![{typed}])(?:(?=[{typed}]*?[{letters}])[{typed}]+|(?![{typed}]*?[0-9])[{typed}]+)"
        self._runs = re.compile(f"({token}(?: {token})*)")
        self._pieces = re.compile(f"([{letters}]+(?:'[{letters}]+)*)|([^{letters} {PARTING}]+)|( )")
        self._letter = re.compile(f"[{letters}]")

    def pieces(self, text: str) -> list[Piece]:
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS)
        pieces, spaced = [], False
        for index, run in enumerate(self._runs.split(SPACE.join(text.split()))):
            if index % 2 and self._letter.search(run):
                found = self._pieces.findall(self.cut(run))
            else:
                found = [("", *each) for each in re.findall("([^ ]+)|( )", run)] if run else []
            for word, other, space in found:
                if not space:
                    pieces.append(Piece(word or other, bool(word), spaced))
                spaced = bool(space)
        return pieces

    def has_letter(self, text: str) -> bool:
        return self._letter.search(unicodedata.normalize("NFKC", text)) is not None

    def reads_dots(self, text: str) -> bool:
        """Whether every full stop in `text` is part of a word, as in an abbreviation."""
        return not any("." in piece.text for piece in self.pieces(text))

    def cut(self, run: str) -> str:
        if not self._tokenize:
            return _CAMEL_CASE.sub(PARTING, run)
        if TOKENIZED.issuperset(run):
            return next((text for text, _ in self._tokenize(run)), run)
        # Tokenize sees a letter of the same case in the place of each that it does not know.
        unknown = [c for c in run if c not in TOKENIZED or c in "þÞ"]
        masked = "".join([c if c in TOKENIZED else "Þ" if c.isupper() else "þ" for c in run])
        return re.sub("[þÞ]", lambda match: unknown.pop(0) if unknown else match[0], self.cut(masked))


def key_of(pieces: Sequence[Piece]) -> str:
    """The form under which pieces are listed: in lower case, unless they are one token in capitals."""
    key = pieces[0].text + "".join([SPACE * piece.spaced + piece.text for piece in pieces[1:]])
    if SPACE in key:
        return key.lower()
    is_letters = len(key) == len(pieces) > 1  # a_b is no word
    return key.upper() if is_letters or key.isupper() else key.lower()


def unaccented(word: str) -> str:
    if word.isascii():
        return word
    plain = unicodedata.normalize("NFD", word.lower().translate(_PLAIN_LETTERS))
    plain = unicodedata.normalize("NFC", "".join([c for c in plain if not "\u0300" <= c <= "\u036f"]))
    return plain.upper() if word.isupper() else plain

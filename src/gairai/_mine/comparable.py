"""Reduce a pair as people wrote it to the two strings that a model can compare."""

import re
import unicodedata
from typing import NamedTuple

from gairai._decode.script import Script
from gairai._limits import ITEM_CHARACTERS
from gairai._model.labels import SPACE, fold

_TOKENS = re.compile(r"[^\W_]+(?:'[^\W_]+)*")
# Letters that carry their mark inside them, so that Unicode does not decompose them.
_UNDECOMPOSED = {"æ": "ae", "œ": "oe", "ß": "ss", "þ": "th", **dict(zip("øłđðıə", "olddie", strict=True))}


class Comparable(NamedTuple):
    word: str
    """The source's characters in the script, without separators."""
    key: str
    """The words of the target that `word` must account for."""


def target_key(target: str) -> str:
    """The words of a target in lower case, without punctuation."""
    if target.isascii() and target.isalpha():
        return target.lower()
    return SPACE.join(_TOKENS.findall(fold(unicodedata.normalize("NFKC", target))))


def unaccented(key: str) -> str:
    if key.isascii():
        return key
    letters = (c for c in unicodedata.normalize("NFD", key) if not unicodedata.combining(c))
    return "".join(_UNDECOMPOSED.get(letter, letter) for letter in letters)


def solid(key: str) -> str:
    """What is left of a key when spaces, apostrophes and accents do not count."""
    return unaccented(key).replace(SPACE, "").replace("'", "")


def comparable(source: str, target: str, script: Script) -> Comparable | None:
    """None if the pair cannot be a transliteration whatever its sounds.

    Text that the source leaves in Latin letters or digits, as in Tシャツ, must be in the target too.
    """
    if max(len(source), len(target)) > ITEM_CHARACTERS:
        return None
    pieces, key = script.words.split(script.normalize(source)), target_key(target)
    transliterated = []
    for index, piece in enumerate(pieces[::2]):
        if letters := target_key(piece).replace(SPACE, ""):
            start, end = "^" * (index == 0), "$" * (2 * index == len(pieces) - 1)
            found = re.search(start + " ?".join(map(re.escape, letters)) + end, key)
            if not found:
                return None
            transliterated.append(key[: found.start()])
            key = key[found.end() :]
    word, key = "".join(pieces[1::2]), SPACE.join(SPACE.join([*transliterated, key]).split())
    return Comparable(word, key) if word and key else None

"""What the dictionaries have in common: katakana spellings with glosses, reduced to bare terms."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

RARE_SPELLING_SHARE = 0.35

_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー・]*")
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏ"
_TERM = re.compile(rf"(?=.*[{_LETTER}])[{_LETTER}0-9]+(?:(?:[ '.&-]|\. | & |' )[{_LETTER}0-9]+)*")
_WORD = re.compile(rf"[{_LETTER}]+(?:'[{_LETTER}]+)?")
_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}")
_UNSPOKEN = re.compile(r"^(?:to|an?) (?=[a-z])|,? (?:Inc|Corp|Co|Ltd)\b.*$")
_TO_KATAKANA = {code: code + ord("ァ") - ord("ぁ") for code in range(ord("ぁ"), ord("ゖ") + 1)}


@dataclass(frozen=True, slots=True)
class Entry:
    """Spellings of one word, and glosses that may or may not be what it was borrowed from."""

    spellings: tuple[str, ...]
    glosses: tuple[str, ...]  # the likeliest original first
    weight: float
    is_name: bool = False
    is_clipped: bool = False
    gives_origin: bool = False  # the glosses are etymologies, not translations
    kind: str = ""  # the kind of phrase, where the dictionary tells
    rare_spellings: frozenset[str] = frozenset()  # without their dots
    native_count: float = 0.0  # how far the entry's katakana is used for a word of Japanese's own

    def weight_of(self, source: str) -> float:
        return self.weight * (RARE_SPELLING_SHARE if source in self.rare_spellings else 1)

    def divisions(self) -> dict[str, list[str]]:
        """Each spelling without its dots, and the most parts that dots divide it into."""
        divided = sorted((re.findall("[^・]+", spelling) for spelling in self.spellings), key=len)
        return {"".join(parts): parts for parts in divided}


def is_katakana(text: str) -> bool:
    return _KATAKANA.fullmatch(text) is not None


def to_katakana(kana: str) -> str:
    return kana.translate(_TO_KATAKANA)


def bare_terms(glosses: Iterable[str]) -> tuple[str, ...]:
    """The distinct glosses without their qualifiers, leaving out any that is not a term in Latin letters."""
    terms = (_bare(gloss) for gloss in glosses)
    return tuple(dict.fromkeys(term for term in terms if _TERM.fullmatch(term)))


def words_of(text: str) -> list[str]:
    return _WORD.findall(text)


def is_word(text: str) -> bool:
    return _WORD.fullmatch(text) is not None


def capitalized(name: str) -> str:
    """The likeliest capitals of a personal name that comes without any."""
    return re.sub(r"\bMc([a-z])", lambda match: f"Mc{match[1].upper()}", name.title())


def _bare(gloss: str) -> str:
    text, removed = unicodedata.normalize("NFKC", gloss).replace("’", "'"), 1
    while removed:
        text, removed = _INNERMOST_BRACKETS.subn("", text)
    return _UNSPOKEN.sub("", " ".join(text.split())).rstrip("!?.- ")

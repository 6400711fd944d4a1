"""Tell the glosses that transliterate an entry from those that only translate it."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from entries import Entry

from gairai import Pair
from gairai._grammar.folder import load_grammar
from gairai._train.screening import transliteration_odds

Scorer = Callable[[Sequence[Pair]], Sequence[float]]

# The least log odds against chance for each kana. A fixed sum would pass a long term that is half translated.
MIN_ODDS_OF_ORIGIN = 0.3
MIN_ODDS_OF_NAME = 1.0
MIN_ODDS_OF_PART = 1.0
MIN_ODDS_OF_WORD = 1.5
MIN_ODDS_OF_PHRASE = 2.3
# What trimming may add to a word's log odds: "through" gains a little by it, and "television" a lot.
MAX_GAIN_FROM_TRIMMING = 7.0

CLOSENESS_SCALE = 4.0  # a gloss loses a factor of e for each so many nats that it is behind the closest
RANK_DECAY = 0.6
PART_SHARE = 0.1
ACRONYM_SHARE = 0.15  # the decoder reads letter names unaided, and they mislead the edit rules

_MAX_LETTERS_PER_KANA = 3.5
_SCORED_ONLY = 1e-6  # the weight of a pair that should not teach the scorer


class Screen:
    """Judges the glosses of `entries`, by odds that `scorer` learns from those entries themselves."""

    def __init__(
        self,
        entries: Sequence[Entry],
        scorer: Scorer,
        letter_names: Iterable[tuple[str, str]] = (),
    ) -> None:
        self._origins = {
            (source, gloss.lower())
            for entry in entries
            if entry.gives_origin
            for source in entry.divisions()
            for gloss in entry.glosses
        }
        self._letter_names = defaultdict(list)
        for name, letter in letter_names:
            self._letter_names[letter].append(name)

        weights: dict[tuple[str, str], float] = {}
        for source, target, weight in (pair for entry in entries for pair in _pairs_to_score(entry)):
            if len(target) <= 1 + _MAX_LETTERS_PER_KANA * len(source):
                key = source, target.lower()
                weights[key] = max(weight, weights.get(key, 0.0))
        self._odds = dict(zip(weights, scorer([Pair(*key, weights[key]) for key in weights]), strict=True))

    @classmethod
    def for_language(cls, lang: str, entries: Sequence[Entry]) -> "Screen":
        return cls(entries, lambda pairs: transliteration_odds(pairs, lang), load_grammar(lang).spelled)

    def transliterations(self, entry: Entry) -> Iterator[Pair]:
        """The glosses that pass, and their parts. The first and closest has the entry's whole weight."""
        for source, parts in entry.divisions().items():
            if acronyms := [gloss for gloss in entry.glosses if self._spells_out(source, gloss)]:
                acronym = acronyms[0].upper() if acronyms[0].islower() else acronyms[0]
                yield Pair(source, acronym, entry.weight * ACRONYM_SHARE)
                continue
            passed = [gloss for gloss in entry.glosses if self._passes(source, parts, gloss, entry.is_name)]
            for gloss, share in zip(passed, self._shares(source, passed), strict=True):
                yield Pair(source, gloss, entry.weight_of(source) * share)
                for part, word in _matched(parts, gloss):
                    yield Pair(part, word, entry.weight_of(source) * share * PART_SHARE)

    def is_unlike(self, source: str, gloss: str) -> bool:
        """Whether a gloss is far from passing, or is a word that the source clips."""
        is_word = " " not in gloss
        return not self._reaches(MIN_ODDS_OF_WORD, source, gloss) or (
            is_word and self._is_uneven(source, gloss)
        )

    def _passes(self, source: str, parts: Sequence[str], gloss: str, is_name: bool) -> bool:
        if matched := _matched(parts, gloss):
            return all(self._spells_out(*pair) or self._fits(MIN_ODDS_OF_PART, *pair) for pair in matched)
        least = (
            MIN_ODDS_OF_PHRASE
            if " " in gloss
            else MIN_ODDS_OF_NAME
            if is_name or gloss.istitle()
            else MIN_ODDS_OF_WORD
        )
        return self._fits(least, source, gloss)

    def _fits(self, least: float, source: str, gloss: str) -> bool:
        return self._reaches(least, source, gloss) and not self._is_uneven(source, gloss)

    def _reaches(self, least: float, source: str, gloss: str) -> bool:
        is_origin = (source, gloss.lower()) in self._origins and " " not in gloss
        return self._log_odds(source, gloss) >= len(source) * (MIN_ODDS_OF_ORIGIN if is_origin else least)

    def _is_uneven(self, source: str, gloss: str) -> bool:
        """Whether one side has a stretch that the other lacks, so that the pair scores better without it."""
        most = self._log_odds(source, gloss) + (0 if " " in gloss else MAX_GAIN_FROM_TRIMMING)
        return any(self._log_odds(*trimmed) > most for trimmed in _trimmings(source, gloss))

    def _shares(self, source: str, glosses: Sequence[str]) -> list[float]:
        merits = [
            max(self._log_odds(source, gloss), 0.0) / CLOSENESS_SCALE + rank * math.log(RANK_DECAY)
            for rank, gloss in enumerate(glosses)
        ]
        return [math.exp(merit - max(merits)) for merit in merits]

    def _log_odds(self, source: str, gloss: str) -> float:
        return self._odds.get((source, gloss.lower()), -math.inf)

    def _spells_out(self, source: str, gloss: str) -> bool:
        if len(gloss) < 2 or not all(letter in self._letter_names for letter in gloss.upper()):
            return False
        rests = [source]
        for letter in gloss.upper():
            names = self._letter_names[letter]
            rests = [rest.removeprefix(name) for rest in rests for name in names if rest.startswith(name)]
        return "" in rests


def _pairs_to_score(entry: Entry) -> Iterator[Pair]:
    for source, parts in entry.divisions().items():
        for gloss in entry.glosses:
            yield Pair(source, gloss)
            for piece in _matched(parts, gloss) or [(source, gloss)]:
                yield from (Pair(*each, _SCORED_ONLY) for each in [piece, *_trimmings(*piece)])


def _matched(parts: Sequence[str], gloss: str) -> list[tuple[str, str]]:
    """The parts of a compound, each with its word of the gloss, if there are as many of each."""
    words = re.split("[ -]", gloss)
    return list(zip(parts, words, strict=True)) if len(parts) == len(words) > 1 else []


def _trimmings(source: str, gloss: str) -> list[tuple[str, str]]:
    """The pair without a phrase's first or last word, or without the end of a side that looks too long."""
    if len(words := gloss.split()) > 1:
        return [(source, " ".join(words[1:])), (source, " ".join(words[:-1]))]
    if not gloss.islower():  # names are full of silent letters, and are seldom clipped
        return []
    if len(gloss) > 2 * len(source):
        return [
            (source, gloss[:end]) for end in range(len(source) + 1, min(len(gloss) - 1, 2 * len(source) + 2))
        ]
    cuts = range(1, len(source) // 2 + 1) if len(source) >= max(len(gloss) - 1, 5) else ()
    return [(trimmed, gloss) for cut in cuts for trimmed in (source[cut:], source[:-cut])]

"""Goto's translation and chunking models, which see the English letters on both sides of a unit."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from gairai._papers.goto.maxent import Maxent

START, END = "\x02", "\x03"  # the paper's ^ and $, as characters that no folded target holds
CUT, UNCUT = "1", "0"  # the values of z, which says whether a unit ends between two letters
CONTEXT = 3  # the paper's a, b and c
ANY_CONDITION = ""

_UNSEEN_COST = 12.0
_CACHED = 1 << 17

_Node = tuple[int, int]  # a place in the source, and one in the word
_Arc = tuple[_Node, _Node, str]  # from, to, and the unit of the source between them


def translation_context(word: str, start: int, end: int) -> tuple[str, str]:
    """The three letters before the unit `word[start:end]`, and the one after (equation 2.12)."""
    return (START + word[:start])[-CONTEXT:], word[end : end + 1] or END


def translation_features(before: str, after: str) -> list[str]:
    """Combinations of the letters around a unit, and of their classes."""
    classes = "".join(map(_letter_class, before)), _letter_class(after)
    return [
        f"{kind}{behind}{left[-behind:] if behind else ''}_{right[:ahead]}"
        for kind, (left, right), shapes in (
            ("e", (before, after), ((1, 0), (2, 0), (3, 0), (0, 1), (1, 1))),
            ("c", classes, ((1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (2, 1))),
        )
        for behind, ahead in shapes
    ]


def unit_cuts(length: int) -> str:
    """The z that follows each letter of a unit."""
    return UNCUT * (length - 1) + CUT


def chunking_events(word: str, cuts: str, start: int = 0) -> Iterator[tuple[str, str, str]]:
    """For each gap from the letter `start` on: four letters before it and one after, four z before, its z.

    These are the factors of equation 2.14. The word's two ends are always cuts, so they have none.
    """
    letters, history = START + word, CUT + cuts
    for j in range(start + 1, min(len(cuts), len(word) - 1) + 1):
        yield letters[max(j - CONTEXT, 0) : j + 2], history[max(j - CONTEXT - 1, 0) : j], history[j]


def chunking_features(letters: str, cuts: str) -> list[str]:
    """Runs of letters that touch the gap, alone and with the cuts that went before."""
    before, after = letters[:-1], letters[-1]
    shapes = (0, 1, 0), (1, 1, 0), (2, 1, 0), (0, 0, 4), (1, 0, 1), (2, 0, 2)
    shapes_with_cuts = (1, 1, 1), (2, 1, 2), (3, 1, 3), (4, 1, 4)
    return [
        f"{behind}{before[-behind:] if behind else ''}_{after[:ahead]}_{cuts[-past:] if past else ''}"
        for behind, ahead, past in shapes + shapes_with_cuts
    ]


class ContextModel:
    """P(katakana units | English units) · P(English units | English word), at the best choice of units."""

    def __init__(self, translation: Maxent, chunking: Maxent | None) -> None:
        self._translation, self._chunking = translation, chunking
        self._spellings = defaultdict(set)
        for english, classifier in translation.classifiers.items():
            for source in classifier.outcomes:
                self._spellings[source].add(english)
        self._longest = {unit: max(map(len, each)) for unit, each in self._spellings.items()}
        # The candidates for one source differ in few letters, so most of their contexts recur.
        self._unit_costs = lru_cache(_CACHED)(self._compute_unit_costs)
        self._cut_costs = lru_cache(_CACHED)(self._compute_cut_costs)

    def costs(self, source: str, words: Sequence[str]) -> list[float]:
        units = [
            (start, end, unit)
            for start in range(len(source))
            for end in range(start + 1, len(source) + 1)
            if (unit := source[start:end]) in self._spellings
        ]
        return [self._cost(self._lattice(units, len(source), word), word) for word in words]

    def _lattice(self, units: Sequence[tuple[int, int, str]], length: int, word: str) -> list[_Arc]:
        """The pairs of units that lead on to the ends of both strings, in the order of the source."""
        ends: list[set[int]] = [set() for _ in range(length)] + [{len(word)}]
        arcs = []
        for first, last, unit in reversed(units):
            spellings = self._spellings[unit]
            for end in ends[last]:
                for start in range(max(end - self._longest[unit], 0), end):
                    if word[start:end] in spellings:
                        ends[first].add(start)
                        arcs.append(((first, start), (last, end), unit))
        return arcs[::-1]

    def _cost(self, lattice: Sequence[_Arc], word: str) -> float:
        """Viterbi, where paths meet if they reach the same node with the same last four cuts."""
        best: dict[_Node, dict[str, tuple[float, str]]] = {(0, 0): {"": (0.0, "")}}
        for origin, node, unit in lattice:
            if origin not in best:
                continue
            start, end, ahead = origin[1], node[1], best.setdefault(node, {})
            translation = self._unit_costs(word[start:end], *translation_context(word, start, end))[unit]
            for paid, earlier in best[origin].values():
                cuts = earlier + unit_cuts(end - start)
                path = paid + translation + self._chunking_cost(word, cuts, start), cuts
                ahead[cuts[-CONTEXT - 1 :]] = min(ahead.get(cuts[-CONTEXT - 1 :], path), path)
        return min(best[max(best)].values())[0] if len(best) > 1 else math.inf

    def _chunking_cost(self, word: str, cuts: str, start: int) -> float:
        if self._chunking is None:
            return 0.0
        events = chunking_events(word, cuts, start)
        return sum([self._cut_costs(letters, past).get(cut, _UNSEEN_COST) for letters, past, cut in events])

    def _compute_unit_costs(self, english: str, before: str, after: str) -> dict[str, float]:
        return self._translation.classifiers[english].costs(translation_features(before, after))

    def _compute_cut_costs(self, letters: str, cuts: str) -> dict[str, float]:
        classifier = self._chunking and self._chunking.classifiers.get(ANY_CONDITION)
        return classifier.costs(chunking_features(letters, cuts)) if classifier else {}


@cache
def _letter_class(letter: str) -> str:
    """Vowel, semi-vowel or consonant. An end of the word is a class of its own."""
    plain = unicodedata.normalize("NFD", letter)[0]
    return letter if letter in (START, END) else "V" if plain in "aeiou" else "S" if plain in "wy" else "C"

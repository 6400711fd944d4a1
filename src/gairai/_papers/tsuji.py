"""Tsuji et al. 2002: spell each mora by rule, and take the Dice score of the longest common subsequence."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from gairai._mine.comparable import Comparable, solid
from gairai._papers.rules import by_unit
from gairai._papers.scorer import PaperScorer

_RULES_IN_A_WORD = 12  # each of n morae gets its 12 // n + 1 commonest rules


class Tsuji(PaperScorer):
    """The score is the best Dice score of any spelling that the rules give."""

    def scores(self, pairs: Sequence[Comparable]) -> list[float]:
        return [
            max(
                (best_dice(self._spellings(word, each), solid(key)) for each in self.readings(word)),
                default=0.0,
            )
            for word, key in pairs
        ]

    def _spellings(self, word: str, reading: str) -> list[list[str]]:
        morae = self.units(word, reading)
        return [self._rules.get(mora, [mora])[: _RULES_IN_A_WORD // len(morae) + 1] for mora in morae]

    @cached_property
    def _rules(self) -> dict[str, list[str]]:
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for word, reading, key in self.training_pairs():
            for mora, letters in by_unit(self.units(word, reading), self.alignment(reading, key)):
                counts[mora][solid(letters)] += 1
        return {mora: [letters for letters, _ in each.most_common()] for mora, each in counts.items()}


def best_dice(spellings: Sequence[Sequence[str]], target: str) -> float:
    """The best Dice score of `target` against any choice of one spelling for each mora.

    Choices of one length share a row of the table of common subsequences, so none is ever listed.
    """
    rows = {0: [0] * (len(target) + 1)}
    for choices in spellings:
        longer: dict[int, list[int]] = {}
        for length, row in rows.items():
            for letters in choices:
                new = _extended(row, letters, target)
                longer[length + len(letters)] = list(map(max, new, longer.get(length + len(letters), new)))
        rows = longer
    return max(2 * row[-1] / max(length + len(target), 1) for length, row in rows.items())


def _extended(row: list[int], letters: str, target: str) -> list[int]:
    for letter in letters:
        above, row = row, [0]
        for place, other in enumerate(target):
            row.append(max(above[place] + (letter == other), above[place + 1], row[place]))
    return row

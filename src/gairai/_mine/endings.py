"""Find the dictionary forms that an inflected word may have, by endings learned from a model's word lists.

A borrowed word is not inflected: セル stands for "cell" even where the sentence says "cells".
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from heapq import nlargest

from gairai._model.labels import Scored

_COMMON_WORDS = 10_000  # of each list. Among rarer words, almost any string is some other word's stem.
_ENDINGS = 30
_LONGEST_ENDING = 3
_SHORTEST_STEM = 3
_STEM_TO_LEARN_FROM = 5  # shorter words resemble each other by chance
_FEWEST_WORDS = 2


class Endings:
    """The commonest ways in which one word is another with its ending changed, such as -ies for -y."""

    def __init__(self, words: Collection[str]) -> None:
        last_letters: dict[str, list[str]] = {}
        for word in words:
            last_letters.setdefault(word, []).append("")
            last_letters.setdefault(word[:-1], []).append(word[-1:])
        changes = Counter(
            (word[cut:], bare)
            for word in words
            for cut in range(max(len(word) - _LONGEST_ENDING, _STEM_TO_LEARN_FROM), len(word))
            for bare in last_letters.get(word[:cut], ())
            if len(bare) < len(word) - cut and bare != word[cut]
        )
        ranked = sorted(changes.items(), key=lambda item: (-item[1], item[0]))
        # No dictionary form has the commonest ending: "asked" is not an inflection of "asks".
        commonest = [(change, n) for change, n in ranked if change[1] != ranked[0][0][0]][:_ENDINGS]
        self._changes = [(*change, math.log(len(words) / n)) for change, n in commonest if n >= _FEWEST_WORDS]

    @classmethod
    def of_lists(cls, lists: Iterable[Mapping[str, float]]) -> "Endings":
        common = (nlargest(_COMMON_WORDS, each, key=each.__getitem__) for each in lists)
        return cls({word.lower() for words in common for word in words})

    def bare_forms(self, word: str) -> Iterator[Scored]:
        """What `word` may be an inflection of, with the cost of each ending."""
        for ending, bare, cost in self._changes:
            if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_STEM:
                yield word.removesuffix(ending) + bare, cost

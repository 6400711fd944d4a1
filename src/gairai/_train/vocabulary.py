"""The words of the target language, and what the word lists say about each."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, repeat

import numpy as np

from gairai._limits import ITEM_CHARACTERS
from gairai._model.labels import USUAL_SHARE, words_of
from gairai._train.acceptors import Floats

Counts = Mapping[str, float]

_COMPOUNDS_SPLIT = 200_000
_COMPOUND_PARTS = 50_000


class Vocabulary:
    """The folded words of some lists and of the training targets, where `letters` can spell them."""

    def __init__(self, lists: Sequence[Counts], targets: Iterable[str], letters: Iterable[str]) -> None:
        folded = [folded_words(each) for each in lists]
        spellable = frozenset(letters).issuperset
        distinct = {word for each in folded for word in each}.union(*map(str.split, targets))
        self.words = sorted(word for word in distinct if spellable(word) and len(word) <= ITEM_CHARACTERS)
        self.index = {word: number for number, word in enumerate(self.words)}
        self.lengths = np.fromiter(map(len, self.words), float, len(self.words))

        self.shares = [self.column(each) / max(sum(each.values()), 1e-300) for each in folded]
        pooled = sum(self.shares, np.zeros(len(self.words))) / max(len(folded), 1)
        self.listed = pooled > 0
        rarest = pooled[self.listed].min(initial=1 / max(len(self.words), 1))
        self.frequency = log_frequency(np.maximum(pooled, rarest))
        self.rarest = float(log_frequency(rarest))
        """The frequency of a word that no list has."""

        self._first_parts = self._find_compounds()
        self.prefixes = self.first_parts(compress(self.words, self.listed))

    def column(self, values: Mapping[str, float]) -> Floats:
        """Each word's value, or 0."""
        if len(values) > len(self.words) // 2:
            return np.fromiter(map(values.get, self.words, repeat(0.0)), float, len(self.words))
        column = np.zeros(len(self.words) + 1)
        column[[self.index.get(word, -1) for word in values]] = list(values.values())
        return column[:-1]

    def commonest(self, count: int) -> list[str]:
        order = np.argsort(-self.frequency, kind="stable")
        return [self.words[number] for number in order[self.listed[order]][:count]]

    def first_parts(self, words: Iterable[str]) -> Floats:
        """How many solid compounds among `words` each word begins."""
        return self.column(Counter(filter(None, map(self._first_parts.get, words))))

    def _find_compounds(self) -> dict[str, str]:
        common = self.commonest(_COMPOUNDS_SPLIT)
        parts = {word: float(self.frequency[self.index[word]]) for word in common[:_COMPOUND_PARTS]}
        first_parts = {}
        for word in common:
            splits = [
                # Short words are frequent and fit anywhere, so they are discounted.
                (min(parts[head], parts[tail]) + 3 * math.log(min(cut, len(tail), 5)), head)
                for cut in range(2, len(word) - 2)
                if (head := word[:cut]) in parts and (tail := word[cut:]) in parts
            ]
            if splits:
                first_parts[word] = max(splits)[1]
        return first_parts


def log_frequency(shares: Floats) -> Floats:
    return np.log(np.maximum(shares, 1e-300) / USUAL_SHARE)


def usual_capitals(lists: Iterable[Counts]) -> dict[str, str]:
    """The usual form of each word that usually has capitals. A list without any has no say."""
    votes: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for each in lists:
        if any(entry != entry.lower() for entry in each):
            for form, count in _split_into_words(each).items():
                votes[form.lower()][form] += math.log1p(count)
    usual = {word: max(forms, key=lambda form: (forms[form], form)) for word, forms in votes.items()}
    return {word: form for word, form in usual.items() if form != word}


def folded_words(entries: Counts) -> Counts:
    if all(map(str.islower, entries)):
        return _split_into_words(entries)
    counts: defaultdict[str, float] = defaultdict(float)
    for word, count in _split_into_words(entries).items():
        counts[word.lower()] += count
    return counts


def _split_into_words(entries: Counts) -> Counts:
    counts = dict(entries)
    for entry in [entry for entry in entries if not (entry.isalpha() and entry.isascii())]:
        if (words := words_of(entry)) != [entry]:
            count = counts.pop(entry)
            for word in words:
                counts[word] = counts.get(word, 0.0) + count
    return counts

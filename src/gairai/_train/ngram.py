"""Interpolated, modified Kneser-Ney n-grams (Chen and Goodman 1998), as back-off acceptors.

Counts may be fractional. Pruning hands a dropped n-gram's count to its suffix (Siivola et al. 2007),
without which the lower orders of a Kneser-Ney model are poor stand-ins for the higher.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from gairai._model.acceptors import FINAL
from gairai._train.acceptors import Arcs, Floats, Ints, Strings

Mask = NDArray[np.bool_]

_BEGIN, _END, _FIRST_LABEL = 0, 1, 2
_PRIOR_END = 0.125
_DISCOUNTS_FOR_FEW_DATA = np.array([0.7, 1.1, 1.5])


@dataclass(frozen=True)
class _Order:
    """The distinct n-grams of one length. `context` and `suffix` index the order below."""

    context: Ints
    suffix: Ints
    symbol: Ints
    count: Floats
    initial: Mask  # starts with the beginning of a string, so nothing can stand before it


class LetterModel(Protocol):
    """A back-off n-gram that can be shrunk and written out, whether estimated here or read from a file."""

    @property
    def size(self) -> int: ...
    def prune(self, size: int) -> None: ...
    def arcs(self, scale: float = 1, label_cost: float = 0) -> Arcs: ...


class Ngram:
    """The n-gram model of weighted `strings`, over the sorted labels of `vocabulary`.

    Below the unigrams lies `prior`, each label's weight in the absence of data; by default all are alike.
    """

    def __init__(
        self, strings: Strings, weights: Floats, vocabulary: Ints, order: int, prior: Floats | None = None
    ) -> None:
        prior = np.ones(len(vocabulary)) if prior is None else prior
        self._prior = np.concatenate([[0, _PRIOR_END], (1 - _PRIOR_END) * prior / max(prior.sum(), 1e-300)])
        self._labels = np.concatenate([[FINAL, FINAL], vocabulary])
        self._orders = _count(strings, weights, vocabulary, order)
        self._kept = [np.ones(len(grams.symbol), bool) for grams in self._orders]
        self._kept[0][_BEGIN] = False

    @property
    def size(self) -> int:
        return sum(int(kept.sum()) for kept in self._kept)

    def prune(self, size: int) -> None:
        """Keep about `size` n-grams: those whose loss would cost the training data the most."""
        if size >= self.size or len(self._orders) == 1:
            return
        log_probabilities, log_backoffs = self._estimate(len(self._orders))
        worth = [np.full(len(self._kept[0]), np.inf)]
        for n, grams in enumerate(self._orders[1:], 1):
            backed_off = log_backoffs[n][grams.context] + log_probabilities[n - 1][grams.suffix]
            worth.append(grams.count * (log_probabilities[n] - backed_off))
        for n in range(len(worth) - 1, 0, -1):  # an n-gram needs its context and its suffix
            np.maximum.at(worth[n - 1], self._orders[n].context, worth[n])
            np.maximum.at(worth[n - 1], self._orders[n].suffix, worth[n])
        least = np.sort(np.concatenate(worth))[-size - 1]
        self._kept[1:] = [each > least for each in worth[1:]]

    def _estimate(self, order: int) -> tuple[list[Floats], list[Floats]]:
        """Each n-gram's log probability and each context's log back-off weight, in the model of `order`."""
        orders = self._orders[:order]
        counts = [orders[-1].count]
        for n in range(len(orders) - 1, 0, -1):
            lower, higher = orders[n - 1], orders[n]
            passed = np.where(self._kept[n], np.minimum(higher.count, 1), counts[0])
            continuations = np.bincount(higher.suffix, passed, len(lower.count))
            counts.insert(0, np.where(lower.initial, lower.count, continuations))
        counts += [np.zeros_like(grams.count) for grams in self._orders[order:]]

        log_probabilities: list[Floats] = []
        log_backoffs: list[Floats] = []
        below = np.ones(1)
        for grams, count, kept in zip(self._orders, counts, self._kept, strict=True):
            total = np.maximum(np.bincount(grams.context, count, len(below)), 1e-30)
            own = np.where(kept, count - _discounts(count), 0) / total[grams.context]
            backoff = 1 - np.bincount(grams.context, own, len(below))
            shorter = below[grams.suffix] if log_probabilities else self._prior
            below = np.maximum(own + backoff[grams.context] * shorter, 1e-30)
            log_backoffs.append(np.log(backoff))
            log_probabilities.append(np.log(below))
        return log_probabilities, log_backoffs

    def arcs(self, scale: float = 1, label_cost: float = 0, trigram_share: float = 0) -> Arcs:
        """The model with epsilon back-off arcs, its costs times `scale`, plus a cost for each label.

        `trigram_share` of each cost comes from the trigram model instead, whose states are among ours.
        """
        log_probabilities, log_backoffs = self._estimate(len(self._orders))
        if trigram_share:
            for own, trigram in zip((log_probabilities, log_backoffs), self._estimate(3), strict=True):
                own[:] = [a + trigram_share * (b - a) for a, b in zip(own, trigram, strict=True)]
        parts: list[tuple[NDArray[Any], ...]] = []
        states, start = 1, 0
        below = np.zeros(1, np.int64)  # the state of each n-gram's longest suffix that has one
        for n, (grams, kept) in enumerate(zip(self._orders, self._kept, strict=True)):
            here = below[grams.suffix]
            if n + 1 < len(self._orders):
                contexts = np.flatnonzero(np.bincount(self._orders[n + 1].context[self._kept[n + 1]]))
                fresh = states + np.arange(len(contexts))
                backoff_cost = -scale * log_backoffs[n + 1][contexts]
                parts.append((fresh, np.zeros_like(fresh), backoff_cost, here[contexts]))
                here[contexts] = fresh
                states += len(fresh)
            cost = -scale * log_probabilities[n] + label_cost * (grams.symbol != _END)
            ahead = np.where(grams.symbol == _END, FINAL, here)
            arcs = below[grams.context], self._labels[grams.symbol], cost, ahead
            parts.append(tuple(column[kept] for column in arcs))
            start, below = here[_BEGIN] if n == 0 else start, here
        return Arcs(states, int(start), *map(np.concatenate, zip(*parts, strict=True)))


def letter_ngram(counts: Mapping[str, float], order: int, prior: Mapping[str, float]) -> Ngram:
    """The n-gram model of weighted texts, over their characters and those of `prior`."""
    strings = Strings.of_text(list(counts))
    vocabulary = np.union1d(strings.labels, Strings.of_text(list(prior)).labels)
    least = min(prior.values(), default=1.0)
    weights = np.array([prior.get(chr(label), least) for label in vocabulary])
    return Ngram(strings, np.fromiter(counts.values(), float, len(counts)), vocabulary, order, weights)


def _count(strings: Strings, weights: Floats, vocabulary: Ints, order: int) -> list[_Order]:
    size, padded = len(vocabulary) + _FIRST_LABEL, strings.lengths + 2
    ends = np.cumsum(padded)
    symbols = np.full(padded.sum(), _FIRST_LABEL)
    symbols[ends - padded], symbols[ends - 1] = _BEGIN, _END
    symbols[symbols == _FIRST_LABEL] += np.searchsorted(vocabulary, strings.labels)
    weight = np.repeat(weights, padded)

    every, root = np.arange(size), np.zeros(size, np.int64)
    unigrams = np.bincount(symbols, weight * (symbols != _BEGIN), size).astype(np.float64)
    orders = [_Order(root, root, every, unigrams, every == _BEGIN)]
    ending_at = symbols.copy()  # the n-gram that ends at each position
    positions = np.flatnonzero(symbols != _BEGIN)
    while len(orders) < order and len(positions):
        keys, gram = _numbered(ending_at[positions - 1] * size + symbols[positions])
        context, symbol = np.divmod(keys, size)
        suffix = np.empty_like(keys)
        suffix[gram], ending_at[positions] = ending_at[positions], gram
        count = np.bincount(gram, weight[positions]).astype(np.float64)
        orders.append(_Order(context, suffix, symbol, count, orders[-1].initial[context]))
        positions = positions[~orders[-1].initial[gram]]
    return orders


def _numbered(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and the index of each key among them."""
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits >= np.iinfo(np.int64).bits:
        return np.unique(keys, return_inverse=True)
    ordered = np.sort(keys << bits | np.arange(len(keys)))  # several times as fast as an argsort
    is_first, numbers = np.diff(ordered >> bits, prepend=-1) > 0, np.empty_like(keys)
    numbers[ordered & (1 << bits) - 1] = np.cumsum(is_first) - 1
    return ordered[is_first] >> bits, numbers


def _discounts(counts: Floats) -> Floats:
    """What each count gives up, from how many n-grams were seen once, twice, three and four times."""
    seen = np.bincount(np.clip(np.rint(counts), 0, 5).astype(np.int64), minlength=5)[1:5]
    by_count = _DISCOUNTS_FOR_FEW_DATA
    if seen.min() >= 10:
        rarity = seen[0] / (seen[0] + 2 * seen[1])
        by_count = np.array([k - (k + 1) * rarity * b / a for k, (a, b) in enumerate(pairwise(seen), 1)])
    by_count = np.clip(by_count, 0.1, np.arange(1, 4) - 0.02)
    return np.asarray(np.interp(counts, np.arange(4), [0, *by_count]))

"""Fit the weights of Kinds and the scale of Phrases, by maximum likelihood of the right answers and kinds."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize
from scipy.sparse import csr_array

from gairai._decode.cascade import Cascade
from gairai._decode.engine import N_BEST
from gairai._model.kinds import AGREEMENT, Event, events, features, may_read
from gairai._model.labels import fold
from gairai._model.word_ngrams import PHRASES
from gairai._parallel import in_shards
from gairai._train.acceptors import Floats, Ints
from gairai._train.dictionary import ENTRY_FEATURES

_SCALED = PHRASES, *ENTRY_FEATURES
_ANSWERS = 30
_BEAM = N_BEST._replace(margin=11.0)
_PULL_TO_START = 1.5
_SHARE_OF_KINDS = 0.5  # in the loss, beside that of the answers
_BARRED = 1e4
_BOUNDS = {AGREEMENT: (-np.inf, 0.0), PHRASES: (0.05, np.inf)}
# An entry that is set aside is seldom the usual sense, so left free the tuner would even out the senses.
_BOUNDS["dictionary.common.share"] = -np.inf, 0.0
_ITERATIONS = 100


class Item(NamedTuple):
    """A source in marked pieces, its right answers, folded, and the kinds that it may be of."""

    source: str
    answers: frozenset[str]
    kinds: frozenset[str] = frozenset()

    def is_answered_by(self, text: str) -> bool:
        """Dictionaries often drop accents, so those count only against an answer that has some."""
        folded = fold(text)
        return folded in self.answers or (not folded.isascii() and _unaccented(folded) in self.answers)


class PhraseTuner:
    """Tunes on `items`, which the cascades that it searches have not learned from."""

    def __init__(
        self, items: Sequence[Item], kinds: Sequence[str], tags: Sequence[str], jobs: int | None
    ) -> None:
        self._items, self._kinds, self._tags, self._jobs = items, kinds, tags, jobs
        # For each item, by folded text and tokens: the entries' untuned cost, and the values of _SCALED.
        self._found: list[dict[tuple[str, str], tuple[float, ...]]] = [{} for _ in items]

    def search(
        self, cascade: Cascade, weights: Mapping[str, float], entries: Sequence[Sequence[float]]
    ) -> None:
        """Add the derivations that `cascade`, built with `weights`, finds to those that compete.

        The comment of an entry of its Dictionary is the index of that entry's features in `entries`.
        """
        scales, none = [weights.get(name, 0.0) for name in ENTRY_FEATURES], [0.0] * len(ENTRY_FEATURES)

        def derive(numbers: Sequence[int]) -> Iterable[None]:
            sources = [self._items[number].source for number in numbers]
            results = cascade.native.search(sources, _ANSWERS, _ANSWERS, _BEAM, True)
            for number, (answers, _) in zip(numbers, results, strict=True):
                for text, _, cost, _, _, derivation in answers:
                    assert derivation
                    _, tokens, _, ngram_costs, path = derivation
                    used = (entries[int(entry[4])] for entry in path if entry[4].isdecimal())
                    sums = list(map(sum, zip(none, *used, strict=True)))
                    untuned = cost - sum(map(mul, scales, sums))
                    self._found[number][fold(text), tokens] = (
                        untuned,
                        sum(ngram_costs) / weights[PHRASES],
                        *sums,
                    )
            return ()

        in_shards(derive, sorted(range(len(self._items)), key=lambda n: self._items[n].source), self._jobs)

    def fit(self, start: Mapping[str, float], guess: Mapping[str, float]) -> dict[str, float]:
        """The weights, drawn toward `start`. The search for them begins at `guess`."""
        lists = [
            (item, sorted(found.items()))
            for item, found in zip(self._items, self._found, strict=True)
            if any(item.is_answered_by(text) for text, _ in found)
        ]
        if not lists:
            return dict(start)
        tokens = [tokens for _, found in lists for (_, tokens), _ in found]
        values = np.array([costs for _, found in lists for _, costs in found])
        entry_costs, scaled, first = values[:, 0], values[:, 1:], len(_SCALED)
        distinct = {each: number for number, each in enumerate(dict.fromkeys(tokens))}
        paths = np.array([distinct[each] for each in tokens])
        seen: dict[Event, int] = {}
        uses = _counts(
            [[seen.setdefault(e, len(seen)) for e in events(each, self._tags)] for each in distinct]
        )
        names = {name: number for number, name in enumerate(_SCALED)}
        featured = _counts(
            [
                [names.setdefault(name, len(names)) for name in features(kind, event)]
                for event in seen
                for kind in self._kinds
            ]
        )
        barred = _BARRED * np.array([[not may_read(kind, each) for kind in self._kinds] for each in distinct])
        likelihood, origin = (
            _Likelihood(lists, self._kinds),
            np.array([start.get(name, 0.0) for name in names]),
        )
        gathered = csr_array((np.ones(len(paths)), (paths, np.arange(len(paths)))))

        def loss(weights: Floats) -> tuple[float, Floats]:
            by_path = uses @ (featured @ weights[: featured.shape[1]]).reshape(len(seen), -1) + barred
            value, slopes = likelihood.loss(
                by_path[paths] + (entry_costs + scaled @ weights[:first])[:, None]
            )
            gradient = featured.T @ np.ravel(np.asarray(uses.T @ (gathered @ slopes)))
            gradient[:first] = slopes.sum(axis=1) @ scaled
            step = weights - origin
            return value + _PULL_TO_START * float(step @ step), gradient + 2 * _PULL_TO_START * step

        # Common features have steep gradients, and the problem is better conditioned in these units.
        unit = 1 / np.sqrt(
            2 * _PULL_TO_START + featured.T @ np.repeat(uses.sum(axis=0), len(self._kinds)) / 1000
        )
        unit[:first] = unit.min()

        def scaled_loss(units: Floats) -> tuple[float, Floats]:
            value, gradient = loss(units * unit)
            return value, gradient * unit

        limits = np.array([_BOUNDS.get(name, (-np.inf, np.inf)) for name in names]) / unit[:, None]
        bounds = Bounds(*limits.T)
        fitted = minimize(
            scaled_loss,
            np.array([guess.get(name, 0.0) for name in names]) / unit,
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options={"maxiter": _ITERATIONS},
        )
        return {**start, **dict(zip(names, np.round(fitted.x * unit, 3).tolist(), strict=True))}


class _Likelihood:
    """As in the search, an answer costs what its cheapest derivation does, under the kind that suits it best.

    The loss is the negative log probability of the right answers, plus that of the right kinds among the
    derivations of the right answers.
    """

    def __init__(
        self, lists: Sequence[tuple[Item, Sequence[tuple[tuple[str, str], object]]]], kinds: Sequence[str]
    ) -> None:
        rows = [(number, text) for number, (_, found) in enumerate(lists) for (text, _), _ in found]
        answers = {row: number for number, row in enumerate(dict.fromkeys(rows))}
        self._answer = np.array([answers[row] for row in rows])
        self._item = np.array([number for number, _ in answers])
        self._is_right = np.array([lists[number][0].is_answered_by(text) for number, text in answers])
        self._right_rows = np.flatnonzero(self._is_right[self._answer])
        self._right_items = np.repeat(self._item[self._answer[self._right_rows]], len(kinds))
        labelled = np.array([[kind in item.kinds or not item.kinds for kind in kinds] for item, _ in lists])
        self._is_labelled = labelled[self._item[self._answer[self._right_rows]]].ravel()

    def loss(self, costs: Floats) -> tuple[float, Floats]:
        """The loss, and its gradient with respect to the cost of each derivation under each kind."""
        kind = costs.argmin(axis=1)
        least = costs[np.arange(len(costs)), kind]
        by_answer = np.minimum.reduceat(least, _starts(self._answer))
        rows = np.flatnonzero(least == by_answer[self._answer])
        rows = rows[_starts(self._answer[rows])]
        value, slopes = softmax_loss(by_answer, self._item, self._is_right)
        gradient = np.zeros_like(costs)
        gradient[rows, kind[rows]] = slopes
        of_kinds, slopes = softmax_loss(costs[self._right_rows].ravel(), self._right_items, self._is_labelled)
        gradient[self._right_rows] += _SHARE_OF_KINDS * slopes.reshape(len(self._right_rows), -1)
        return value + _SHARE_OF_KINDS * of_kinds, gradient


def softmax_loss(costs: Floats, lists: Ints, is_right: "np.ndarray") -> tuple[float, Floats]:
    """The negative log probability of each list's right members, and its gradient. `lists` rises from 0."""
    starts = _starts(lists)
    mass = np.exp(np.minimum.reduceat(costs, starts)[lists] - costs) + 1e-100
    total, right = (np.add.reduceat(each, starts) for each in (mass, mass * is_right))
    return float(np.log(total / right).sum()), mass * is_right / right[lists] - mass / total[lists]


def _starts(groups: Ints) -> Ints:
    return np.flatnonzero(np.diff(groups, prepend=-1))


def _counts(rows: Sequence[Sequence[int]]) -> csr_array:
    """How often each row has each column."""
    columns = np.fromiter((column for row in rows for column in row), np.int64)
    numbers = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    return csr_array((np.ones(len(columns)), (numbers, columns)), shape=(len(rows), columns.max() + 1))


def _unaccented(text: str) -> str:
    return "".join([c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)])

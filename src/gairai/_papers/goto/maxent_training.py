"""Fit maximum-entropy models under a Gaussian prior, which is L2-regularized logistic regression."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.sparse import csr_array
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from gairai._papers.goto.maxent import Classifier, Maxent

_FEWEST_SIGHTINGS = 2  # of a feature; those seen once would be most of the weights
_DECIMALS = 3
_ITERATIONS = 100

_Key = TypeVar("_Key")


class Event(NamedTuple):
    """An outcome, the condition that selects its classifier, and the context that its features test."""

    condition: str
    context: tuple[str, ...]
    outcome: str


Events = Mapping[Event, float]
Features = Callable[..., Sequence[str]]


def counted(weighted: Iterable[tuple[_Key, float]]) -> dict[_Key, float]:
    """The summed weight of each distinct item."""
    counts: defaultdict[_Key, float] = defaultdict(float)
    for key, weight in weighted:
        counts[key] += weight
    return dict(counts)


def fit_maxent(events: Events, features: Features, variance: float) -> Maxent:
    """The model of counted events. `features` takes an event's context as its arguments."""
    groups: defaultdict[str, dict[Event, float]] = defaultdict(dict)
    for event in sorted(events):
        groups[event.condition][event] = events[event]
    # One thread, as the problems are small and the weights must not depend on the number of cores.
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        warnings.filterwarnings("ignore", "The number of unique classes")
        return Maxent({condition: _fit(each, features, variance) for condition, each in groups.items()})


def relative_frequencies(events: Events) -> Maxent:
    """The model that heeds no context."""
    return fit_maxent(events, lambda *_: (), math.inf)


def _fit(events: Events, features: Features, variance: float) -> Classifier:
    totals = counted((event.outcome, count) for event, count in events.items())
    outcomes = sorted(totals)
    rows = [features(*event.context) for event in events]
    sightings = counted(
        (name, count) for row, count in zip(rows, events.values(), strict=True) for name in row
    )
    names = sorted(name for name, count in sightings.items() if count >= _FEWEST_SIGHTINGS)
    if not names or len(outcomes) == 1:
        return Classifier(outcomes, [math.log(totals[outcome]) for outcome in outcomes], {})

    # Scaling the counts sets the prior in every version of scikit-learn, whose parameter for it changes.
    counts = [variance * count for count in events.values()]
    fitted = LogisticRegression(solver="newton-cg", max_iter=_ITERATIONS).fit(
        _indicators(rows, names), [event.outcome for event in events], counts
    )
    weights = np.vstack([fitted.intercept_, fitted.coef_.T])
    if len(outcomes) == 2:  # scikit-learn then gives only the log odds of the second
        weights = np.hstack([np.zeros_like(weights), weights])
    bias, *columns = weights.round(_DECIMALS).tolist()
    return Classifier(outcomes, bias, dict(zip(names, columns, strict=True)))


def _indicators(rows: Sequence[Sequence[str]], names: Sequence[str]) -> "csr_array[np.float64]":
    column = {name: number for number, name in enumerate(names)}
    present = [[column[name] for name in row if name in column] for row in rows]
    indices = np.fromiter(chain.from_iterable(present), np.int32)
    offsets = np.cumsum([0, *map(len, present)], dtype=np.int32)
    return csr_array((np.ones(len(indices)), indices, offsets), shape=(len(rows), len(names)))

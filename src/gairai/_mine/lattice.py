"""The ways to cut a run of the source script into borrowed words and plain characters.

Katakana has no spaces inside a compound, and Chinese has none at all. Before any target is looked at, a
borrowed word costs what the model's n-gram of sources charges for it. A matching target then lowers that.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gairai._mine.tally import log_sum

# About one character in thirty starts a borrowed word. A word pays half of that for each cut it makes.
ENTRY_COST = 3.5

PLAIN_COST = 6.5  # of a character of running text: about its entropy in Chinese
# A character that no known source has may still be in a name, though twenty times less often than in prose.
_UNSEEN_COST = PLAIN_COST + 3
_LONGEST_WORD = 24
_LEAST_LOG_POSTERIOR = -11.0


class Span(NamedTuple):
    start: int
    end: int
    cost: float
    """Of the text as a borrowed word, under the n-gram of sources."""
    log_posterior: float = 0.0


def likely_spans(run: str, costs: Callable[[Sequence[str]], list[float]]) -> list[Span]:
    """The stretches of `run` that could be one borrowed word. The whole run always could."""
    size = len(run)
    places = [(i, j) for i in range(size) for j in range(i + 1, min(i + _LONGEST_WORD, size) + 1)]
    priced = dict(zip(places, costs([run[i:j] for i, j in places]), strict=True))
    cut = size  # the first unseen character from i on
    for i, j in reversed(places):
        cut = i if priced[i, i + 1] == math.inf else cut
        if cut < j:
            priced[i, j] = priced.get((i, cut), 0.0) + _UNSEEN_COST + priced.get((cut + 1, j), 0.0)
    spans = [Span(*place, cost) for place, cost in priced.items()]
    posteriors, _ = log_posteriors(size, spans, [0.0] * len(spans))
    return [
        span._replace(log_posterior=each)
        for span, each in zip(spans, posteriors, strict=True)
        if each > _LEAST_LOG_POSTERIOR or span.end - span.start == size
    ]


def log_posteriors(size: int, spans: Sequence[Span], gains: Sequence[float]) -> tuple[list[float], float]:
    """Forward-backward, with each span cheaper by its gain: each one's log posterior, and the log total."""
    arcs = [
        (start, end, gain - cost - ENTRY_COST / 2 * ((start > 0) + (end < size)))
        for (start, end, cost, _), gain in zip(spans, gains, strict=True)
    ]
    before = _forward(size, arcs)
    after = _forward(size, [(size - end, size - start, weight) for start, end, weight in arcs])[::-1]
    return [before[start] + weight + after[end] - before[size] for start, end, weight in arcs], before[size]


def _forward(size: int, arcs: Sequence[tuple[int, int, float]]) -> list[float]:
    arriving: list[list[tuple[int, float]]] = [[(end - 1, -PLAIN_COST)] for end in range(size + 1)]
    for start, end, weight in arcs:
        arriving[end].append((start, weight))
    totals = [0.0]
    for each in arriving[1:]:
        totals.append(log_sum([totals[start] + weight for start, weight in each]))
    return totals

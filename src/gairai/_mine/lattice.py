"""The ways to cut a run of the source script into borrowed words and plain characters.

Katakana has no spaces inside a compound, and Chinese has none at all. Before any target is looked at, a
borrowed word costs what the model's n-gram of sources charges for it. A matching target then lowers that.

An n-gram takes almost any rest of a word for another word. So in a run that is all borrowed, the pieces are
priced by decoding them: a cut is then free between the words of a compound, and dear inside a word.
"""

import math
from collections.abc import Callable, Collection, Sequence
from itertools import combinations
from typing import NamedTuple

from gairai._mine.tally import log_sum

# About one character in thirty starts a borrowed word. A word pays half of that for each cut it makes.
ENTRY_COST = 3.5

PLAIN_COST = 6.5  # of a character of running text: about its entropy in Chinese
# A character that no known source has may still be in a name, though twenty times less often than in prose.
_UNSEEN_COST = PLAIN_COST + 3
_LONGEST_WORD = 24
_LEAST_LOG_POSTERIOR = -11.0
_MOST_PLAIN = 0.1  # the expected number of plain characters in a run that is all borrowed
_LONGEST_TERM = 48
# Sharpens the decoder's costs, so that even a perfect match does not pay for a cut inside a known word.
_DECODING_SCALE = 1.5


class Prices(NamedTuple):
    entry: float
    plain: float


IN_PROSE, IN_TERM = Prices(ENTRY_COST, PLAIN_COST), Prices(1.0, math.inf)


class Span(NamedTuple):
    start: int
    end: int
    cost: float
    """Of the text as a borrowed word."""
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


def is_all_borrowed(size: int, spans: Sequence[Span]) -> bool:
    """As katakana is, and a Chinese name between commas, but not a Chinese clause."""
    in_words = sum(math.exp(span.log_posterior) * (span.end - span.start) for span in spans)
    return size <= _LONGEST_TERM and size - in_words < _MOST_PLAIN


def decoded_spans(
    run: str, matched: Collection[tuple[int, int]], costs: Callable[[Sequence[str]], list[float]]
) -> list[Span]:
    """The `matched` stretches of `run` and all that can lie between them, at the decoder's `costs`."""
    places = list(combinations(sorted({0, len(run)}.union(*matched)), 2))
    spans = []
    for (i, j), cost in zip(places, costs([run[i:j] for i, j in places]), strict=True):
        as_no_word = _UNSEEN_COST * (1 + j - i)
        # The decoder reads any one character as some short word, as it does the プ of プリセット.
        is_left_over = j - i == 1 and (i, j) not in matched
        spans.append(Span(i, j, _DECODING_SCALE * (as_no_word if is_left_over else min(cost, as_no_word))))
    return spans


def log_posteriors(
    size: int, spans: Sequence[Span], gains: Sequence[float], prices: Prices = IN_PROSE
) -> tuple[list[float], float]:
    """Forward-backward, with each span cheaper by its gain: each one's log posterior, and the log total."""
    arcs = [
        (start, end, gain - cost - prices.entry / 2 * ((start > 0) + (end < size)))
        for (start, end, cost, _), gain in zip(spans, gains, strict=True)
    ]
    before = _forward(size, arcs, prices.plain)
    after = _forward(size, [(size - end, size - start, weight) for start, end, weight in arcs], prices.plain)[
        ::-1
    ]
    return [before[start] + weight + after[end] - before[size] for start, end, weight in arcs], before[size]


def _forward(size: int, arcs: Sequence[tuple[int, int, float]], plain: float) -> list[float]:
    arriving: list[list[tuple[int, float]]] = [[(end - 1, -plain)] for end in range(size + 1)]
    for start, end, weight in arcs:
        arriving[end].append((start, weight))
    totals = [0.0]
    for each in arriving[1:]:
        totals.append(log_sum([totals[start] + weight for start, weight in each]))
    return totals

"""Lists of alternative spellings, and how those of neighbouring stretches combine."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from gairai._decode.engine import Answer
from gairai._model.labels import Scored, fold

by_cost = itemgetter(1)


class Alternatives(NamedTuple):
    """The spellings of a stretch of text, cheapest first, and the chance that one of them is right."""

    spellings: list[Scored]
    confidence: float = 1.0
    note: str = ""
    total: float | None = None
    """The cost of the summed probability, if that includes rivals that are not among the spellings."""
    answers: Sequence[Answer] = ()
    """What the search of the cascade found, if they come from there."""


def total_cost(spellings: Sequence[Scored]) -> float:
    """The cost of the spellings' summed probability."""
    if not spellings:
        return math.inf
    least, mass = spellings[0][1], 0.0
    for _, cost in spellings:
        mass += math.exp(least - cost)
    return least - math.log(mass)


def merged(spellings: Iterable[Scored], key: Callable[[str], str] = fold) -> list[Scored]:
    """Spellings with the same key become the first of them, with their probabilities summed."""
    groups: dict[str, list[Scored]] = {}
    for spelling in spellings:
        groups.setdefault(key(spelling[0]), []).append(spelling)
    sums = ((group[0][0], total_cost(sorted(group, key=by_cost))) for group in groups.values())
    return sorted(sums, key=by_cost)


def fixed_alternatives(weights: Mapping[str, float]) -> Alternatives:
    """Spellings that share all the probability by their weights."""
    total = sum(weights.values())
    return Alternatives(
        sorted([(text, math.log(total / each)) for text, each in weights.items()], key=by_cost)
    )


def followed_by(
    first: Alternatives, second: Alternatives, join: Callable[[str, str], str], n: int
) -> Alternatives:
    """The `n` best ways to spell one stretch and then another."""
    spellings = [
        (join(left, right), left_cost + right_cost)
        for rank, (left, left_cost) in enumerate(first.spellings, 1)
        for right, right_cost in second.spellings[: n // rank]
    ]
    return Alternatives(
        merged(spellings)[:n], first.confidence * second.confidence, first.note or second.note
    )


def logistic(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)

"""Lists of alternative spellings, and how those of neighbouring or rival readings combine."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from gairai._model.labels import Scored, fold

by_cost = itemgetter(1)


class Options(NamedTuple):
    """The spellings of a stretch of text, cheapest first, and the chance that one of them is right."""

    spellings: list[Scored]
    confidence: float = 1.0
    note: str = ""
    is_fixed: bool = False
    """Whether the user's own dictionary gave them."""
    boost: float = 0.0
    """How much a dictionary lowered their total cost."""
    attested: Sequence[Scored] = ()
    """The entries of the model's dictionary, where the stretch is one word."""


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


def fixed_options(weights: Mapping[str, float], like: Sequence[Scored] = ()) -> Options:
    """Spellings that share all the probability by their weights, at the total cost of those in `like`."""
    offset, total = total_cost(like) if like else 0.0, sum(weights.values())
    spellings = [(text, offset - math.log(weight / total)) for text, weight in weights.items()]
    return Options(sorted(spellings, key=by_cost), is_fixed=True)


def followed_by(first: Options, second: Options, join: Callable[[str, str], str], n: int) -> Options:
    """The `n` best ways to spell one stretch and then another."""
    spellings = [
        (join(left, right), left_cost + right_cost)
        for rank, (left, left_cost) in enumerate(first.spellings, 1)
        for right, right_cost in second.spellings[: n // rank]
    ]
    confidence, boost = first.confidence * second.confidence, first.boost + second.boost
    return Options(merged(spellings)[:n], confidence, first.note or second.note, boost=boost)


def either(first: Options, second: Options, handicap: float) -> Options:
    """The spellings of two readings of the same stretch, the second made dearer by `handicap`."""
    if not first.spellings or not second.spellings:
        return first if first.spellings else second
    dearer = [(text, cost + handicap) for text, cost in second.spellings]
    share = logistic(total_cost(dearer) - total_cost(first.spellings))
    confidence = share * first.confidence + (1 - share) * second.confidence
    return Options(merged(first.spellings + dearer), confidence, first.note if share > 0.5 else second.note)


def logistic(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)

"""What a verdict on a pair would teach the model, and the order of asking that teaches most."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gairai._decode.cascade import Cascade
from gairai._decode.engine import require_kernel
from gairai._mine.comparable import comparable, unaccented
from gairai._mine.tally import MinedPair

Lesson = dict[tuple[int, int], float]
"""Each rule that a pair needs, after the rule before it, with what a verdict is expected to teach of it."""

_MOST_SURPRISE = 8.0  # in nats; a rule that is dearer still is likelier to be a sign of a wrong pair
_CORRECTED = 0.3  # the share of wrong pairs for which a reviewer can give the right target


def lessons(cascade: Cascade, pairs: Sequence[MinedPair], min_confidence: float) -> list[Lesson]:
    """A rule teaches as much as Edits charges for it there, which is much if it is rare or in doubt."""
    require_kernel("the strategy instructive")
    scale, found = cascade.scales["edits"] / cascade.passes, []
    for pair in pairs:
        steps, chance = _steps(cascade, pair), _chance_of_news(pair.confidence, min_confidence)
        in_context = pairwise([(0, 0.0), *steps])
        found.append({(a, b): chance * min(cost / scale, _MOST_SURPRISE) for (a, _), (b, cost) in in_context})
    return found


def most_instructive(taught: Sequence[Lesson]) -> Iterator[int]:
    """Every index, by greedy choice. A rule counts for less each time it is chosen, so a batch is varied."""
    chosen = Counter[tuple[int, int]]()

    def rank(index: int) -> tuple[float, int]:
        return -sum([max(gain, 0.0) / (1 + chosen[rule]) for rule, gain in taught[index].items()]), index

    # A gain only ever falls, so one that is up to date and still leads is the greatest.
    heap = sorted(map(rank, range(len(taught))))
    while heap:
        _, index = heapq.heappop(heap)
        if heap and (fresh := rank(index)) > heap[0]:
            heapq.heappush(heap, fresh)
        else:
            chosen.update(taught[index].keys())
            yield index


def _chance_of_news(confidence: float, min_confidence: float) -> float:
    """That a verdict takes away a pair that the model learns from, or gives it one that it lacks."""
    return 1 - confidence if confidence >= min_confidence else confidence + _CORRECTED * (1 - confidence)


def _steps(cascade: Cascade, pair: MinedPair) -> list[tuple[int, float]]:
    if not (reduced := comparable(pair.source, pair.target, cascade.script)):
        return []
    readings, keys = cascade.script.readings(reduced.word), {reduced.key, unaccented(reduced.key)}
    paths = (cascade.native.edits.steps(reading, key) for reading, _ in readings for key in sorted(keys))
    return min(filter(None, paths), key=lambda steps: sum(cost for _, cost in steps), default=[])

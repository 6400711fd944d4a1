"""Which pairs to learn from unreviewed, and which to ask about first (Kuo et al. 2006, section 4).

Any way of learning goes with any way of asking: "reviewed" with "union" is the paper's active learning, and
"frequent" with "union" its active-unsupervised learning.
"""

import math
import zlib
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import chain
from statistics import median

from gairai._errors import InputError
from gairai._harvest.lessons import Lesson, most_instructive
from gairai._mine.tally import MinedPair

LEARN_FROM = ("confident", "frequent", "reviewed")
STRATEGIES = ("instructive", "uncertain", "rare", "disagreement", "union", "random")
DEFAULT_STRATEGY = "instructive"

Disagreement = Callable[[Sequence[MinedPair]], list[float]]
"""How far the phoneme and the grapheme model differ on each pair."""
Lessons = Callable[[Sequence[MinedPair]], list[Lesson]]

_EVEN = 0.5


def to_learn(found: Sequence[MinedPair], learn_from: str, min_confidence: float) -> list[MinedPair]:
    confident = [pair for pair in found if pair.confidence >= min_confidence]
    if learn_from == "reviewed" or not confident:
        return []
    if learn_from == "confident":
        return confident
    usual_count = median(pair.count for pair in confident)
    usual_confidence = median(pair.confidence for pair in confident)
    return [pair for pair in confident if pair.count >= usual_count and pair.confidence >= usual_confidence]


def to_ask(
    found: Sequence[MinedPair], strategy: str, disagreement: Disagreement, lessons: Lessons
) -> list[MinedPair]:
    """Every pair, the most useful first."""
    if strategy not in STRATEGIES:
        raise InputError(f"no strategy is called {strategy!r}; choose one of {', '.join(STRATEGIES)}")
    if strategy == "instructive":
        return [found[index] for index in most_instructive(lessons(found))]
    if strategy == "uncertain":
        return sorted(found, key=_doubt, reverse=True)
    if strategy == "random":
        return sorted(found, key=lambda pair: zlib.crc32(ascii((pair.source, pair.target)).encode()))

    # The paper's strategies choose among the pairs that were extracted, so the rest come last.
    extracted = [pair for pair in found if pair.confidence >= _EVEN]
    orders = [] if strategy == "disagreement" else [_rare_and_doubtful(extracted)]
    if strategy != "rare":
        gaps = dict(zip(extracted, disagreement(extracted), strict=True))
        orders.append(sorted(extracted, key=lambda pair: (-gaps[pair], pair.confidence)))
    return list(dict.fromkeys(chain(*zip(*orders, strict=True), found)))


def _doubt(pair: MinedPair) -> float:
    """The chance that the lexicon is wrong to have the pair or to lack it, weighed by how much it is used."""
    return min(pair.confidence, 1 - pair.confidence) * (1 + math.log(max(pair.count, 1)))


def _rare_and_doubtful(pairs: Sequence[MinedPair]) -> list[MinedPair]:
    """By the sum of the ranks of confidence and of frequency, from below."""
    confidences, counts = sorted(pair.confidence for pair in pairs), sorted(pair.count for pair in pairs)
    return sorted(
        pairs, key=lambda pair: bisect_left(confidences, pair.confidence) + bisect_left(counts, pair.count)
    )

"""What a miner finds in a shard, how shards merge, and how findings become probabilities.

A site is a place that may hold one true pair: a query, a candidate row, a term in a sentence. Miners record
evidence that is free of the prior, so the share of sites with a true pair can be estimated afterwards.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gairai._decode.alternatives import logistic

MOST_EVIDENCE = 30.0
_SUREST = 0.999  # so that a mined pair is never printed as certain, and is still a guess to `train`

_STEPS_PER_NAT = 8  # of the histogram of sites
_IMAGINED_SITES = 4  # half of them true: they keep the estimate sane on a handful of lines
_EM_ROUNDS = 200
_USUALLY_TOGETHER = 0.5  # the share of a source's sentences that have its original
_STEM = 3  # the letters that the inflections of a target share


@dataclass(frozen=True, slots=True)
class MinedPair:
    """One pair of a mined lexicon. Of those with a `confidence` near 0.9, nine in ten are right."""

    source: str
    target: str
    confidence: float = 1.0
    count: float = 1
    example: str = ""


class Sighting(NamedTuple):
    """A pair where it was found."""

    target: str
    evidence: float
    """That the site holds a true pair at all."""
    share: float
    """The chance that it is this pair, if so."""
    times: float
    example: str

    def confidence(self, prior_log_odds: float = 0.0) -> float:
        return self.share * logistic(self.evidence + prior_log_odds)


@dataclass
class Tally:
    """Its size follows the number of distinct pairs. Merging in order gives what one pass would."""

    sightings: dict[tuple[str, str], Sighting] = field(default_factory=dict)
    """The clearest sighting of each source and target key, with the count of all of them."""
    sites: Counter[int] = field(default_factory=Counter)
    """A histogram of the sites' evidence."""
    occurrences: Counter[str] = field(default_factory=Counter)
    """How often each source was weighed where its target, if it has one, should have been too."""

    def add_site(self, evidence: float) -> None:
        self.sites[round(_STEPS_PER_NAT * min(max(evidence, -MOST_EVIDENCE), MOST_EVIDENCE))] += 1

    def add(self, source: str, key: str, sighting: Sighting) -> None:
        if earlier := self.sightings.get((source, key)):
            # Lower case sorts last, and a word that ever has it owes its capitals to its place.
            sighting = max(earlier, sighting, key=Sighting.confidence)._replace(
                target=max(earlier.target, sighting.target), times=earlier.times + sighting.times
            )
        self.sightings[source, key] = sighting

    def merge(self, other: "Tally") -> None:
        self.sites.update(other.sites)
        self.occurrences.update(other.occurrences)
        for pair, sighting in other.sightings.items():
            self.add(*pair, sighting)

    def estimated_prior(self) -> float:
        """The share of sites that hold a true pair, by EM."""
        prior, sites = 0.5, sorted(self.sites.items())
        for _ in range(_EM_ROUNDS):
            log_odds = logit(prior)
            true = sum(count * logistic(step / _STEPS_PER_NAT + log_odds) for step, count in sites)
            prior = (true + _IMAGINED_SITES / 2) / (self.sites.total() + _IMAGINED_SITES)
        return prior

    def pairs(self, prior: float | None = None) -> list[MinedPair]:
        """Every pair, the most confident first. By default the prior is estimated."""
        log_odds = logit(self.estimated_prior() if prior is None else prior)
        pairs = (
            MinedPair(
                source,
                each.target,
                _SUREST * each.confidence(log_odds - doubt),
                _whole(each.times) or 1,
                each.example,
            )
            for ((source, _), each), doubt in zip(self.sightings.items(), self._doubts(), strict=True)
        )
        return sorted(pairs, key=lambda pair: (-pair.confidence, -pair.count, pair.source, pair.target))

    def _doubts(self) -> Iterator[float]:
        """For each pair, the log of how much rarer it is than its source would lead one to expect.

        A source that occurs a thousand times has as many chances to meet a word that sounds like it.
        """
        together: defaultdict[tuple[str, str], float] = defaultdict(float)
        for (source, key), each in self.sightings.items():
            together[source, key[:_STEM]] += each.times
        for source, key in self.sightings:
            expected, seen = _USUALLY_TOGETHER * self.occurrences[source], together[source, key[:_STEM]] or 1
            yield math.log(expected / seen) if expected > seen else 0.0


def logit(probability: float) -> float:
    if not 0 < probability < 1:
        return math.copysign(MOST_EVIDENCE, probability - 0.5)
    return math.log(probability / (1 - probability))


def log_sum(logs: Iterable[float]) -> float:
    values = list(logs)
    most = max(values, default=-math.inf)
    return most + math.log(sum([math.exp(each - most) for each in values])) if most > -math.inf else most


def _whole(count: float) -> float:
    """An int where possible, which is written with all its digits."""
    return int(count) if count == int(count) else count

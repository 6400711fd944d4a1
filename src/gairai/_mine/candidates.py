"""Filter a list of phrase pairs (Richardson et al. 2014). Each row stands or falls alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gairai._mine.comparable import comparable
from gairai._mine.scorer import Scorer
from gairai._mine.tally import Sighting, Tally


class PhrasePair(NamedTuple):
    source: str
    target: str
    place: str = ""


@dataclass(frozen=True)
class CandidateMiner:
    scorer: Scorer

    def __call__(self, shard: Sequence[PhrasePair]) -> Tally:
        script, tally = self.scorer.script, Tally()
        # Most of a phrase table is not in the script at all, and says nothing about the prior.
        rows = [(row, pair) for row in shard if (pair := comparable(row.source, row.target, script))]
        for (row, _), evidence in zip(rows, self.scorer.weigh([pair for _, pair in rows]), strict=True):
            tally.add_site(evidence)
            tally.add(row.source, row.target, Sighting(row.target, evidence, 1.0, 1, row.place))
        return tally

"""Match two unaligned lists, such as query logs in two languages (Brill et al. 2001)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from operator import itemgetter
from typing import Any, NamedTuple

from gairai._decode.engine import Beam
from gairai._decode.forward import alternatives
from gairai._mine.comparable import solid, target_key
from gairai._mine.counting import Counts
from gairai._mine.scorer import IMPOSSIBLE, Scorer
from gairai._mine.tally import Sighting, Tally, log_sum
from gairai._mine.target_list import TargetList, searchable
from gairai._model.labels import SPACE

ENTRIES = 5
SEARCH = Beam(60, 0, 11.0, 0.0, 6.0)

# The scorer already favours common words, so a log's own counts get a fraction of their weight.
_COUNT_WEIGHT = 0.3
# The weights are for a list of this size. In a shorter one, a close entry is less often a coincidence.
_USUAL_ENTRIES, _SIZE_WEIGHT = 100_000, 0.3
_JOIN_COST = 2.5  # for each space in a target that is no line of the list


class Term(NamedTuple):
    source: str
    times: float = 1.0
    example: str = ""


def frequent_terms(counts: Counts, min_count: float) -> list[Term]:
    return [Term(term, n, counts.example(term)) for term, n in counts.terms.items() if n >= min_count]


class QueryMiner:
    """Gives each source its best target. With `compounds`, that may be several targets in a row."""

    def __init__(self, scorer: Scorer, targets: Mapping[str, float], *, compounds: bool = False) -> None:
        self._scorer, self._counts, self._compounds = scorer, targets, compounds
        # Lines that differ only in case, spaces or accents are one answer, written in its commonest way.
        self._lines: dict[str, str] = {}
        for line, count in targets.items():
            letters = solid(target_key(line))
            if letters and (letters not in self._lines or count > targets[self._lines[letters]]):
                self._lines[letters] = line

        self._rarity = _SIZE_WEIGHT * math.log(_USUAL_ENTRIES / (len(self._lines) or 1))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(QueryMiner, compounds=self._compounds), (self._scorer, self._counts)

    def __call__(self, shard: Sequence[Term]) -> Tally:
        proposed = self._propose([term.source for term in shard])
        pairs = [(term.source, target) for term, each in zip(shard, proposed, strict=True) for target in each]
        evidence, tally = iter(self._scorer.evidence(pairs)), Tally()
        for term, shares in zip(shard, proposed, strict=True):
            weighed = {target: next(evidence) + share + self._rarity for target, share in shares.items()}
            total = log_sum(weighed.values())
            tally.add_site(total)
            if total > IMPOSSIBLE:
                target, best = max(weighed.items(), key=itemgetter(1))
                sighting = Sighting(target, total, math.exp(best - total), term.times, term.example)
                tally.add(term.source, target, sighting)
        return tally

    @cached_property
    def _list(self) -> TargetList:
        keys = (key for line in self._lines.values() for key in searchable(line))
        return self._scorer.target_list(keys, compounds=self._compounds)

    def _propose(self, sources: Sequence[str]) -> list[dict[str, float]]:
        """The targets worth weighing for each source, each with its log prior relative to the others."""
        script = self._scorer.script
        words = [word for word in map(script.key, sources) if script.words.fullmatch(word)]
        closest = dict(zip(words, self._list.closest(words, ENTRIES, SEARCH), strict=True))
        answers = self._scorer.answers(words)
        proposed = []
        for source in sources:
            if (word := script.key(source)) in closest:
                texts = [*(text for text, _ in closest[word]), *answers[word]]
            else:  # only the decoder can put the source's Latin letters in their place
                texts = [
                    text for text, _ in alternatives(self._scorer.cascade, [source], ENTRIES)[0].spellings
                ]
            proposed.append(self._listed(list(map(target_key, texts))))
        return proposed

    def _listed(self, keys: Sequence[str]) -> dict[str, float]:
        lines = [line for key in keys if (line := self._lines.get(solid(key)))]
        log_counts = {line: _COUNT_WEIGHT * math.log1p(self._counts[line]) for line in lines}
        mean = log_sum(log_counts.values()) - math.log(len(log_counts) or 1)
        return {line: each - mean for line, each in log_counts.items()} | dict(self._joined(keys))

    def _joined(self, keys: Sequence[str]) -> Iterator[tuple[str, float]]:
        seen = set()
        for key in keys if self._compounds else ():
            lines = [self._lines.get(solid(word), "") for word in key.split(SPACE)]
            if (letters := solid(key)) not in self._lines and letters not in seen and all(lines):
                seen.add(letters)
                yield SPACE.join(lines), -_JOIN_COST * (len(lines) - 1)

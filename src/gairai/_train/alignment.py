"""Many-to-many alignment by EM (Jiampojamarn et al. 2007), in a mixture with chance (Sajjad et al. 2012).

A path's weight is the product of its rules' probabilities and of a fixed penalty on long rules, without
which EM would swallow words whole. Short rules generalize, and the n-gram over them supplies the context.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gairai import _kernel
from gairai._model.labels import SPACE, Rule
from gairai._parallel import in_shards, ordered_map
from gairai._train.acceptors import Floats

AlignedWord = tuple[Rule, ...]

_WORD_END = -1
_SHARD = 4096
_SAMPLE = 30_000
_SEED_COUNT = 50.0  # all the seeds together weigh as much as this many uses of a rule
_RAREST_KEPT = 0.1  # of a rule's expected count, as a share of a typical pair's weight
_NEW_RULE_COST_PER_SYMBOL = 4.0
_SHARE_OF_OWN_USE = 0.02
_CHANCE_LOG_PRIOR = -3.0


@dataclass(frozen=True)
class Shapes:
    """The rules that EM may propose, and its penalty for each symbol beyond one a side."""

    longest_source: int = 2
    longest_target: int = 3
    penalty: float = 3.0
    proposing_rounds: int = 5
    settling_rounds: int = 2

    def log_weight(self, read: int, written: int) -> float:
        return -self.penalty * max(read + written - 2, 0)

    def unlisted(self) -> list[list[float]]:
        """The weight of a rule that is not yet listed, by the symbols that it reads and writes."""
        return [
            [
                math.exp(
                    self.log_weight(read, written) / 2 - _NEW_RULE_COST_PER_SYMBOL * max(read + written, 2.5)
                )
                * (read == 1 or (read > 0 and written > 0))
                for written in range(self.longest_target + 1)
            ]
            for read in range(self.longest_source + 1)
        ]


class RuleEstimator:
    """EM over (romanized source, target) `pairs`. The probabilities in `seeds` start it and smooth it.

    Seeds that earlier pairs taught weigh as much as their `earlier_uses` of rules (Neal and Hinton 1998).
    """

    def __init__(
        self,
        pairs: Sequence[Rule],
        weights: Sequence[float],
        seeds: Mapping[Rule, float],
        shapes: Shapes,
        jobs: int | None = None,
        earlier_uses: float = 0,
    ) -> None:
        self._pairs, self._weights, self._shapes, self._jobs = pairs, list(weights), shapes, jobs
        self._prior = {rule: (_SEED_COUNT + earlier_uses) * p for rule, p in seeds.items()}
        self._chance = _ChanceModel(pairs, self._prior if earlier_uses else {}, shapes)
        self._chance_of_pairs = self._chance.log_likelihoods(pairs)
        self.probabilities = dict(seeds)
        self._one_use = 0.0

    def rounds(self) -> Iterator[float]:
        """Run every round, and yield the objective before each."""
        for _ in range(self._shapes.proposing_rounds - 1):  # a sample is enough to find the common rules
            yield self.step(propose=True, stride=len(self._pairs) // _SAMPLE + 1)
        yield self.step(propose=True)
        for _ in range(self._shapes.settling_rounds):
            yield self.step(propose=False)

    def step(self, *, propose: bool, stride: int = 1) -> float:
        """One round over every `stride`th pair. Returns the objective, which only proposing can lower."""
        aligner = self._aligner(self.probabilities, propose=propose)
        # Until the rules have settled, a pair that looks like chance may only lack its rules.
        pairs, weights, by_chance = (
            self._pairs[::stride],
            self._weights[::stride],
            self._chance_of_pairs[::stride],
        )
        chance = (by_chance - (math.inf if propose else 0)).tolist()
        shards = [slice(start, start + _SHARD) for start in range(0, len(pairs), _SHARD)]
        results = ordered_map(
            lambda shard: aligner.expect(pairs[shard], weights[shard], chance[shard]),
            shards,
            self._jobs,
        )
        counts, likelihoods = defaultdict(float, self._prior), []
        for shard_likelihoods, expected, new_rules in results:
            likelihoods += shard_likelihoods
            for rule, count in zip([*self.probabilities, *new_rules], expected, strict=True):
                counts[rule] += count

        objective = float(np.dot(weights, np.logaddexp(likelihoods, by_chance)))
        objective += sum(count * math.log(self.probabilities[rule]) for rule, count in self._prior.items())
        typical_weight = min(1, float(np.median(self._weights or [1])))
        least = _RAREST_KEPT * typical_weight if propose else 1e-12
        kept = {rule: count for rule, count in counts.items() if count > least or rule in self._prior}
        total = sum(kept.values())
        self.probabilities = {rule: count / total for rule, count in kept.items()}
        self._one_use = typical_weight / max(total, 1e-300)
        return objective

    def log_odds(self, pairs: Sequence[Rule]) -> Floats:
        """The evidence that each pair is a transliteration rather than two unrelated strings."""
        # Most of one use is taken off each rule, so that a pair cannot vouch for itself.
        uses = {rule: p for rule, p in self.probabilities.items() if rule not in self._prior}
        doubted = {rule: max(p - self._one_use, p * _SHARE_OF_OWN_USE) for rule, p in uses.items()}
        aligner = self._aligner(self.probabilities | doubted, propose=False)

        def likelihoods(shard: Sequence[Rule]) -> list[float]:
            return aligner.expect(shard, [0.0] * len(shard), [0.0] * len(shard))[0]

        aligned = in_shards(likelihoods, pairs, self._jobs, _SHARD)
        return np.asarray(aligned - self._chance.log_likelihoods(pairs))

    def align(self, pairs: Sequence[Rule]) -> list[list[AlignedWord]]:
        """Each pair's best rule sequence, cut at the target's spaces; empty where there is none."""
        rules = list(self.probabilities)
        alignments = []
        for path in in_shards(
            self._aligner(self.probabilities, propose=False).best_paths, pairs, self._jobs, _SHARD
        ):
            words: list[list[Rule]] = [[]]
            for index in path:
                if index == _WORD_END:
                    words.append([])
                else:
                    words[-1].append(rules[index])
            alignments.append([tuple(word) for word in words if word])
        return alignments

    def _aligner(self, probabilities: Mapping[Rule, float], *, propose: bool) -> _kernel.Aligner:
        unlisted = self._shapes.unlisted() if propose else []
        weights = []
        for (source, target), probability in probabilities.items():
            read, written = len(source), len(target)
            floor = unlisted[read][written] if read < len(unlisted) and written < len(unlisted[read]) else 0
            weights.append(max(probability * math.exp(self._shapes.log_weight(read, written)), floor))
        return _kernel.Aligner(list(probabilities), weights, unlisted)


class _ChanceModel:
    """Source and target as independent letters, as common as in `pairs` and the `earlier` uses of rules."""

    def __init__(self, pairs: Sequence[Rule], earlier: Mapping[Rule, float], shapes: Shapes) -> None:
        self._costs = [_letter_costs(pairs, earlier, side) for side in (0, 1)]
        self._penalty = shapes.penalty

    def log_likelihoods(self, pairs: Sequence[Rule]) -> Floats:
        sources, targets = self._costs
        costs = [
            sum(map(sources.__getitem__, source))
            + sum(map(targets.__getitem__, target))
            # A true pair pays the length penalty too, about once for every few symbols.
            + self._penalty * len(source) / 4
            for source, target in pairs
        ]
        return np.asarray(_CHANCE_LOG_PRIOR - np.array(costs))


def _letter_costs(pairs: Sequence[Rule], earlier: Mapping[Rule, float], side: int) -> Mapping[str, float]:
    counts = defaultdict[str, float](float, Counter("".join([pair[side] for pair in pairs])))
    for rule, uses in earlier.items():
        for letter in rule[side]:
            counts[letter] += uses
    total = sum(counts.values()) + len(counts) + 30
    costs = defaultdict(lambda: math.log(total), {c: math.log(total / (n + 1)) for c, n in counts.items()})
    costs[SPACE] = 0.0
    return costs

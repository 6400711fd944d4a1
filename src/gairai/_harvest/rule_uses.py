"""How often a model's pairs use each edit rule, and which rules a harvest changed most."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from heapq import nsmallest
from typing import NamedTuple

from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.labels import Rule
from gairai._train.language import Language
from gairai._train.migration import statistics_of
from gairai._train.statistics import Statistics

_LEAST_CHANGE = 0.1
_IMAGINED_USES = 0.5
_EXAMPLES = 3


class RuleChange(NamedTuple):
    """The probability of a rule's target given its source, and its uses, before and after."""

    rule: Rule
    before: float
    after: float
    uses_before: int
    uses_after: int
    examples: list[tuple[str, str]]


class RuleUses:
    """`aligned` has the rules of each pair, a character of `code` for each. The `prior` is out of context."""

    def __init__(
        self, aligned: Mapping[tuple[str, str], str], code: Mapping[Rule, str], prior: Mapping[Rule, float]
    ) -> None:
        self.aligned, self._code, self._prior = aligned, code, prior
        characters = Counter("".join(aligned.values()))
        self.counts = Counter({rule: characters[each] for rule, each in code.items() if characters[each]})
        self.of_source, self._prior_of_source = Counter[str](), defaultdict[str, float](float)
        for (source, _), count in self.counts.items():
            self.of_source[source] += count
        for (source, _), probability in prior.items():
            self._prior_of_source[source] += probability

    @classmethod
    def of_model(cls, model: ModelFolder) -> "RuleUses":
        if data.STATISTICS in model:
            pairs = data.stored_pairs(model)
            statistics = Statistics.of_model(model, len(pairs))
        else:
            pairs, statistics = statistics_of(model, Language.of_model(model), None, lambda _: None)
        aligned = dict(zip((pair[:2] for pair in pairs), statistics.alignments, strict=True))
        return cls(aligned, statistics.code, statistics.probabilities)

    def probability(self, rule: Rule) -> float:
        """Of its target given its source. The prior stands for a source that no pair has."""
        if uses := self.of_source[rule[0]]:
            return self.counts[rule] / uses
        return self._prior.get(rule, 0.0) / (self._prior_of_source[rule[0]] or 1)

    def users(self, rule: Rule) -> list[tuple[str, str]]:
        character = self._code.get(rule)
        return [pair for pair, text in self.aligned.items() if character in text] if character else []


def changed_rules(before: RuleUses, after: RuleUses, most: int) -> list[RuleChange]:
    """The rules whose use changed by the greatest ratio, with examples, the new pairs first."""
    moved = {
        rule: _change(after.counts[rule], before.probability(rule) * after.of_source[rule[0]])
        for rule in sorted({*before.counts, *after.counts})
        # Where one rule grows, its rivals' shares fall though nothing was learned of them.
        if after.counts[rule] != before.counts[rule]
    }
    ranked = sorted((rule for rule in moved if moved[rule] > _LEAST_CHANGE), key=lambda rule: -moved[rule])
    return [
        RuleChange(
            rule,
            before.probability(rule),
            after.probability(rule),
            before.counts[rule],
            after.counts[rule],
            nsmallest(
                _EXAMPLES,
                after.users(rule) or before.users(rule),
                key=lambda pair: (pair in before.aligned, len(pair[0]), pair),
            ),
        )
        for rule in ranked[:most]
    ]


def _change(uses: float, expected: float) -> float:
    """The log ratio of a rule's uses to those expected at its old probability, less its standard error.

    So neither a common rule that hardly moved counts for much, nor a rare one that was used once more.
    """
    uses, expected = uses + _IMAGINED_USES, expected + _IMAGINED_USES
    return abs(math.log(uses / expected)) - math.sqrt(1 / uses + 1 / expected)

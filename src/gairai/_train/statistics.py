"""What training found in a model's pairs. The model keeps it, so that an update need not find it again."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.labels import SPACE, Rule
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.rule_code import FIRST_CHARACTER, RuleCode

_LEAST_PROBABILITY = 1e-30


@dataclass(frozen=True)
class Statistics:
    code: RuleCode[Rule]
    probabilities: Mapping[Rule, float]
    """Of each rule out of context, as EM left them."""
    alignments: list[str]
    """Of each stored pair, in `code`; empty where it did not align."""
    keys: Mapping[str, str]
    """The dictionary's key of each source that is not its own."""
    rarest: float
    """The log frequency of a word that no list has."""
    ngram_share: float
    """The share of the n-grams of Edits that pruning kept."""

    @classmethod
    def of(
        cls,
        examples: Sequence[Example],
        probabilities: Mapping[Rule, float],
        rarest: float,
        ngram_share: float,
    ) -> "Statistics":
        uses = Counter(chain.from_iterable(word for each in examples for word in each.words))
        code = RuleCode(rule for rule, _ in uses.most_common())  # the first characters take the fewest bytes
        alignments = [code.text(*each.words) for each in examples]
        return cls(code, probabilities, alignments, other_keys(examples), rarest, ngram_share)

    @classmethod
    def of_model(cls, model: ModelFolder, pairs: int) -> "Statistics":
        """Those of a model that stores so many `pairs`."""

        def is_sound(stored: Any) -> bool:
            rules = {(source + "", target + "") for source, target, p in stored["rules"] if 0 <= p <= 1}
            characters = set("".join(stored["alignments"])) - {SPACE}
            return (
                len(rules) == len(stored["rules"])
                and len(stored["alignments"]) == pairs
                and all(0 <= ord(each) - FIRST_CHARACTER < len(rules) for each in characters)
                and all(isinstance(key, str) for key in stored["keys"].values())
                and math.isfinite(stored["rarest"])
                and 0 <= stored["ngram share"] <= 1
            )

        stored = data.unpacked(model, data.STATISTICS, is_sound)
        rules = {(source, target): max(p, _LEAST_PROBABILITY) for source, target, p in stored["rules"]}
        rest = (stored[name] for name in ("alignments", "keys", "rarest", "ngram share"))
        return cls(RuleCode(rules), rules, *rest)

    def files(self) -> Files:
        rules = dict.fromkeys(chain(self.code, self.probabilities))
        stored = {
            "rules": [(*rule, float(f"{self.probabilities.get(rule, 0):.4g}")) for rule in rules],
            "alignments": self.alignments,
            "keys": self.keys,
            "rarest": round(self.rarest, 4),
            "ngram share": round(self.ngram_share, 6),
        }
        return {data.STATISTICS: data.packed(stored)}


def other_keys(examples: Sequence[Example]) -> dict[str, str]:
    return {each.pair.source: each.key for each in examples if each.key and each.key != each.pair.source}

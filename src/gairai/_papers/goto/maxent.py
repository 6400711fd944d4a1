"""Conditional maximum-entropy models as plain data, so that using one needs no numerical library."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from gairai._model.data import packed, unpacked


class Classifier(NamedTuple):
    """The outcomes that can occur, and for each a bias and a weight under every feature."""

    outcomes: list[str]
    bias: list[float]
    weights: dict[str, list[float]]

    def costs(self, features: Iterable[str]) -> dict[str, float]:
        """−ln P(outcome | features). A feature that training never met has no say."""
        rows = filter(None, map(self.weights.get, features))
        scores: list[float] = list(map(sum, zip(self.bias, *rows, strict=True)))
        total = math.log(sum(map(math.exp, scores)))
        return {outcome: total - score for outcome, score in zip(self.outcomes, scores, strict=True)}


@dataclass(frozen=True)
class Maxent:
    """A classifier for each condition. It equals one model whose every feature also tests the condition."""

    classifiers: Mapping[str, Classifier]

    def to_bytes(self) -> bytes:
        return packed(self.classifiers)

    @classmethod
    def from_bytes(cls, file: bytes, name: str = "a classifier") -> "Maxent":
        fields = unpacked({name: file}, name, lambda fields: all(map(_is_classifier, fields.values())))
        return cls({condition: Classifier(*each) for condition, each in fields.items()})


def _is_classifier(fields: Any) -> bool:
    outcomes, bias, weights = fields
    rows = bias, *weights.values()
    is_full = all(len(row) == len(outcomes) and math.isfinite(sum(row)) for row in rows)
    return is_full and set(map(type, outcomes)) == {str}

"""The one scorer: the evidence, in nats, that a source transliterates a target."""

import math
from collections.abc import Sequence
from enum import Enum
from operator import mul
from typing import Any

from gairai._decode.engine import FAST, ONE_BEST, require_kernel
from gairai._decode.forward import Forward
from gairai._decode.model import Model
from gairai._decode.native import NativeEngine
from gairai._mine.comparable import Comparable, comparable, solid, target_key
from gairai._mine.measures import Measurer, Measures
from gairai._mine.weights import WEIGHTS

IMPOSSIBLE = -math.inf

_ATTESTED = 5.0  # what a pair gains, from at least even odds, by being in the model's dictionary


class Against(Enum):
    """What a true pair has to be told from."""

    NEAR_MISSES = "near_misses"
    """The right target with a word added, dropped or swapped."""
    NEIGHBOURS = "neighbours"
    """The closest entries of a long list."""
    CHANCE = "chance"
    """Whatever other words are in the same sentence."""


class Scorer:
    """Gives log likelihood ratios, so a pair's log odds are its evidence plus the prior's.

    With `dictionary` off, attested pairs get no credit for it. Threads may share a scorer, and it pickles.
    """

    name = "default"

    def __init__(self, model: Model, against: Against, *, dictionary: bool = True) -> None:
        require_kernel("scoring and mining")
        self.model, self.against, self.dictionary = model, against, dictionary
        self.folder, self.script = model._folder, model._script
        self.engine = NativeEngine(self.folder)
        self.forward = Forward(self.engine, self.script, self.folder, {})
        beam = FAST if against is Against.CHANCE else ONE_BEST
        self.measurer = Measurer(self.folder, self.engine, self.forward, beam)

    def __getstate__(self) -> tuple[Any, ...]:
        return self.model, self.against, self.dictionary

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        type(self).__init__(self, *state[:2], dictionary=state[2])

    def evidence(self, pairs: Sequence[tuple[str, str]]) -> list[float]:
        """The evidence for each (source, target) as it was written."""
        reduced = [comparable(source, target, self.script) for source, target in pairs]
        weighed = iter(self.weigh([pair for pair in reduced if pair]))
        return [next(weighed) if pair else IMPOSSIBLE for pair in reduced]

    def weigh(self, pairs: Sequence[Comparable]) -> list[float]:
        weights = [WEIGHTS[self.against.value].get(name, 0.0) for name in Measures._fields]
        measured = self.measurer.measure(pairs)
        generated = (sum(map(mul, weights, measures)) if measures else IMPOSSIBLE for measures in measured)
        return [
            max(evidence, 0.0) + _ATTESTED if solid(key) in map(solid, self.attested(word)) else evidence
            for (word, key), evidence in zip(pairs, generated, strict=True)
        ]

    def attested(self, word: str) -> list[str]:
        """The keys of the targets that the model's dictionary lists for a word."""
        return [target_key(target) for target, _ in self.forward.attested(word)] if self.dictionary else []

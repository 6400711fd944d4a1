"""The one scorer: the evidence, in nats, that a source transliterates a target."""

import math
from collections.abc import Container, Iterable, Sequence
from enum import Enum
from operator import mul
from typing import Any

from gairai._decode.cascade import Cascade
from gairai._decode.confidence import ceilings, unborrowed_shares
from gairai._decode.engine import FAST, ONE_BEST, require_kernel
from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._errors import InputError
from gairai._mine.comparable import Comparable, comparable, solid, target_key
from gairai._mine.measures import Measurer, Measures
from gairai._mine.target_list import TargetList
from gairai._mine.weights import WEIGHTS
from gairai._model.labels import Scored
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.parts import Part

IMPOSSIBLE = -math.inf

_GUIDE_SHARE = 0.6
_ATTESTED = 5.0  # what a pair gains, from at least even odds, by being in the model's dictionary
_NATIVE = -3.0  # and what it loses if the model knows its source as a word that was never borrowed
# The weights are fitted on new sources. A known one seldom stands for a word that its entry lacks.
_UNLISTED = -1.5
# Beyond this the fit has no errors to learn from. Between two sure matches, their spans must decide.
_SURE = 12.0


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

    With `dictionary` off, what the model has been told of particular words does not count.
    Threads may share a scorer, and it pickles.
    """

    def __init__(self, model: Model, against: Against, *, dictionary: bool = True) -> None:
        require_kernel("scoring and mining")
        self.model, self.against, self.dictionary = model, against, dictionary
        self.folder, self.script = transliterator_of(model).folder, cascade_of(model).script
        if (method := self.folder.manifest.method) != DEFAULT_METHOD:
            raise InputError(f"a model of the method {method} cannot score or mine; use a default model")
        self.cascade = Cascade.of(self.folder, "native")
        self.engine = self.cascade.native
        beam = FAST if against is Against.CHANCE else ONE_BEST
        self.measurer = Measurer(self.cascade, beam)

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
        weighed = map(self._with_dictionary, pairs, generated) if self.dictionary else generated
        return [min(each, _SURE) for each in weighed] if self.against is Against.CHANCE else list(weighed)

    def _with_dictionary(self, pair: Comparable, evidence: float) -> float:
        if attested := self.attested(pair.word):
            if solid(pair.key) in map(solid, attested):
                return max(evidence, 0.0) + _ATTESTED
            return evidence + _UNLISTED * (self.against is Against.CHANCE)
        is_native = unborrowed_shares(self.cascade, [pair.word])[0] > 0
        return evidence + _NATIVE * is_native

    def target_list(self, keys: Iterable[str], *, compounds: bool = False) -> TargetList:
        """`keys` as an FST that is searched with this scorer's edits."""
        # Beside a sentence's few words all of the guide can go. A long list needs some, to steer the beam.
        share = 1.0 if self.against is Against.CHANCE else _GUIDE_SHARE
        guides = [(self.engine.acceptors[Part.GUIDE], -share * self.cascade.scales["edits"])]
        return TargetList(
            keys, self.cascade, self.engine.edits, guides, self.engine.sounds, compounds=compounds
        )

    def shortlist(
        self, word: str, cost: float, closest: Sequence[Scored], keys: Container[str]
    ) -> list[Scored]:
        """The `keys` that are worth weighing for a word of that `cost`, each with a rough evidence."""
        scale = self.cascade.scales["edits"]
        attested = [(key, math.inf) for key in self.attested(word) if key in keys]
        return [*attested, *((key, cost - channel / scale) for key, channel in closest)]

    def answers(self, words: Sequence[str]) -> dict[str, list[str]]:
        """The targets that the model itself offers for each word in the script."""
        sources = self.measurer.sources(words).items()
        return {word: [*self.attested(word), *(text for text, _ in each.guesses)] for word, each in sources}

    def attested(self, word: str) -> list[str]:
        """The keys of the targets that the model's dictionary lists for a word, but for its guesses."""
        targets = [target for target, _ in self.cascade.attested(word)] if self.dictionary else []
        limits = zip(targets, ceilings(self.cascade, word, targets), strict=True)
        return [target_key(target) for target, ceiling in limits if ceiling == 1]

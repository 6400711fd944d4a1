"""The reference engine: eager composition in OpenFst, pruned between stages. It uses none of the kernel.

Back-off arcs are plain epsilons here, so a path may take one where the kernel would not, and cost less.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pynini

from gairai._decode.composition import BREAKS, Parts, Stages, compose, inputs, outputs
from gairai._decode.engine import Beam, Channel
from gairai._grammar.algebra import any_character, delete, literal, star
from gairai._model.folder import Files
from gairai._model.labels import TAB, Scored

# Edits is pruned before any lexicon has spoken, so it needs more room than the kernel's search.
_EDITS_ROOM = 1.4
_SECOND_PASS_ROOM = 1.5
_STATES_PER_CANDIDATE = 100


@dataclass(frozen=True)
class Pruning:
    """How far, in nats, a path may trail the best after Edits and after the lexicon, and how many go on."""

    edits: float
    lexicon: float
    candidates: int

    @classmethod
    def like(cls, beam: Beam, stages: Stages) -> "Pruning":
        return cls(_EDITS_ROOM * beam.threshold / stages.passes, beam.margin + _SECOND_PASS_ROOM, beam.width)

    @property
    def states(self) -> int:
        return _STATES_PER_CANDIDATE * self.candidates


class OpenFstEngine:
    def __init__(self, files: Files) -> None:
        self.parts = Parts(files)

    def transduce(self, part: str, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        fst = self.parts[part]
        return _strings(inputs(fst, literal(text)) if inverse else outputs(literal(text), fst), n)

    def look_up(self, part: str, key: str) -> list[Scored]:
        if part not in self.parts.files or not self.parts.characters.issuperset(key):
            return []
        row = pynini.invert(delete(literal(key + TAB)) + self._anything)
        return _listed(inputs(row, self.parts[part]))

    def costs(self, part: str, texts: Sequence[str]) -> list[float]:
        found = (_strings(outputs(literal(text), self.parts[part]), 1) for text in texts)
        return [each[0][1] if each else math.inf for each in found]

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        return [_strings(self.spellings(each, beam), n) for each in romanized]

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        # Letters and phones are distinct labels, so the word itself picks its channel.
        stages, end = self.stages, literal(BREAKS[0])
        weights = stages.channels if stages.has_sounds else stages.edits
        rules = pynini.prune(outputs(literal(word) + end, stages.written) @ weights, weight=beam.threshold)
        return _strings(outputs(rules, stages.sources, self.parts["romanized.fst"] + delete(end)), n)

    def spellings(self, romanized: str, beam: Beam) -> pynini.Fst:
        """The lattice of a source's likelier targets."""
        stages, pruning = self.stages, Pruning.like(beam, self.stages)
        rules = outputs(literal(romanized), stages.breaks, stages.read)
        spelled = outputs(pynini.prune(rules @ stages.edits, weight=pruning.edits), stages.write)
        # Until the second pass has spoken, Edits stands in for it and counts twice.
        guessed = pynini.arcmap(spelled, map_type="power", power=stages.passes)
        words = compose(guessed, stages.spaces, stages.lexicon).project("input")
        words = best(words.prune(weight=pruning.lexicon, nstate=pruning.states), pruning.candidates)
        if stages.has_sounds:
            words = inputs(pynini.arcmap(words, map_type="rmweight"), spelled, stages.spaces, stages.lexicon)
            words = best(words, pruning.candidates)
            words = compose(words, stages.pronounce, stages.written, rules, stages.channels)
        return outputs(words.project("input"), stages.join)

    @cached_property
    def stages(self) -> Stages:
        return Stages(self.parts)

    @cached_property
    def _anything(self) -> pynini.Fst:
        return star(any_character(self.parts.characters))


def best(acceptor: pynini.Fst, n: int) -> pynini.Fst:
    """The `n` cheapest distinct strings."""
    return pynini.shortestpath(acceptor.rmepsilon(), nshortest=n, unique=True).rmepsilon()


def _strings(acceptor: pynini.Fst, n: int) -> list[Scored]:
    return _listed(best(acceptor, n))


def _listed(acceptor: pynini.Fst) -> list[Scored]:
    paths, strings = acceptor.paths(), []
    while not paths.done():
        strings.append(("".join(map(chr, filter(None, paths.olabels()))), float(paths.weight())))
        paths.next()
    return sorted(strings, key=lambda each: (each[1], each[0]))

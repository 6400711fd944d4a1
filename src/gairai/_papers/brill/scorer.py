"""Brill et al. 2001: a trained string-to-string edit distance, searched against the whole list."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from gairai import _kernel
from gairai._mine.comparable import Comparable, solid
from gairai._mine.target_list import TargetList
from gairai._papers.brill.edits import brill_edit_costs
from gairai._papers.rules import context_free, log_probability
from gairai._papers.scorer import PaperScorer


class Brill(PaperScorer):
    """The score is log P(source | target) for each letter of the source's reading."""

    def scores(self, pairs: Sequence[Comparable]) -> list[float]:
        read = ((self.readings(word), solid(key)) for word, key in pairs)
        return [
            log_probability(self._edits, readings, key) / min(map(len, readings), default=1)
            for readings, key in read
        ]

    def target_list(self, keys: Iterable[str], *, compounds: bool = False) -> TargetList:
        return TargetList(map(solid, keys), self.cascade, self._edits, compounds=compounds)

    @cached_property
    def _edits(self) -> _kernel.PairModel:
        return context_free(
            brill_edit_costs([(reading, solid(key)) for _, reading, key in self.training_pairs()])
        )

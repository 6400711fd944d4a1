"""Richardson et al. 2014: the product of phrase probabilities over the best segmentation of a pair."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from gairai import _kernel
from gairai._mine.comparable import Comparable, solid
from gairai._model.labels import Rule
from gairai._papers.rules import conditional_costs, context_free, log_probability
from gairai._papers.scorer import PaperScorer

LONGEST_PHRASE = 7  # in letters a side, as Moses has it


class Richardson(PaperScorer):
    """The score is the log of that product, with P(source phrase | target phrase) for each factor."""

    def scores(self, pairs: Sequence[Comparable]) -> list[float]:
        return [log_probability(self._table, self.readings(word), solid(key)) for word, key in pairs]

    @cached_property
    def _table(self) -> _kernel.PairModel:
        alignments = (self.alignment(reading, key) for _, reading, key in self.training_pairs())
        counts = Counter(phrase for alignment in alignments for phrase in phrase_pairs(alignment))
        return context_free(conditional_costs(counts, given=1))


def phrase_pairs(alignment: Sequence[Rule]) -> Iterator[Rule]:
    """Every run of aligned chunks that has letters on both sides and is short enough."""
    for first in range(len(alignment)):
        source = target = ""
        for read, written in alignment[first:]:
            source, target = source + read, target + solid(written)
            if max(len(source), len(target)) > LONGEST_PHRASE:
                break
            if source and target:
                yield source, target

"""Sounds: a pair n-gram from romanization to phones, after Knight and Graehl (1998)."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from gairai import _kernel
from gairai._model.labels import Rule
from gairai._train.alignment import AlignedWord, RuleEstimator, Shapes
from gairai._train.edits import Edits
from gairai._train.ngram import letter_ngram

Pronunciations = Mapping[str, Sequence[str]]

# Fewer words than this teach too few rules for the second opinion to be worth having.
FEWEST_WORDS = 500

_SHAPES = Shapes(longest_source=3, longest_target=2, penalty=1.5, proposing_rounds=4, settling_rounds=1)
_ORDER = 3
_PHONE_ORDER = 4


class SoundAlignments:
    """The alignment to phones of each (romanized, word) pair whose word has a pronunciation."""

    def __init__(self, pairs: Iterable[Rule], pronunciations: Pronunciations, jobs: int | None) -> None:
        known = sorted({pair for pair in pairs if pair[1] in pronunciations})
        spoken = [(source, pronunciations[word][0]) for source, word in known]
        estimator = RuleEstimator(spoken, [1.0] * len(spoken), {}, _SHAPES, jobs)
        for _ in estimator.rounds():
            pass
        self.pronunciations, self.prior = pronunciations, estimator.probabilities
        alignments = zip(known, estimator.align(spoken), strict=True)
        self.words: dict[Rule, AlignedWord] = {pair: words[0] for pair, words in alignments if words}


class Sounds:
    """The model of those of the aligned words that are among `pairs`."""

    def __init__(self, alignments: SoundAlignments, pairs: Iterable[Rule]) -> None:
        words = {alignments.words[pair]: 1.0 for pair in pairs if pair in alignments.words}
        self.pronunciations = alignments.pronunciations
        self.edits = Edits(words, alignments.prior, order=_ORDER)
        self.unscaled = _kernel.PairModel(_kernel.Acceptor(self.edits.acceptor(1)), self.edits.rules)
        spoken = {"".join(phones for _, phones in word): 1.0 for word in words}
        self.inventory = dict.fromkeys("".join(chain.from_iterable(self.pronunciations.values())), 1.0)
        # Dividing by the phones' own probability turns the joint model into a channel.
        self.phones = _kernel.Acceptor(letter_ngram(spoken, _PHONE_ORDER, self.inventory).arcs().to_bytes())

"""Kuo et al. 2006: syllable models over phonemes and over graphemes, combined.

The posterior odds over neighbouring spans are the miner's, which gives every scorer P(CW) and the rivals.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from gairai._decode.alternatives import logistic
from gairai._mine.comparable import Comparable, solid
from gairai._mine.tally import log_sum
from gairai._model.labels import SPACE, Rule
from gairai._model.parts import Part
from gairai._papers.rules import by_unit, conditional_costs, context_free, log_probability
from gairai._papers.scorer import PaperScorer

_MOST_PRONUNCIATIONS = 8
_NULL_SYLLABLE_COST = 6.0  # of a syllable or a symbol that nothing on the other side accounts for


class Opinions(NamedTuple):
    """log P(ES | CS) under each model, less the log probability of the target alone."""

    grapheme: float
    phoneme: float | None
    """None where the model has no pronunciation of the target."""


class Kuo(PaperScorer):
    """The score is the log of the mean of the two models' likelihood ratios."""

    def scores(self, pairs: Sequence[Comparable]) -> list[float]:
        opinions = ([each for each in self.opinions(pair) if each is not None] for pair in pairs)
        return [log_sum(each) - math.log(len(each)) for each in opinions]

    def disagreement(self, pair: Comparable) -> float:
        """How far apart the two models put the pair's probability. Active learning asks where that is far."""
        opinions = [each for each in self.opinions(pair) if each is not None]
        probabilities = [logistic(self.as_evidence(each)) for each in opinions]
        return max(probabilities) - min(probabilities)

    def opinions(self, pair: Comparable) -> Opinions:
        graphemes, phonemes = self._models
        readings = self.readings(pair.word)
        spoken = [phonemes.log_ratio(readings, phones) for phones in self._pronunciations(pair.key)]
        return Opinions(graphemes.log_ratio(readings, solid(pair.key)), max(spoken, default=None))

    def _pronunciations(self, key: str) -> list[str]:
        """A phrase's are those of its words in a row."""
        words = (self.engine.look_up(Part.PRONUNCIATIONS, word) for word in key.split(SPACE))
        spoken = ("".join(phones for phones, _ in each) for each in product(*words))
        return list(islice(spoken, _MOST_PRONUNCIATIONS))

    @cached_property
    def _models(self) -> tuple["_SyllableModel", "_SyllableModel"]:
        graphemes: Counter[Rule] = Counter()
        phonemes: Counter[Rule] = Counter()
        sound_rules = self.cascade.rules("sounds")
        for word, reading, key in self.training_pairs():
            syllables = self.units(word, reading)
            graphemes.update(
                (read, solid(text)) for read, text in by_unit(syllables, self.alignment(reading, key))
            )
            for phones in self._pronunciations(key)[:1]:
                if self.engine.sounds and (steps := self.engine.sounds[0].steps(reading, phones)):
                    phonemes.update(
                        by_unit(syllables, (sound_rules[label - 1] for label, _ in steps if label))
                    )
        return _SyllableModel(graphemes), _SyllableModel(phonemes)


class _SyllableModel:
    """p(es | cs) by relative frequency, and a unigram of the target's symbols for P(EW)."""

    def __init__(self, counts: Counter[Rule]) -> None:
        symbols: Counter[Rule] = Counter()
        for (_, written), count in counts.items():
            for symbol in written:
                symbols["", symbol] += count
        self._symbol_costs = conditional_costs(symbols, given=0)
        null = [*symbols, *((syllable, "") for syllable, _ in counts)]
        self._rules = context_free(
            dict.fromkeys(null, _NULL_SYLLABLE_COST) | conditional_costs(counts, given=0)
        )

    def log_ratio(self, readings: Sequence[str], symbols: str) -> float:
        alone = sum(self._symbol_costs.get(("", symbol), 0.0) for symbol in symbols)
        return log_probability(self._rules, readings, symbols) + alone

"""What the papers' scorers share: the model's training pairs, and a way from a score to evidence."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gairai._mine.comparable import Comparable, comparable
from gairai._mine.scorer import IMPOSSIBLE, Scorer
from gairai._mine.weights import WEIGHTS
from gairai._model.data import stored_pairs
from gairai._model.labels import Rule

_MOST_PAIRS = 30_000


class PaperScorer(Scorer, ABC):
    """Learns from the model's pairs when first used. Its evidence is a straight line in the paper's score."""

    @abstractmethod
    def scores(self, pairs: Sequence[Comparable]) -> list[float]:
        """The paper's own measure of each pair; higher is better."""

    def weigh(self, pairs: Sequence[Comparable]) -> list[float]:
        return list(map(self.as_evidence, self.scores(pairs)))

    def as_evidence(self, score: float) -> float:
        weights = WEIGHTS[type(self).__name__.lower()]
        return weights["bias"] + weights["score"] * score if math.isfinite(score) else IMPOSSIBLE

    def answers(self, words: Sequence[str]) -> dict[str, list[str]]:
        return {word: [] for word in words}

    def training_pairs(self) -> Iterator[tuple[str, str, str]]:
        """An even sample of the model's pairs: the word, the reading that fits best, and the target's key."""
        rows = stored_pairs(self.folder)
        for source, target, _ in rows[:: len(rows) // _MOST_PAIRS + 1]:
            if (pair := comparable(source, target, self.script)) and (readings := self.readings(pair.word)):
                costs = self.engine.edits.costs([(reading, pair.key) for reading in readings])
                if min(costs) < math.inf:
                    yield pair.word, readings[costs.index(min(costs))], pair.key

    def readings(self, word: str) -> list[str]:
        return [reading for reading, _ in self.script.readings(word)]

    def alignment(self, reading: str, key: str) -> list[Rule]:
        return [
            self.cascade.rules()[label - 1] for label, _ in self.engine.edits.steps(reading, key) if label
        ]

    def units(self, word: str, reading: str) -> list[str]:
        """A reading cut into morae or syllables: wherever a prefix of the word is read as a prefix of it."""
        prefixes = (text for end in range(1, len(word)) for text in self.readings(word[:end]))
        cuts = {0, len(reading), *(len(text) for text in prefixes if reading.startswith(text))}
        return [reading[start:end] for start, end in pairwise(sorted(cuts))]

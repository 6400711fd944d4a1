"""Two models that judge each other's pairs, so that no pair vouches for itself.

The sources are dealt into two folds. Each fold's judge learns from the trusted pairs and from what was
harvested in the other fold, and its dictionary has the trusted pairs alone.
"""

import math
import zlib
from collections.abc import Mapping, Sequence, Set
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

from gairai._decode.alternatives import total_cost
from gairai._decode.model import Model
from gairai._decode.script import Script
from gairai._harvest.training import Trainer
from gairai._harvest.trusted import Trusted
from gairai._harvest.verdicts import Key
from gairai._mine.comparable import Comparable, solid
from gairai._mine.scorer import IMPOSSIBLE, Against, Scorer
from gairai._model.folder import listing
from gairai._model.labels import fold as folded
from gairai._model.portable import CopiedFolder
from gairai._text.pairs import Pair
from gairai._train.dictionary import generated

FOLDS = 2

# Variant spellings of a word, and compounds that begin with it, then share its fold.
_CHARACTERS_DEALT = 3


class Check(NamedTuple):
    """How a model does on pairs that it has not learned from."""

    accuracy: float
    share: float
    """The mean probability of the right answer among its rivals, which is steadier than accuracy."""


def fold_of(source: str, script: Script) -> int:
    start = script.key_of(source)[:_CHARACTERS_DEALT]
    return zlib.crc32(start.encode(errors="surrogatepass")) % FOLDS


class Judge(Scorer):
    """A scorer that knows the `targets` of the trusted sources, and gives a `rejected` pair no chance."""

    def __init__(
        self, model: Model, against: Against, targets: Mapping[str, list[str]], rejected: Set[Key]
    ) -> None:
        super().__init__(model, against)
        self._targets, self._rejected = targets, rejected

    def __reduce__(self) -> tuple[Any, ...]:
        return Judge, (self.model, self.against, self._targets, self._rejected)

    def weigh(self, pairs: Sequence[Comparable]) -> list[float]:
        weighed = zip(pairs, super().weigh(pairs), strict=True)
        return [IMPOSSIBLE if (word, solid(key)) in self._rejected else each for (word, key), each in weighed]

    def attested(self, word: str) -> list[str]:
        return self._targets.get(word, [])

    def check(self, answers: Mapping[str, Set[str]], jobs: int) -> Check:
        right, shares = [], []
        for source, spellings in generated(self.cascade, list(answers), jobs).items():
            costs = [cost for text, cost in spellings if folded(text) in answers[source]]
            right.append(bool(costs) and folded(spellings[0][0]) in answers[source])
            shares.append(sum(math.exp(total_cost(spellings) - cost) for cost in costs))
        return Check(fmean(right), fmean(shares))


class Panel:
    """Trains judges, in memory."""

    def __init__(self, trainer: Trainer, against: Against, jobs: int) -> None:
        self._trainer, self._against, self._jobs = trainer, against, jobs

    def judges(self, trusted: Trusted, harvested: Sequence[Pair]) -> list[Judge]:
        """A judge for each fold, or one for all while nothing is harvested."""
        kept, harvested = trusted.kept, trusted.unchecked(harvested)
        dealt = partial(fold_of, script=self._trainer.language.script)
        return [
            self.judge(trusted, kept + [pair for pair in harvested if dealt(pair.source) != fold])
            for fold in range(FOLDS if harvested else 1)
        ]

    def judge(self, trusted: Trusted, pairs: Sequence[Pair]) -> Judge:
        start, files = self._trainer.start, self._trainer.draft(pairs)
        folder = CopiedFolder(start.path, listing(start.manifest, files), files)
        return Judge(Model(folder), self._against, trusted.targets, trusted.verdicts.rejected)

    def check(self, judges: Sequence[Judge], trusted: Trusted) -> Check | None:
        """The judges' mean on the held-out pairs, if there are any."""
        if not trusted.held_out:
            return None
        checks = [judge.check(trusted.held_out, self._jobs) for judge in judges]
        return Check(*map(fmean, zip(*checks, strict=True)))

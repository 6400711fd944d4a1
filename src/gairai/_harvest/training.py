"""Make models from a run's starting model and other pairs: by updating it if it is large, or else afresh."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from gairai._harvest.trusted import MOST_HELD_OUT, Trusted
from gairai._mine.shards import Report
from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.parts import Part
from gairai._text.pairs import Pair
from gairai._train.budget import Files
from gairai._train.estimates import Estimate
from gairai._train.guesses import pairs_of
from gairai._train.inheritance import inherit
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.pipeline import draft, estimate
from gairai._train.scales import Scales
from gairai._train.update import Base

# From this size on, holding pairs out changes too little to be worth aligning the rest again.
_LARGE = 10 * MOST_HELD_OUT

_IN_EVERY_DRAFT = (data.WORDS, Part.UNBORROWED_WORDS)
_IN_AN_UPDATED_DRAFT = (
    *(Part.NORMALIZE, Part.ROMANIZE, Part.ROMANIZED, Part.UNROMANIZE, Part.BORROWED, Part.UNBORROWED),
    *(Part.GUIDE, Part.LETTERS, Part.ACRONYMS, Part.SOUNDS, Part.SOUND_RULES, Part.PRONUNCIATIONS),
)


class Trainer:
    def __init__(self, start: ModelFolder, jobs: int) -> None:
        self.start, self.language, self._jobs = start, Language.of_model(start), jobs
        is_large = start.manifest.counts.get("pairs", 0) >= _LARGE and Part.KINDS in start
        self._base = Base(start, self.language, jobs) if is_large else None
        self.pairs = self._base.pairs() if self._base else pairs_of(start)

    def draft(self, pairs: Sequence[Pair]) -> Files:
        """Only the parts that generate and score. They keep the start's scales, so that rounds compare."""
        if self._base:
            return self._unchanged | self._base.draft(*self._difference(pairs))
        material, scales = replace(self._material, pairs=list(pairs)), Scales(self.start.manifest.scales)
        return draft(self.language, material, scales, self._jobs) | self._unchanged

    def model(self, trusted: Trusted, harvested: Sequence[Pair], report: Report) -> Estimate:
        """A whole model, in whose dictionary what a reviewer accepted is certain."""
        pairs = [*trusted.pairs, *harvested]
        added, removed = self._difference(pairs)
        added = sorted({*added, *trusted.accepted})
        if self._base and self._base.can_take(added):
            report("updating")
            return self._base.update(added, removed)
        return estimate(
            self.language,
            replace(self._material, pairs=pairs),
            weights=inherit(self.start, Material(added + removed), self.language).weights,
            added={self.language.script.key_of(pair.source) for pair in trusted.accepted},
            trusted=trusted.targets,
            jobs=self._jobs,
            report=report,
        )

    def _difference(self, pairs: Sequence[Pair]) -> tuple[list[Pair], list[Pair]]:
        """Those that the start lacks, and those of the start that are not among them."""
        ours, theirs = set(pairs), set(self.pairs)
        return sorted(ours - theirs), sorted(theirs - ours)

    @cached_property
    def _material(self) -> Material:
        return Material.of_model(self.start)

    @cached_property
    def _unchanged(self) -> Files:
        names = (*_IN_EVERY_DRAFT, *(_IN_AN_UPDATED_DRAFT if self._base else ()))
        return {name: bytes(self.start[name]) for name in names if name in self.start}

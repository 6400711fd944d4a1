"""Mine a run's stored inputs, taking each pair from the judge of its source's fold."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from gairai._harvest.inputs import SOURCES, TARGETS, stored_counts, stored_rows
from gairai._harvest.judges import Judge, fold_of
from gairai._harvest.run import Run, RunManifest
from gairai._mine.api import Job
from gairai._mine.inputs import Reader
from gairai._mine.queries import QueryMiner, Term, frequent_terms
from gairai._mine.shards import Report, sharded, tally_shards
from gairai._mine.tally import MinedPair, Tally
from gairai._mine.vocabulary import vocabulary_of
from gairai._parallel import Executor

IN_RUNNING_TEXT = ("parallel", "snippets")

_WORTH_KEEPING = 0.02  # a pair of less confidence is not worth a reviewer's time either
_DIGITS = 4


class Mining:
    def __init__(self, run: Run, manifest: RunManifest, executor: Executor) -> None:
        self._run, self._manifest, self._executor = run, manifest, executor

    def pairs(self, judges: Sequence[Judge], report: Report) -> list[MinedPair]:
        """All that the judges find, the most confident first."""
        found: list[MinedPair] = []
        for fold, judge in enumerate(judges):
            is_theirs = partial(_is_in_fold, judge, fold) if len(judges) > 1 else bool
            pairs = self._tally(judge, is_theirs, report).pairs()
            theirs = [pair for pair in pairs if pair.confidence >= _WORTH_KEEPING and is_theirs(pair.source)]
            found += self._uninflected(theirs, judge) if self._manifest.miner in IN_RUNNING_TEXT else theirs
        rounded = (replace(pair, confidence=round(pair.confidence, _DIGITS)) for pair in found)
        return sorted(rounded, key=lambda pair: (-pair.confidence, -pair.count, pair.source, pair.target))

    def _tally(self, judge: Judge, is_theirs: Callable[[str], bool], report: Report) -> Tally:
        miner = self._manifest.miner
        if miner == "queries":
            terms = [term for term in self._terms if is_theirs(term.source)]
            matcher = QueryMiner(judge, self._targets, compounds=self._manifest.settings.compounds)
            return tally_shards(matcher, sharded(terms), self._executor, report, len(terms))
        job = Job(judge, Reader(judge.model), self._executor, report)
        rows = stored_rows(self._run, self._manifest.inputs, miner)
        if miner == "candidates":
            return job.candidates([(row for row in rows if is_theirs(row[0]))])
        # A sentence has terms of both folds, so both judges read it.
        return job.parallel([rows]) if miner == "parallel" else job.snippets([(text for (text,) in rows)])

    def _uninflected(self, pairs: Iterable[MinedPair], judge: Judge) -> list[MinedPair]:
        """A sentence says "cells" where セル stands for "cell", and the model must not learn a silent s."""
        merged: dict[tuple[str, str], MinedPair] = {}
        endings = vocabulary_of(judge.folder).endings
        for pair in pairs:
            forms = [(pair.target, 0.0), *endings.bare_forms(pair.target)]
            if len(forms) > 1:
                evidence = judge.evidence([(pair.source, form) for form, _ in forms])
                weighed = [each - cost for each, (_, cost) in zip(evidence, forms, strict=True)]
                pair = replace(pair, target=forms[weighed.index(max(weighed))][0])
            key = pair.source, pair.target.lower()
            clearer = merged.get(key)
            merged[key] = replace(clearer, count=clearer.count + pair.count) if clearer else pair
        return list(merged.values())

    @cached_property
    def _terms(self) -> list[Term]:
        counts = stored_counts(self._run, self._manifest.inputs, SOURCES)
        return frequent_terms(counts, self._manifest.settings.min_count)

    @cached_property
    def _targets(self) -> dict[str, float]:
        return stored_counts(self._run, self._manifest.inputs, TARGETS).terms


def _is_in_fold(judge: Judge, fold: int, source: str) -> bool:
    return fold_of(source, judge.script) == fold

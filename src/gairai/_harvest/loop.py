"""The loop: mine with the judges, train new judges on what they found, and check those."""

import gc
from collections.abc import Sequence
from dataclasses import asdict, astuple

from gairai._harvest.judges import Judge, Panel
from gairai._harvest.mining import IN_RUNNING_TEXT, Mining
from gairai._harvest.origin import digest
from gairai._harvest.review.decisions import read_decisions
from gairai._harvest.rounds import HarvestRound, best_round, reason_to_stop
from gairai._harvest.run import Run, RunManifest
from gairai._harvest.strategies import to_learn
from gairai._harvest.training import Trainer
from gairai._harvest.trusted import Trusted
from gairai._harvest.verdicts import Verdicts, key_of
from gairai._mine.api import AGAINST
from gairai._mine.shards import Report, paced
from gairai._mine.tally import MinedPair
from gairai._model.folder import ModelFolder
from gairai._model.labels import SPACE
from gairai._parallel import Executor
from gairai._progress import prefixed
from gairai._text.pairs import Pair
from gairai._train.guesses import Guess


class Loop:
    """The rounds under one set of inputs, settings and decisions are a stage. A change opens a new one."""

    def __init__(
        self, run: Run, manifest: RunManifest, executor: Executor, jobs: int, report: Report
    ) -> None:
        self._run, self._manifest, self._report = run, manifest, report
        self._trainer = Trainer(ModelFolder(run.start, in_memory=True), jobs)
        self._script, decisions = self._trainer.language.script, read_decisions(run.path)
        self.trusted = Trusted(self._trainer.pairs, Verdicts(decisions, self._script), self._script)
        self._panel = Panel(self._trainer, AGAINST[manifest.miner], jobs)
        self._mining = Mining(run, manifest, executor)
        inputs = [each.digest for each in manifest.inputs]
        self._conditions = digest([inputs, asdict(manifest.settings), list(map(astuple, decisions))])

    def stage(self, rounds: int | None) -> list[HarvestRound]:
        """Go on to the end of the stage, or to so many `rounds` after its opening, and return its rounds."""
        conditions, stage = self._run.last_stage()
        judges: list[Judge] = []
        if conditions != self._conditions:
            found = self._run.found(best_round(stage).number) if stage else []
            opening, judges = self._add_round(stage[-1].number + 1 if stage else 0, found, None)
            stage = [opening]
        while len(stage) <= rounds if rounds else not reason_to_stop(stage):
            number, before = stage[-1].number + 1, self.harvested(self._run.found(stage[-1].number))
            report = prefixed(f"round {number}: ", self._report)
            report("mining")
            judges = judges or self._panel.judges(self.trusted, _guesses(before))
            found = self._mining.pairs(judges, paced(report))
            _release(judges)
            figures, judges = self._add_round(number, found, before)
            stage.append(figures)
        _release(judges)
        return stage

    def harvested(self, found: Sequence[MinedPair]) -> list[MinedPair]:
        """The pairs to learn from, beside the trusted ones."""
        settings, in_text = self._manifest.settings, self._manifest.miner in IN_RUNNING_TEXT
        new = [
            pair
            for pair in self.trusted.verdicts.undecided(found, one_target=False)
            # A phrase in running text repeats its words' pairs, and would vouch for them from the other fold.
            if not self.trusted.has_source(pair.source) and not (in_text and SPACE in pair.target)
        ]
        return to_learn(new, settings.learn_from, settings.min_confidence)

    def lexicon(self, number: int, least: float) -> list[MinedPair]:
        found = [pair for pair in self._run.found(number) if pair.confidence >= least]
        return self.trusted.verdicts.applied(found, one_target=self._manifest.miner == "queries")

    def write_model(self, number: int) -> None:
        """Train on that round's pairs and on every trusted pair, the held-out ones too."""
        trainer, harvested = self._trainer, _guesses(self.harvested(self._run.found(number)))
        result = trainer.model(
            self.trusted, harvested, prefixed(f"the model of round {number}: ", self._report)
        )
        start = trainer.start.manifest
        result.write(self._run.model, trainer.language, start.method, start.sources)

    def _add_round(
        self, number: int, found: Sequence[MinedPair], before: Sequence[MinedPair] | None
    ) -> tuple[HarvestRound, list[Judge]]:
        """Record a round, or with nothing `before` it an opening. Its judges mine the next."""
        pairs = self.harvested(found)
        self._report(f"round {number}: re-estimating from {len(pairs):,} harvested pairs")
        judges = self._panel.judges(self.trusted, _guesses(pairs))
        accuracy, share = self._panel.check(judges, self.trusted) or (None, None)
        now = {key_of(pair, self._script) for pair in pairs}
        then = now if before is None else {key_of(pair, self._script) for pair in before}
        figures = HarvestRound(
            number, before is None, len(now), len(now - then), len(then - now), accuracy, share
        )
        self._run.add_round(self._conditions, figures, found, pairs)
        return figures, judges


def _release(judges: list[Judge]) -> None:
    """Free their memory for the next model. A miner's caches hold them in cycles."""
    judges.clear()
    gc.collect()


def _guesses(pairs: Sequence[MinedPair]) -> list[Pair]:
    return [Guess(pair.source, pair.target, pair.confidence) for pair in pairs]

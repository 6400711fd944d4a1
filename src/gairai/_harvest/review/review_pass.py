"""One pass through a queue of pairs, in which each step is saved at once and can be taken back."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from gairai._harvest.review.decisions import Decision, correction, read_decisions, save_decisions, undo_step
from gairai._mine.tally import MinedPair


class Step(NamedTuple):
    position: int
    decisions: list[Decision]
    saved_as: str | None
    """None for a skip, which leaves no record."""


class ReviewPass:
    def __init__(self, run: Path, queue: Sequence[MinedPair]) -> None:
        self.queue = queue
        self.position = 0
        self.steps: list[Step] = []
        self._run = run

    @property
    def is_finished(self) -> bool:
        return self.position == len(self.queue)

    @property
    def pair(self) -> MinedPair:
        return self.queue[self.position]

    @property
    def decisions(self) -> list[Decision]:
        return [decision for step in self.steps for decision in step.decisions]

    def judge(self, *, accepted: bool) -> None:
        self._take([Decision(self.pair.source, self.pair.target, accepted)])

    def correct(self, target: str) -> None:
        self._take(correction(self.pair.source, self.pair.target, target))

    def skip(self) -> None:
        self._take([])

    def undo(self) -> None:
        if not self.steps:
            return
        if saved_as := self.steps[-1].saved_as:
            undo_step(self._run, saved_as)
        self.position = self.steps.pop().position

    def _take(self, decisions: list[Decision]) -> None:
        saved_as = save_decisions(self._run, decisions) if decisions else None
        self.steps.append(Step(self.position, decisions, saved_as))
        self.position += 1
        # A correction, or another reviewer, may have settled what comes next.
        decided = {(each.source, each.target) for each in read_decisions(self._run)}
        while not self.is_finished and (self.pair.source, self.pair.target) in decided:
            self.position += 1

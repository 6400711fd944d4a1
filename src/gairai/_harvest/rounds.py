"""A run's figures, and the decisions that rest on them: when to stop, and which round to keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

MOST_ROUNDS = 10

# Both are in the units of `share`. The check cannot tell smaller differences from chance.
_LEAST_GAIN = 0.002
_HARMLESS_LOSS = 0.01
_SETTLED = 0.99  # agreement with the round before
_STILL_GROWING = 1.05  # pairs, against the round before


@dataclass(frozen=True)
class HarvestRound:
    """One round. An `opening` round mines nothing: it measures where the run stands before it goes on.

    `pairs` is the number harvested, of which `added` are new since the round before; `dropped` have gone.
    `accuracy` and `share` are top-1 and the mean probability of the right answer on the held-out pairs.
    """

    number: int
    opening: bool
    pairs: int
    added: int
    dropped: int
    accuracy: float | None
    share: float | None

    @property
    def agreement(self) -> float:
        """Of the pairs in this round or the one before, the share that are in both."""
        return (self.pairs - self.added) / (self.pairs + self.dropped) if self.pairs + self.dropped else 1.0


@dataclass(frozen=True)
class Harvest:
    """A finished run. `run` is its folder, which also serves as a model: that of the round `best`.

    `held_out` is the number of trusted sources on which each round was checked.
    """

    run: Path
    rounds: list[HarvestRound]
    best: HarvestRound
    held_out: int
    stopped: str
    """Why it stopped."""
    lexicon: Path
    report: Path

    @property
    def basis(self) -> str:
        """What the choice of the best round rests on, in a sentence."""
        if self.held_out:
            return f"Each round was checked on {self.held_out:,} trusted sources that were held out."
        return (
            "With too few trusted pairs to hold any out, it kept the round that agreed best with the one "
            "before: that shows that the pairs are stable, not that they are right."
        )


def best_round(stage: Sequence[HarvestRound]) -> HarvestRound:
    """Of an opening round and those after it. Later pairs had better judges, so stand unless harmful."""
    opening, *harvested = stage
    if opening.share is None:
        return max(reversed(harvested), key=lambda each: each.agreement, default=opening)
    least = max(map(_share, stage)) - _HARMLESS_LOSS
    return next(each for each in reversed(stage) if _share(each) >= least)


def reason_to_stop(stage: Sequence[HarvestRound]) -> str:
    """Why the run should end with these rounds, or nothing if it should go on."""
    *earlier, last = stage
    if last.opening:
        return ""
    if last.agreement >= _SETTLED:
        return "the pairs had settled"
    if best_round(stage) != last:
        return "the rounds agreed less than before" if last.share is None else "the held-out pairs did worse"
    # The logs may be of a field that the trusted pairs know nothing of, so a flat check alone is no reason.
    is_flat = last.share is not None and last.share < max(map(_share, earlier)) + _LEAST_GAIN
    if is_flat and last.pairs < _STILL_GROWING * earlier[-1].pairs:
        return "neither the held-out pairs nor the harvest gained any more"
    return f"{MOST_ROUNDS} rounds had run" if len(earlier) >= MOST_ROUNDS else ""


def _share(each: HarvestRound) -> float:
    return each.share or 0.0

"""What decoding needs from an engine, and how hard it is asked to search."""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import Literal, NamedTuple, Protocol

from gairai._errors import MissingDependencyError
from gairai._model.labels import Scored

Channel = Literal["edits", "sounds"]
EngineName = Literal["native", "openfst"]


class Beam(NamedTuple):
    """How hard the native search looks. `open_` fields apply to words that no list has."""

    width: int
    open_width: int
    threshold: float
    open_threshold: float
    margin: float


FASTEST = Beam(8, 3, 3.5, 2.0, 1.0)
FAST = Beam(8, 4, 4.8, 2.8, 2.0)
ONE_BEST = Beam(52, 12, 8.3, 4.4, 5.0)
N_BEST = Beam(140, 30, 10.6, 6.4, 9.0)
LAST_RESORT = Beam(200, 40, 30.0, 30.0, 9.0)
_USUAL_WORDS = 400_000


def beam_for(n: int, *, fast: bool = False, words: int = 0) -> Beam:
    """A beam that leaves room for `n` answers, and for the rival prefixes of a list of so many `words`."""
    if words > _USUAL_WORDS and not fast:
        beam, factor = beam_for(n), min((words / _USUAL_WORDS) ** 0.5, 3)
        return beam._replace(width=int(beam.width * factor), open_width=int(beam.open_width * factor))
    if n <= 10:
        return (ONE_BEST if n > 1 else FASTEST) if fast else (N_BEST if n > 1 else ONE_BEST)
    extra = (n / 10) ** 0.5
    return Beam(N_BEST.width + 2 * n, N_BEST.open_width + n, *(cost + extra for cost in N_BEST[2:]))


def wider_than(beam: Beam) -> list[Beam]:
    """The beams to try in turn where `beam` finds nothing."""
    return [*(each for each in (FAST, ONE_BEST, N_BEST) if each.threshold > beam.threshold), LAST_RESORT]


class Engine(Protocol):
    """Runs a model's FSTs, named by their files. Every list of strings comes cheapest first."""

    def transduce(self, part: str, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        """The `n` best outputs of a stage of the grammar."""

    def look_up(self, part: str, key: str) -> list[Scored]:
        """The values of `key` in a table; none if the model lacks that table."""

    def costs(self, part: str, texts: Sequence[str]) -> list[float]:
        """What an acceptor charges for each text."""

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        """The `n` best distinct targets of each romanized source."""

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        """The `n` best distinct romanized sources of a word's letters, by Edits, or phones, by Sounds."""


def has_kernel() -> bool:
    return find_spec("gairai._kernel") is not None


def require_kernel(job: str) -> None:
    if not has_kernel():
        raise MissingDependencyError(f"{job} needs the kernel; install a C++17 compiler and reinstall gairai")

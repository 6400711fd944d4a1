"""What decoding needs from an engine, and how hard it is asked to search."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

from gairai._errors import MissingDependencyError
from gairai._model.acceptors import has_kernel as has_kernel
from gairai._model.labels import Scored
from gairai._model.parts import Part

Channel = Literal["edits", "sounds"]
EngineName = Literal["native", "openfst"]

RIVALS = 10
"""However few answers are asked for, their probabilities are shares of at least this many."""

# What a search returns. These are plain tuples, since the kernel makes very many.
DerivedWord = tuple[str, str, list[tuple[int, float]], float, int, bool]
"""Its romanized source and text, each rule's label and cost, Sounds' discount, its lexicon, if a prefix."""
DerivedEntry = tuple[str, str, str, float, str, list[DerivedWord]]
"""Its romanized source, text, mark and cost, a dictionary's comment, and the words that generate it."""
Derivation = tuple[str, str, float, list[float], list[DerivedEntry]]
"""The kind's mark, the tokens that Kinds read, their cost, the cost in each word n-gram, and the entries."""
Answer = tuple[str, float, float, str, int, Derivation | None]
"""Its text, its cost, its entries' cost, the mark of what read each symbol, and the number of entries."""
Found = tuple[list[Answer], float]
"""The answers, and the cost of the summed probability of those and of their rivals."""


class Beam(NamedTuple):
    """How hard the native search looks. `open_` fields apply to words that no list has."""

    width: int
    open_width: int
    threshold: float
    open_threshold: float
    margin: float


FAST = Beam(12, 3, 5.0, 3.4, 2.2)
ONE_BEST = Beam(52, 6, 7.8, 4.4, 4.4)
N_BEST = Beam(100, 16, 10.0, 6.6, 8.5)
# Kinds and Phrases lift some answers from further behind.
ONE_IN_CONTEXT = Beam(76, 12, 8.3, 5.1, 4.4)
N_IN_CONTEXT = Beam(400, 80, 13.0, 8.0, 10.0)
LAST_RESORT = Beam(200, 40, 30.0, 30.0, 9.0)
_USUAL_WORDS = 400_000


def beam_for(n: int, *, fast: bool = False, words: int = 0) -> Beam:
    """A beam that leaves room for `n` answers, and for the rival prefixes of a list of so many `words`."""
    if words > _USUAL_WORDS and not fast:
        beam, factor = beam_for(n), min((words / _USUAL_WORDS) ** 0.5, 3)
        return beam._replace(width=int(beam.width * factor), open_width=int(beam.open_width * factor))
    if n <= 10:
        return (ONE_BEST if n > 1 else FAST) if fast else (N_BEST if n > 1 else ONE_BEST)
    extra = (n / 10) ** 0.5
    return Beam(N_BEST.width + 2 * n, N_BEST.open_width + n, *(cost + extra for cost in N_BEST[2:]))


def wider_than(beam: Beam) -> list[Beam]:
    """The beams to try in turn where `beam` finds nothing."""
    return [*(each for each in (ONE_BEST, N_BEST) if each.threshold > beam.threshold), LAST_RESORT]


class Engine(Protocol):
    """Runs the parts of a cascade. Every list of strings comes cheapest first."""

    def transduce(self, part: Part, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        """The `n` best outputs of a stage of the grammar."""

    def look_up(self, part: Part, key: str) -> list[Scored]:
        """The values of `key` in a table; none if the model lacks that table."""

    def costs(self, part: Part, texts: Sequence[str]) -> list[float]:
        """What an acceptor charges for each text."""

    def search(self, items: Sequence[str], n: int, rivals: int, beam: Beam, derive: bool) -> list[Found]:
        """The `n` best answers to each item in marked pieces, and the total cost of the best `rivals`."""

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        """The `n` best distinct targets of each romanized source, by Edits and the lexicons alone."""

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        """The `n` best distinct romanized sources of a word's letters, by Edits, or phones, by Sounds."""


def require_kernel(job: str) -> None:
    if not has_kernel():
        raise MissingDependencyError(f"{job} needs the kernel; install a C++17 compiler and reinstall gairai")

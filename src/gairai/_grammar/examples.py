"""Check a grammar's examples, and say at which stage one goes wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gairai._errors import GrammarError
from gairai._grammar.apply import Snapshot, trace
from gairai._grammar.folder import Grammar
from gairai._grammar.notation import BOUNDARY, parse_text, quoted
from gairai._grammar.rules import EditRule, Status
from gairai._grammar.stages import BuiltGrammar
from gairai._grammar.table import Place, read_table

_COLUMNS = ("normalized", "romanized", "target")
_READINGS_TRIED = 20


@dataclass(frozen=True)
class Example:
    """An input and what must become of it. An empty field is not checked."""

    place: Place
    text: str
    normalized: str
    romanized: str
    target: str


@dataclass(frozen=True)
class Failure:
    """What went wrong, and for an example the text after each step of the stage at fault."""

    place: str
    stage: str
    problem: str
    steps: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.stage}: {self.problem}"


def read_examples(grammar: Grammar) -> Iterator[Example]:
    for path in grammar.example_tables:
        for record in read_table(path, ("input",), _COLUMNS):
            text, *expected = (parse_text(record, column) for column in ("input", *_COLUMNS))
            if not text or not any(expected):
                raise GrammarError(f"{record.place}: give an input and at least one of {', '.join(_COLUMNS)}")
            yield Example(record.place, text, *expected)


def check_example(built: BuiltGrammar, example: Example) -> Failure | None:
    """The failure of the first stage that does not do as the example says."""
    place, text = str(example.place), quoted(example.text)
    snapshots = list(trace(built, example.text, _READINGS_TRIED))
    for snapshot, expected in zip(snapshots, (example.normalized, example.romanized), strict=False):
        if not _gives(snapshot, expected):
            found = quoted(snapshot.readings[0].text) if snapshot.readings else "nothing"
            problem = f"{text} gives {found}" + (f", not {quoted(expected)}" if expected else "")
            return Failure(place, snapshot.stage, problem, snapshot.steps)
    if not example.target:
        return None
    letters = example.target.lower().replace(BOUNDARY, "")
    romanized = [reading.text for reading in snapshots[-1].readings]
    ends = [_furthest(built.grammar.edits, reading, letters) for reading in romanized]
    if any(end == (len(reading), len(letters)) for reading, end in zip(romanized, ends, strict=True)):
        return None
    best, (read, written) = romanized[0], ends[0]
    return Failure(
        place,
        "edits",
        f"no rules spell {quoted(best)} as {quoted(example.target)}; "
        f"at best they leave {quoted(best[read:])} for {quoted(letters[written:])}",
    )


def _gives(snapshot: Snapshot, expected: str) -> bool:
    """Whether `expected` is a cheapest reading, or there is a reading and nothing is expected."""
    best = [reading.text for reading in snapshot.readings if reading.cost == snapshot.readings[0].cost]
    return expected in best if expected else bool(best)


def _furthest(rules: Sequence[EditRule], romanized: str, letters: str) -> tuple[int, int]:
    """The lengths of the longest prefixes of the two strings that the rules align, most letters first."""
    reached = {(0, 0)}
    for start, symbol in enumerate(romanized):
        fitting = [rule for rule in rules if rule.fits(romanized, start)]
        edits = {(rule.source, rule.target) for rule in fitting}
        edits -= {(rule.source, rule.target) for rule in fitting if rule.status is Status.FORBIDDEN}
        if symbol == BOUNDARY:
            edits.add((BOUNDARY, ""))
        reached |= {
            (read + len(source), written + len(target))
            for read, written in reached
            for source, target in edits
            if read == start and letters.startswith(target, written)
        }
    return max(reached, key=lambda ends: ends[::-1])

"""A batch of pairs as a sheet to fill in, and the decisions in one that comes back."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from gairai._errors import InputError
from gairai._harvest.review import cells
from gairai._harvest.review.decisions import Decision, correction
from gairai._harvest.review.marks import mark_of, meanings
from gairai._mine.tally import MinedPair
from gairai._text.broken import Warn, refuse
from gairai._text.chunks import display_name
from gairai._text.options import ReadOptions
from gairai._text.output import Format, open_table
from gairai._text.tables import read_rows

SHEET_PAIRS = 200

_COLUMNS = ("source", "target", "verdict", "correction", "example", "confidence", "count", "id")
_NEEDED = ("source", "target", "verdict")
_FORMATS: dict[str, Format] = {".xlsx": "xlsx", ".csv": "csv", ".tsv": "tsv"}


class _Entry(NamedTuple):
    """The cells of a row that matter when it comes back."""

    source: str
    target: str
    verdict: str
    correction: str
    id: str


class _BadRowError(Exception):
    """The message is the cause and the remedy."""


def write_sheet(pairs: Iterable[MinedPair], path: Path) -> None:
    format = _FORMATS.get(path.suffix.lower())
    if format is None:
        raise InputError(f"{path}: not a kind of sheet; end the name with .xlsx, .csv or .tsv")
    with open_table(path, format, _COLUMNS) as table:
        for pair in pairs:
            source, target, example = (
                cells.to_cell(text, format) for text in (pair.source, pair.target, pair.example)
            )
            figures = round(pair.confidence, 2), pair.count
            identifier = cells.pair_id(pair.source, pair.target)
            table.write_rows([(source, target, None, None, example, *figures, identifier)])


def read_sheet(path: Path, options: ReadOptions, warn: Warn) -> list[Decision]:
    """Every decision in the sheet, or an error that names the first bad row."""
    name = display_name(path)
    entries = dict(_entries(path, options))
    meaning = meanings(entry.verdict for entry in entries.values())
    found: dict[tuple[str, str], tuple[int, Decision]] = {}
    for line, entry in entries.items():
        try:
            for decision in _decisions(entry, meaning):
                earlier_line, earlier = found.setdefault((decision.source, decision.target), (line, decision))
                if earlier != decision:
                    raise _BadRowError(f"line {earlier_line} says the opposite of this pair; clear one")
        except _BadRowError as error:
            raise InputError(f"{name}, line {line}: {error}. Nothing was imported") from None
    if meaning.get("x") and any(mark_of(entry.verdict) == "x" for entry in entries.values()):
        warn(f"{name}: x is read as a tick; if it means wrong, change it to n and import again")
    return [decision for _, decision in found.values()]


def _entries(path: Path, options: ReadOptions) -> Iterator[tuple[int, _Entry]]:
    """The rows under the header, by line. Columns are found by name, wherever they have been moved."""
    name, rows = display_name(path), read_rows(path, options, keep_quoted=True)
    for header in rows:
        titles = [cells.from_cell(cell).casefold() for cell in header.cells]
        if set(_NEEDED) <= set(titles):
            break
    else:
        raise InputError(f"{name}: no row names the columns {', '.join(_NEEDED)}; put the header back")
    if doubled := [field for field in _Entry._fields if titles.count(field) > 1]:
        refuse(name)(header.line, f"two columns are named {doubled[0]}; rename one")
    columns = [titles.index(field) if field in titles else None for field in _Entry._fields]
    for row in rows:
        if row.cells != header.cells:
            yield row.line, _Entry(*(cells.from_cell(row.cell(column)) for column in columns))


def _decisions(entry: _Entry, meaning: Mapping[str, bool | None]) -> list[Decision]:
    mark = mark_of(entry.verdict)
    if mark not in meaning:
        fault = "could be a tick or a cross" if mark == "x" else "is not a verdict"
        raise _BadRowError(f"{entry.verdict[:30]!r} {fault}; write y or n, or leave it empty")
    accepted = meaning[mark]
    if entry.correction:
        return correction(*_pair(entry), _typed(entry.correction, "correction"))
    if accepted is not None:
        return [Decision(*_pair(entry), accepted)]
    if entry.id:
        _pair(entry)  # a target that was typed over must not pass unnoticed
    return []


def _pair(entry: _Entry) -> tuple[str, str]:
    if not entry.id:
        return _typed(entry.source, "source"), _typed(entry.target, "target")
    pair = cells.pair_of(entry.id)
    if pair is None:
        raise _BadRowError("its id was changed; clear that cell to take the row as it stands")
    source, target = pair
    if not cells.still_shows(entry.source, source):
        raise _BadRowError(
            f"its id is that of {source!r}; sort all the columns together, or clear the id of a new pair"
        )
    if not cells.still_shows(entry.target, target):
        raise _BadRowError(f"its target was {target!r}; put that back, and the new one under correction")
    return pair


def _typed(cell: str, column: str) -> str:
    """Text that no id vouches for."""
    if not cell:
        raise _BadRowError(f"it has no {column}; fill it in")
    if "?" in cell or "\ufffd" in cell:
        raise _BadRowError(f"the {column} {cell!r} has lost characters; type it again, and save as .xlsx")
    if cells.looks_converted(cell):
        raise _BadRowError(
            f"a spreadsheet may have made the {column} {cell!r} out of other text; "
            "clear it, and review this pair in the terminal"
        )
    return cell

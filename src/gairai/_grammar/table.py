"""Read a rule table: a header row, then one record a row, with comments anywhere."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gairai._errors import GrammarError
from gairai._limits import RULE_COST
from gairai._text.broken import without_flags
from gairai._text.counts import is_number
from gairai._text.formulas import failed_formula
from gairai._text.headers import TOTAL
from gairai._text.rows import Row
from gairai._text.tables import read_rows

# A bare "#" is not a comment, so that a rule can rewrite it.
_COMMENT = re.compile(r"#+\s+\S|##")


@dataclass(frozen=True)
class Place:
    """A line of a file, for messages."""

    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.path}, line {self.line}"


NOWHERE = Place(Path(), 0)
"""The place of a rule that no table holds."""


@dataclass(frozen=True)
class Record:
    """A row of a table, with its cells under their column names."""

    place: Place
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "").strip(" ")

    def cost(self, default: float) -> float:
        """The cost in nats. A decimal comma, as many spreadsheets write it, is a decimal point."""
        try:
            cost = float(unicodedata.normalize("NFKC", self["cost"]).replace(",", ".") or default)
        except ValueError:
            cost = math.nan
        if not 0 <= cost <= RULE_COST:
            raise GrammarError(
                f"{self.place}: {self['cost']!r} is not a cost; write a number from 0 to {RULE_COST}"
            )
        return cost


def read_table(path: Path, required: Sequence[str], optional: Sequence[str] = ()) -> Iterator[Record]:
    """The records of a table whose header has the `required` columns. Any table may have `note`."""
    with without_flags("save the table by itself, as CSV or unquoted TSV in UTF-8"):
        rows = [row for row in read_rows(path) if row.filled_cells and not _COMMENT.match(row.cells[0])]
    if not rows:
        raise GrammarError(f"{path}: the table is empty; start it with the header {', '.join(required)}")
    first = rows.pop(0)
    header = [cell.strip().lower() for cell in first.cells]
    _check_header(header, required, [*optional, "note"], Place(path, first.line))
    if rows and _is_total(rows[-1]):
        raise GrammarError(
            f"{Place(path, rows[-1].line)}: this looks like a spreadsheet's total; "
            "delete it, or give it a note if it is a rule"
        )
    for row in rows:
        place = Place(path, row.line)
        if fault := failed_formula(row.cells):
            raise GrammarError(f"{place}: {fault}")
        for index, cell in enumerate(row.cells):
            if "\0" in cell:  # its label would be epsilon
                raise GrammarError(f"{place}: it holds a NUL character; remove it")
            if cell.strip() and not (index < len(header) and header[index]):
                raise GrammarError(
                    f"{place}: {cell!r} is under no column; remove a tab, or put remarks in a note column"
                )
        yield Record(place, dict(zip(header, row.cells, strict=False)))


def _is_total(row: Row) -> bool:
    label, *sums = row.filled_cells
    return bool(TOTAL.fullmatch(label)) and all(map(is_number, sums))


def _check_header(header: list[str], required: Sequence[str], optional: Sequence[str], place: Place) -> None:
    for name in required:
        if name not in header:
            raise GrammarError(
                f"{place}: the header has no column {name!r}; "
                f"start the table with a row of {', '.join(required)}, separated by tabs"
            )
    known = [*required, *optional]
    for name in filter(None, header):
        if name not in known:
            raise GrammarError(f"{place}: unknown column {name!r}; use {', '.join(known)}")
        if header.count(name) > 1:
            raise GrammarError(f"{place}: the column {name!r} appears twice; remove one")

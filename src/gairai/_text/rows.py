"""Split lines into rows of cells, with or without CSV's quoting."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gairai._limits import CSV_ROW_LINES, LINE_CHARACTERS
from gairai._text.broken import OnBroken
from gairai._text.formulas import unguard_formula
from gairai._text.lines import LineBlock


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The text in `column`, empty if the row ends before it."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled_cells(self) -> list[str]:
        return [text for cell in self.cells if (text := cell.strip())]


class RowBatch(NamedTuple):
    """The non-empty rows that arrived together."""

    rows: Iterable[Row]
    block: LineBlock | None = None
    """The same rows unsplit, where each is one unquoted line: a reader in a hurry may use these instead."""


def split_rows(block: LineBlock, delimiter: str | None, on_broken: OnBroken) -> Iterator[Row]:
    """One row a line, with no quoting. Spaces separate in runs, and None leaves lines whole."""
    for number, line in enumerate(block.lines, block.start):
        if number in block.faults:
            on_broken(number, block.faults[number])
        elif line and not line.isspace():
            yield Row(number, line.split() if delimiter == " " else line.split(delimiter or "\n"))


def csv_batches(
    blocks: Iterable[LineBlock], delimiter: str, on_broken: OnBroken, *, keep_broken: bool
) -> Iterator[RowBatch]:
    """Rows as RFC 4180 quotes them. A quotation mark that is never closed costs only its own line."""
    waiting = LineBlock(1, [], {})
    for block in blocks:
        start = block.start - len(waiting.lines)
        joined = LineBlock(start, waiting.lines + block.lines, waiting.faults | block.faults)
        rows, waiting = _csv_rows(joined, delimiter, on_broken, keep_broken=keep_broken, is_last=False)
        yield RowBatch(rows)
    yield RowBatch(_csv_rows(waiting, delimiter, on_broken, keep_broken=keep_broken, is_last=True)[0])


def _csv_rows(
    block: LineBlock, delimiter: str, on_broken: OnBroken, *, keep_broken: bool, is_last: bool
) -> tuple[list[Row], LineBlock]:
    """The complete rows of `block`, and the lines of a last row that is still open."""
    start, lines, faults = block
    rows = []
    index = 0
    while index < len(lines):
        number = start + index
        cells, length = _csv_row(lines, index, delimiter)
        if cells is None and not is_last and length == len(lines) - index + 1:
            break
        if cells is None:
            on_broken(number, 'its quotation marks do not pair up; write "" for one inside a quoted cell')
            length = 1
            if keep_broken:
                rows.append(Row(number, lines[index].split(delimiter)))
        elif faults and (faulty := faults.keys() & range(number, number + length)):
            on_broken(min(faulty), faults[min(faulty)])
        else:
            rows.append(Row(number, [unguard_formula(cell) if "'" in cell else cell for cell in cells]))
        index += length
    open_faults = {number: cause for number, cause in faults.items() if number >= start + index}
    return [row for row in rows if row.filled_cells], LineBlock(start + index, lines[index:], open_faults)


def _csv_row(lines: list[str], index: int, delimiter: str) -> tuple[list[str] | None, int]:
    """The cells of the row at `index`, None if malformed, and how many lines the parser asked for."""
    if '"' not in lines[index]:
        return lines[index].split(delimiter), 1

    import csv

    asked = 0

    def feed() -> Iterator[str]:
        nonlocal asked
        while asked < CSV_ROW_LINES:
            asked += 1
            if index + asked > len(lines):
                return
            yield lines[index + asked - 1] + "\n"

    csv.field_size_limit(max(csv.field_size_limit(), LINE_CHARACTERS))
    # RFC 4180 allows no space before a quoted cell, but people type one.
    is_spaced = f'{delimiter} "' in lines[index]
    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=is_spaced))
    except csv.Error:
        return None, asked
    return cells, asked

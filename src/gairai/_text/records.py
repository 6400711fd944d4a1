"""Turn a table's rows into weighted records, reporting each row that is not one."""

import re
from collections.abc import Iterable, Iterator, Sequence

from gairai._text.broken import BrokenLines
from gairai._text.counts import DOUBTFUL, decimal_mark, is_doubtful, parse_count
from gairai._text.headers import COUNT
from gairai._text.layouts import Layout
from gairai._text.rows import Row
from gairai._text.tables import SAMPLE_ROWS, Table

_QUOTED_CHARACTERS = 30
# No word holds these; they come of padding, terminal colours and stray quotation marks.
CONTROLS = "\0\t\n\x1b"
_CONTROL = re.compile(f"[{CONTROLS}]")


class RecordReader:
    """A record is the trimmed text of each side, and a count that is 1 if the row gives none."""

    def __init__(
        self, table: Table, sample: Sequence[Row], layout: Layout, sides: Sequence[str], broken: BrokenLines
    ) -> None:
        self._table = table
        self._layout = layout
        self._sides = sides
        self._broken = broken
        counts = (row.cell(layout.columns.get(COUNT)) for row in sample[:SAMPLE_ROWS])
        self._point = decimal_mark(counts)
        self.line = 0
        """That of the last record."""

    def records(self, rows: Iterable[Row]) -> Iterator[tuple[list[str], float]]:
        layout = self._layout
        text_columns = [layout.columns[side] for side in self._sides]
        count_column = layout.columns.get(COUNT)
        for row in layout.sound_rows(rows, self._table, self._broken):
            texts = [row.cell(column).strip() for column in text_columns]
            spelling = row.cell(count_column).strip()
            count = self._count(spelling, row.line)
            if fault := self._fault(row, texts):
                self._broken(row.line, fault)
            elif count is None:
                shown = spelling[:_QUOTED_CHARACTERS]
                self._broken(row.line, f"{shown!r} is not a count; write a number, 0 or more")
            else:
                self.line = row.line
                yield texts, count

    def _fault(self, row: Row, texts: list[str]) -> str | None:
        if len(row.cells) == 1 < len(texts):
            return "it has one column; put a tab between source and target, or pass --delimiter"
        if texts[0].startswith("```"):
            return "it is a Markdown fence; remove it"
        if not all(texts):
            return f"it has no {self._missing(texts)}; fill it in, or pass --columns"
        if control := _CONTROL.search("".join(texts)):
            return f"a cell holds the control character {control[0]!r}; remove it"
        return None

    def _missing(self, texts: list[str]) -> str:
        return self._sides[texts.index("")] if len(texts) > 1 else "text"

    def _count(self, spelling: str, line: int) -> float | None:
        if not spelling:
            return 1.0
        if is_doubtful(spelling, self._point, self._table.delimiter):
            self._broken.doubt(line, DOUBTFUL)
        return parse_count(spelling, self._point or ".")

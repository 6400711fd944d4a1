"""Aligned text in two columns of a table."""

from collections.abc import Iterator
from itertools import chain

from gairai._text.broken import BrokenLines
from gairai._text.headers import SOURCE, TARGET, IsSource
from gairai._text.layouts import find_layout
from gairai._text.options import ReadOptions
from gairai._text.parallel.segments import Unit
from gairai._text.tables import Table


def column_units(
    table: Table, name: str, options: ReadOptions, broken: BrokenLines, is_source: IsSource
) -> Iterator[Unit]:
    sample = table.take_sample()
    layout = find_layout(sample, (SOURCE, TARGET), name, options, broken, is_source)
    for row in layout.sound_rows(chain(sample, table.rows()), table, broken):
        if len(row.cells) == 1:
            broken(row.line, "it has one column; put a tab between the two texts, or pass --delimiter")
        else:
            yield Unit(row.line, {side: row.cell(layout.columns[side]) for side in (SOURCE, TARGET)})

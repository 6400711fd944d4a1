"""Aligned text in two columns of a table."""

from collections.abc import Iterator
from itertools import chain

from gairai._text.broken import OnBroken
from gairai._text.headers import SOURCE, TARGET, IsSource
from gairai._text.layouts import find_layout
from gairai._text.options import ReadOptions
from gairai._text.parallel.segments import Unit
from gairai._text.tables import Table


def column_units(
    table: Table, name: str, options: ReadOptions, on_broken: OnBroken, is_source: IsSource
) -> Iterator[Unit]:
    sample = table.take_sample()
    layout = find_layout(sample, (SOURCE, TARGET), name, options, on_broken, is_source)
    for row in filter(layout.is_data, chain(sample, table.rows())):
        if len(row.cells) == 1:
            on_broken(row.line, "it has one column; put a tab between the two texts, or pass --delimiter")
        elif layout.width is not None and "".join(row.cells[layout.width :]).strip():
            on_broken(row.line, "it has more cells than the other rows; remove them, or pass --columns")
        else:
            yield Unit(row.line, {side: row.cell(layout.columns[side]) for side in (SOURCE, TARGET)})

"""Read the items to decode, from plain text or from a table's source column."""

from collections.abc import Callable, Iterator
from itertools import chain

from gairai._text.broken import BrokenLines, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name
from gairai._text.delimiters import item_list_delimiter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.tables import Table, read_table

BATCH_ITEMS = 512


def read_item_batches(
    path: StrPath,
    options: ReadOptions = DETECT,
    *,
    is_source: Callable[[str], bool] | None = None,
    warn: Warn = warn_on_stderr,
) -> Iterator[list[str]]:
    """The items in order and untrimmed, in non-empty batches of whatever has arrived.

    Every line of plain text is an item, even if it is blank, overlong (cut to the limit) or undecodable
    (with U+FFFD, and a warning). A table gives an item for each row that has any text.
    """
    name = display_name(path)
    broken = BrokenLines(name)
    table = read_table(
        path, options, broken, find_delimiter=item_list_delimiter, wait_for=1, keep_broken=True
    )
    if table.delimiter is None and not table.is_workbook:
        arrivals = _whole_lines(table, has_header=bool(options.header))
    else:
        arrivals = _source_cells(table, name, options, broken, is_source)
    for items in arrivals:
        for start in range(0, len(items), BATCH_ITEMS):
            yield items[start : start + BATCH_ITEMS]
    broken.report(warn, "flagged")


def _whole_lines(table: Table, *, has_header: bool) -> Iterator[list[str]]:
    for batch in table.batches:
        assert batch.block is not None
        start, lines, _ = batch.block
        yield lines[1:] if has_header and start == 1 else lines


def _source_cells(
    table: Table,
    name: str,
    options: ReadOptions,
    broken: BrokenLines,
    is_source: Callable[[str], bool] | None,
) -> Iterator[list[str]]:
    from gairai._text.formulas import failed_formula
    from gairai._text.headers import SOURCE
    from gairai._text.layouts import find_layout, has_non_latin_letter

    sample = table.take_sample(at_least=1)
    layout = find_layout(sample, (SOURCE,), name, options, broken, is_source or has_non_latin_letter)
    column = layout.columns[SOURCE]
    for rows in chain([sample], (batch.rows for batch in table.batches)):
        items = {row.line: row.cell(column) for row in rows if layout.is_data(row)}
        for line, item in items.items():
            if fault := failed_formula([item]):
                broken(line, fault)
        yield list(items.values())

"""The rows of a table, whether it is TSV, CSV or a workbook."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from gairai._errors import InputError
from gairai._text.broken import OnBroken, refuse
from gairai._text.chunks import StrPath, display_name, format_suffix, read_chunks
from gairai._text.delimiters import (
    declared_delimiter,
    is_quoted_throughout,
    stated_delimiter,
    table_delimiter,
)
from gairai._text.lines import LineBlock, line_blocks
from gairai._text.options import DETECT, ReadOptions
from gairai._text.rows import Row, RowBatch, csv_batches, split_rows

__all__ = ["SAMPLE_ROWS", "Row", "Table", "read_rows", "read_table"]

# How many rows are looked at to judge a table's delimiter and columns.
SAMPLE_ROWS = 200

_ZIP_SIGNATURE = b"PK\x03\x04"


class Table(NamedTuple):
    batches: Iterator[RowBatch]
    delimiter: str | None
    is_workbook: bool = False

    def take_sample(self, at_least: int = SAMPLE_ROWS) -> list[Row]:
        """Consume whole batches until they have given `at_least` rows."""
        rows: list[Row] = []
        while len(rows) < at_least and (batch := next(self.batches, None)):
            rows += batch.rows
        return rows

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(batch.rows for batch in self.batches)


def read_rows(path: StrPath, options: ReadOptions = DETECT, *, keep_quoted: bool = False) -> Iterator[Row]:
    """Every non-empty row, header included, with its cells as they stand. A broken line is an error."""
    yield from read_table(path, options, refuse(display_name(path)), keep_quoted=keep_quoted).rows()


def read_table(
    path: StrPath,
    options: ReadOptions,
    on_broken: OnBroken,
    *,
    find_delimiter: Callable[[Sequence[str], str], str | None] = table_delimiter,
    wait_for: int = SAMPLE_ROWS,
    keep_broken: bool = False,
    keep_quoted: bool = False,
) -> Table:
    """Open `path` and judge its format, waiting on a pipe for at most `wait_for` lines.

    A broken line is told to `on_broken`. With `keep_broken` it still gives a row, of what could be read.
    With `keep_quoted`, TSV that is all in quotation marks is given as it stands, and not refused.
    """
    name = display_name(path)
    chunks = read_chunks(path)
    head = next(chunks)
    chunks = chain([head], chunks)
    if head.startswith(_ZIP_SIGNATURE):
        from gairai._text.xlsx_input import workbook_batches

        return Table(workbook_batches(chunks, name, options.sheet), None, is_workbook=True)

    blocks = line_blocks(chunks, name, options)
    first_blocks, sample = _first_lines(blocks, wait_for)
    suffix = format_suffix(path)
    delimiter = declared_delimiter(first_blocks[0].lines[0]) if sample else None
    if delimiter:
        first_blocks[0].lines[0] = ""
    if options.delimiter:
        delimiter = stated_delimiter(options.delimiter)
    delimiter = delimiter or find_delimiter(sample, suffix)

    blocks = chain(first_blocks, blocks)
    if keep_broken:
        blocks = _forgiven(blocks, on_broken)
    if delimiter not in (None, " ") and (delimiter != "\t" or suffix == ".csv"):
        return Table(csv_batches(blocks, delimiter, on_broken, keep_broken=keep_broken), delimiter)
    if (
        delimiter == "\t"
        and not (options.delimiter or keep_broken or keep_quoted)
        and is_quoted_throughout(sample)
    ):
        raise InputError(
            f"{name}: all of its text is in quotation marks, which are ordinary characters in TSV; "
            "name the file .csv to drop them, or pass --delimiter tab to keep them"
        )
    return Table((RowBatch(split_rows(block, delimiter, on_broken), block) for block in blocks), delimiter)


def _forgiven(blocks: Iterator[LineBlock], on_broken: OnBroken) -> Iterator[LineBlock]:
    for block in blocks:
        for number, cause in block.faults.items():
            on_broken(number, cause)
        yield block._replace(faults={})


def _first_lines(blocks: Iterator[LineBlock], wait_for: int) -> tuple[list[LineBlock], list[str]]:
    """The blocks consumed, and a sample of their non-blank lines."""
    taken = []
    sample: list[str] = []
    for block in blocks:
        taken.append(block)
        sample += filter(str.strip, block.lines)
        if block.start + len(block.lines) > wait_for:
            break
    return taken, sample[:SAMPLE_ROWS]

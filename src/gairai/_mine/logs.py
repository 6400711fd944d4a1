"""Stream the queries of a log: one a line, or a column of a table, with counts or without."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, dropwhile

from gairai._mine.counting import Query
from gairai._text.broken import BrokenLines, Warn
from gairai._text.chunks import StrPath, display_name
from gairai._text.delimiters import word_list_delimiter
from gairai._text.headers import COUNT, SOURCE, TARGET, IsSource, role_of
from gairai._text.layouts import find_layout
from gairai._text.options import ReadOptions
from gairai._text.records import RecordReader
from gairai._text.tables import Row, Table, read_table

# A log has one side. It is read as a word list is, whose text is the target.
_SIDES = (TARGET,)


@dataclass
class Bookmark:
    """The last query that was read of a log. Its line may have been only half written at the time."""

    line: int = 0
    query: str = ""
    count: float = 0


def read_queries(
    path: StrPath, options: ReadOptions, is_other_side: IsSource, warn: Warn, bookmark: Bookmark | None = None
) -> Iterator[Query]:
    """Where several columns hold text, the queries are in the one that is not of the other side.

    Reading starts at the line of the `bookmark`, and moves it along.
    """
    name = display_name(path)
    broken = BrokenLines(name)
    if options.columns:
        roles = (TARGET if role_of(role) == SOURCE else role for role in options.columns)
        options = options._replace(columns=tuple(roles))
    table = read_table(path, options, broken, find_delimiter=word_list_delimiter)
    sample = table.take_sample()
    layout = find_layout(sample, _SIDES, name, options, broken, is_other_side)
    if not layout.header and not options.columns and any(len(row.cells) > 2 for row in sample):
        layout.columns.pop(COUNT, None)  # a number in a raw log is likelier to be a user or a time
    reader, bookmark = RecordReader(table, sample, layout, _SIDES, broken), bookmark or Bookmark()
    for (query,), count in reader.records(_rows_from(bookmark.line, sample, table)):
        bookmark.line, bookmark.query, bookmark.count = reader.line, query, count
        yield query, count
    if not bookmark.line:
        raise broken.nothing_usable("queries")
    broken.report(warn)


def _rows_from(line: int, sample: Sequence[Row], table: Table) -> Iterator[Row]:
    """The blocks of lines before `line` are not even split into cells."""
    batches = (rows for rows, block in table.batches if not block or block.start + len(block.lines) > line)
    return dropwhile(lambda row: row.line < line, chain(sample, chain.from_iterable(batches)))

"""Stream the queries of a log: one a line, or a column of a table, with counts or without."""

from collections.abc import Iterator
from itertools import chain

from gairai._mine.counting import Query
from gairai._text.broken import BrokenLines, Warn
from gairai._text.chunks import StrPath, display_name
from gairai._text.delimiters import word_list_delimiter
from gairai._text.headers import COUNT, SOURCE, TARGET, IsSource, role_of
from gairai._text.layouts import find_layout
from gairai._text.options import ReadOptions
from gairai._text.records import RecordReader
from gairai._text.tables import read_table

# A log has one side. It is read as a word list is, whose text is the target.
_SIDES = (TARGET,)


def read_queries(path: StrPath, options: ReadOptions, is_other_side: IsSource, warn: Warn) -> Iterator[Query]:
    """Where several columns hold text, the queries are in the one that is not of the other side."""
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
    reader, is_empty = RecordReader(table, sample, layout, _SIDES, broken), True
    for (query,), count in reader.records(chain(sample, table.rows())):
        is_empty = False
        yield query, count
    if is_empty:
        raise broken.nothing_usable("queries")
    broken.report(warn)

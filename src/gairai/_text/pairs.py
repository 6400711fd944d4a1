"""Read a file of pairs: source, target and an optional count."""

from itertools import chain
from typing import NamedTuple

from gairai._text.broken import BrokenLines, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name
from gairai._text.headers import SOURCE, TARGET, IsSource
from gairai._text.layouts import find_layout, has_non_latin_letter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.records import RecordReader
from gairai._text.tables import read_table

_SIDES = (SOURCE, TARGET)


class Pair(NamedTuple):
    source: str
    target: str
    weight: float = 1.0


def read_pairs(
    path: StrPath,
    options: ReadOptions = DETECT,
    *,
    is_source: IsSource | None = None,
    warn: Warn = warn_on_stderr,
) -> list[Pair]:
    """The pairs in file order, trimmed but otherwise as written. Each skipped row is told to `warn`.

    `is_source` says whether a cell is in the source script; by default, whether it has non-Latin letters.
    """
    is_source = is_source or has_non_latin_letter
    name = display_name(path)
    broken = BrokenLines(name)
    table = read_table(path, options, broken)
    sample = table.take_sample()
    layout = find_layout(sample, _SIDES, name, options, broken, is_source)
    reader = RecordReader(table, sample, layout, _SIDES, broken)

    pairs = []
    for (source, target), weight in reader.records(chain(sample, table.rows())):
        # Files that were joined may differ in the order of their columns.
        is_reversed = not layout.is_stated and not is_source(source) and is_source(target)
        pairs.append(Pair(target, source, weight) if is_reversed else Pair(source, target, weight))
    if not pairs:
        raise broken.nothing_usable("pairs")
    broken.report(warn)
    return pairs

"""Read a word list: a word and an optional count on each row."""

import math
import re
from collections.abc import Iterable

from gairai._text.broken import BrokenLines, OnBroken, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name
from gairai._text.delimiters import word_list_delimiter
from gairai._text.headers import COUNT, MAX_TITLE_ROWS, TARGET, TOTAL
from gairai._text.layouts import Layout, find_layout
from gairai._text.lines import LineBlock
from gairai._text.options import DETECT, ReadOptions, or_western
from gairai._text.records import CONTROLS, RecordReader
from gairai._text.rows import Row
from gairai._text.tables import read_table

_SIDES = (TARGET,)
_FEWEST_TO_JUDGE = 3
_TRIMMED_WORD = rf"(?!\s|```|#|Err:)[^{CONTROLS}]++(?<!\s)"
_COUNTED_LINES = re.compile(rf"(?:{_TRIMMED_WORD}\t[0-9]{{1,15}}+\n)++")
_BARE_LINES = re.compile(rf"(?:{_TRIMMED_WORD}\n)++")


def read_words(
    path: StrPath, options: ReadOptions = DETECT, *, warn: Warn = warn_on_stderr
) -> dict[str, float]:
    """Each entry's total count, in file order. Case is kept, and an entry may hold spaces."""
    name = display_name(path)
    broken = BrokenLines(name)
    table = read_table(path, or_western(options), broken, find_delimiter=word_list_delimiter)
    sample = table.take_sample()
    layout = find_layout(sample, _SIDES, name, options, broken)
    sample = _without_title(sample, layout, broken)
    reader = RecordReader(table, sample, layout, _SIDES, broken)
    is_plain = table.delimiter == "\t" and layout.columns == {TARGET: 0, COUNT: 1}

    counts: dict[str, float] = {}
    _add(counts, ((word, count) for (word,), count in reader.records(sample)))
    for batch in table.batches:
        entries = _tidy_entries(batch.block) if is_plain and batch.block else None
        _add(counts, entries or ((word, count) for (word,), count in reader.records(batch.rows)))
    if not counts:
        raise broken.nothing_usable("words")
    broken.report(warn)
    if total := _total(counts):
        del counts[total]
        warn(f"{name}: the last row, {total!r}, is skipped, as its count is the sum of the others")
    return counts


def _without_title(rows: list[Row], layout: Layout, on_broken: OnBroken) -> list[Row]:
    """In a list where every other row has a count, first rows that have none are no entries."""
    is_counted = [bool(row.cell(layout.columns.get(COUNT)).strip()) for row in rows]
    height = is_counted.count(False)
    if (
        layout.header
        or any(is_counted[:height])
        or height > min(MAX_TITLE_ROWS, len(rows) - _FEWEST_TO_JUDGE)
    ):
        return rows
    for row in rows[:height]:
        on_broken(row.line, "it looks like a title, as it alone has no count; if it is a word, give it one")
    return rows[height:]


def _total(counts: dict[str, float]) -> str | None:
    """The last entry, if a spreadsheet summed the others there. It would take half of all the weight."""
    last = next(reversed(counts))
    is_named_so = len(counts) > _FEWEST_TO_JUDGE and TOTAL.fullmatch(last)
    return last if is_named_so and math.isclose(2 * counts[last], sum(counts.values())) else None


def _add(counts: dict[str, float], entries: Iterable[tuple[str, float]]) -> None:
    for word, count in entries:
        if word in counts:
            counts[word] += count
        else:
            counts[word] = count


def _tidy_entries(block: LineBlock) -> Iterable[tuple[str, float]] | None:
    """Split a block that needs no trimming or reporting all at once, several times faster than by rows."""
    if block.faults:
        return None
    text = "\n".join(block.lines) + "\n"
    if _COUNTED_LINES.fullmatch(text):
        cells = "\t".join(block.lines).split("\t")
        return zip(cells[::2], map(float, cells[1::2]), strict=True)
    if _BARE_LINES.fullmatch(text):
        return ((word, 1.0) for word in block.lines)
    return None

"""Read the entries of a mined lexicon, or of any file of pairs."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from itertools import chain
from os import PathLike

from gairai._limits import ITEM_CHARACTERS
from gairai._mine.tally import MinedPair
from gairai._text.broken import BrokenLines, OnBroken, Warn, warn_on_stderr
from gairai._text.cells import well_formed
from gairai._text.chunks import Previewed, display_name, format_suffix
from gairai._text.counts import DOUBTFUL, decimal_mark, is_doubtful, is_number, parse_count
from gairai._text.headers import COUNT, SOURCE, TARGET
from gairai._text.inputs import File
from gairai._text.layouts import Layout, find_layout, has_non_latin_letter
from gairai._text.lines import read_lines
from gairai._text.options import ReadOptions
from gairai._text.rows import Row
from gairai._text.tables import read_table

_CONFIDENCE_NAMES = ("confidence", "probability")
_QUOTED_CHARACTERS = 30
_CONTROL = re.compile(r"[\0-\x1f\x7f]")
_FIRST_OBJECT = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"')

COLUMNS = tuple(field.name for field in fields(MinedPair))

Entries = File | Iterable[File | MinedPair]
"""A file, several files, or the entries themselves."""

_Cells = tuple[int, Sequence[str | None], str]
"""A line's number, the text of each field that the file has, and the file's decimal mark."""


def given_entries(given: Entries, options: ReadOptions, warn: Warn = warn_on_stderr) -> Iterator[MinedPair]:
    for item in [given] if isinstance(given, str | PathLike) else given:
        if isinstance(item, str | PathLike):
            yield from read_entries(item, options, warn)
        else:
            yield item


def read_entries(path: File, options: ReadOptions, warn: Warn = warn_on_stderr) -> Iterator[MinedPair]:
    """A file with a header alone is a miner's way of saying that it found nothing, and is no error."""
    broken, path = BrokenLines(display_name(path)), Previewed(path)
    is_jsonl = format_suffix(path) == ".jsonl" or _FIRST_OBJECT.match(path.head)
    is_empty = True
    for line, cells, point in (_object_cells if is_jsonl else _row_cells)(path, options, broken):
        entry = _entry(cells, point)
        if isinstance(entry, str):
            broken(line, entry)
        else:
            is_empty = False
            yield entry
    complaints: list[str] = []
    broken.report(complaints.append)
    if is_empty and complaints:
        raise broken.nothing_usable("pairs")
    for complaint in complaints or [f"{display_name(path)}: holds no pairs"] * is_empty:
        warn(complaint)


def _entry(cells: Sequence[str | None], point: str) -> MinedPair | str:
    """The entry, or what is wrong with it."""
    # Composed, since other tools compare code points, and macOS may store ガ as カ and a mark.
    texts = (unicodedata.normalize("NFC", cell or "").strip() for cell in cells)
    source, target, stated, counted, example = texts
    # A blank in a column of confidences must not pass every filter.
    confidence = 1.0 if cells[2] is None else parse_count(stated, point)
    count = parse_count(counted or "1", point)
    if not source or not target:
        return f"it has no {'target' if source else 'source'}; fill it in, or pass --columns"
    if max(len(source), len(target)) > ITEM_CHARACTERS:
        return f"a term has over {ITEM_CHARACTERS} characters; shorten it"
    if control := _CONTROL.search(source + target):
        return f"a term holds the control character {control[0]!r}; remove it"
    if confidence is None or confidence > 1:
        return f"{stated[:_QUOTED_CHARACTERS]!r} is not a confidence; write a number from 0 to 1"
    if count is None:
        return f"{counted[:_QUOTED_CHARACTERS]!r} is not a count; write a number, 0 or more"
    return MinedPair(source, target, confidence, int(count) if count.is_integer() else count, example)


def _object_cells(path: File, options: ReadOptions, on_broken: OnBroken) -> Iterator[_Cells]:
    for number, line in read_lines(path, options, on_broken=on_broken):
        try:
            members = json.loads(line) if line.strip() else None
        except (ValueError, RecursionError):
            members = line
        if isinstance(members, dict):
            yield (
                number,
                [None if members.get(name) is None else well_formed(str(members[name])) for name in COLUMNS],
                ".",
            )
        elif members is not None:
            on_broken(number, "it is not a JSON object; write one a line")


def _row_cells(path: File, options: ReadOptions, broken: BrokenLines) -> Iterator[_Cells]:
    table = read_table(path, options, broken)
    sample = table.take_sample()
    names: Sequence[str] = options.columns or ()
    if sample and not names and is_number(sample[0].cell(2)) and is_number(sample[0].cell(3)):
        names = COLUMNS  # a mined file that lost its header
        options = options._replace(columns=COLUMNS[:3])
    layout = find_layout(sample, (SOURCE, TARGET), display_name(path), options, broken)
    names = names or (layout.header.cells if layout.header else ())
    weights = [row.cell(layout.columns.get(COUNT)) for row in sample if layout.is_data(row)]
    mark = decimal_mark(weights)
    point = mark or "."
    columns = layout.columns[SOURCE], layout.columns[TARGET], *_other_columns(layout, names, weights, point)
    for row in layout.sound_rows(chain(sample, table.rows()), table, broken):
        if is_doubtful(row.cell(columns[COLUMNS.index(COUNT)]), mark, table.delimiter):
            broken.doubt(row.line, DOUBTFUL)
        yield row.line, _source_first(row, columns, layout), point


def _source_first(row: Row, columns: Sequence[int | None], layout: Layout) -> list[str | None]:
    """Files that were joined may differ in the order of their columns."""
    first, second = map(row.cell, columns[:2])
    rest = [None if column is None else row.cell(column) for column in columns[2:]]
    is_reversed = not layout.is_stated and has_non_latin_letter(second) and not has_non_latin_letter(first)
    return [second, first, *rest] if is_reversed else [first, second, *rest]


def _other_columns(
    layout: Layout, names: Sequence[str], weights: Sequence[str], point: str
) -> list[int | None]:
    """Those of the confidence, the count and the example. The layout's weight is one of the first two."""
    weight = layout.columns.get(COUNT)
    named = {name.strip().casefold(): column for column, name in enumerate(names)}
    values = [value for text in weights if (value := parse_count(text, point)) is not None]
    are_fractions = any(value < 1 for value in values) and all(value <= 1 for value in values)
    if weight is None or not (are_fractions or weight in map(named.get, _CONFIDENCE_NAMES)):
        return [None, weight, named.get("example")]
    return [weight, None if named.get(COUNT) == weight else named.get(COUNT), named.get("example")]

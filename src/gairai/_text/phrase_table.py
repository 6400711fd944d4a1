"""Stream candidate phrase pairs from a table or from a Moses phrase table."""

import re
from collections.abc import Iterator, Sequence
from html import unescape

from gairai._text.broken import BrokenLines, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name
from gairai._text.delimiters import table_delimiter
from gairai._text.headers import SOURCE, TARGET, IsSource
from gairai._text.layouts import has_non_latin_letter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.parallel.columns import column_units
from gairai._text.parallel.segments import Segment, Unit, segments
from gairai._text.tables import Table, read_table

_BAR = "|||"
_MOSES_ESCAPE = re.compile(r"&(?:amp|lt|gt|apos|quot|#\d{2,3});")
# The tokenizer cuts a word before its apostrophe in English, and after it in French.
_CUT_AT_APOSTROPHE = re.compile(r"(?<=\w)(?: &apos;|&apos; )(?=\w)")
# A word's own bars are escaped, so a bare one starts its factors: hotel|NN.
_FACTORS = re.compile(r"(?<=\S)\|\S+")
# A hierarchical rule ends with its label, and has a pair of labels for each gap.
_LABEL = re.compile(r" \[[A-Z]+\]$")
_GAP = re.compile(r"\[[A-Z]+\]\[[A-Z]+\]")


def read_phrase_pairs(
    path: StrPath,
    options: ReadOptions = DETECT,
    *,
    is_source: IsSource = has_non_latin_letter,
    warn: Warn = warn_on_stderr,
) -> Iterator[Segment]:
    """Each pair in file order, with the side that is in the source script first. Scores are not read."""
    name = display_name(path)
    broken = BrokenLines(name)
    table = read_table(path, options, broken, find_delimiter=_delimiter)
    if table.delimiter is None and not table.is_workbook:
        units = _moses_units(table, broken)
    else:
        units = column_units(table, name, options, broken, is_source)
    yield from segments(units, path, broken, is_source, warn)


def _delimiter(lines: Sequence[str], suffix: str) -> str | None:
    is_moses = 2 * sum(_BAR in line for line in lines) >= len(lines)
    return None if is_moses else table_delimiter(lines, suffix) or "\t"


def _moses_units(table: Table, broken: BrokenLines) -> Iterator[Unit]:
    for line, (text,) in table.rows():
        phrases = text.split(_BAR, 2)[:2]
        if len(phrases) < 2:
            broken(line, f"it has no {_BAR} between its phrases; add one")
        elif any(map(_GAP.search, phrases)):
            broken.leave_out("with a gap")
        else:
            yield Unit(line, {SOURCE: _detokenized(phrases[0]), TARGET: _detokenized(phrases[1])})


def _detokenized(phrase: str) -> str:
    phrase = _FACTORS.sub("", _LABEL.sub("", phrase.strip())).replace(" @-@ ", "-")
    phrase = _CUT_AT_APOSTROPHE.sub("'", phrase)
    return _MOSES_ESCAPE.sub(lambda escape: unescape(escape[0]), phrase)

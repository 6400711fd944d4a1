"""Choose which of the texts in a translation unit is the source, and which the target."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

from gairai._text.broken import BrokenLines, Warn
from gairai._text.chunks import StrPath, display_name
from gairai._text.headers import IsSource
from gairai._text.layouts import has_non_latin_letter

UNTRANSLATED = "untranslated"

# The script is looked for in a file's first units: until it is often seen, but in no more than the second.
_ENOUGH_EVIDENCE = 100
_MOST_UNITS_SAMPLED = 10_000


class Segment(NamedTuple):
    source: str
    target: str
    place: str
    """The file's name and the line, as in "manual.tmx:120"."""


class Unit(NamedTuple):
    """One text in two languages, under whatever labels the format has, the likelier source first."""

    line: int
    texts: dict[str, str]


def segments(
    units: Iterator[Unit],
    path: StrPath,
    broken: BrokenLines,
    is_source: IsSource,
    warn: Warn,
) -> Iterator[Segment]:
    """The units that have text on both sides, trimmed. Once they end, the `broken` lines are reported."""
    name = display_name(path)
    sample, in_script = _sample(units, is_source)
    if not sample:
        raise broken.nothing_usable("aligned texts")
    source, target = (label for label, _ in in_script.most_common())
    if not in_script[source]:
        warn(f"{name}: neither side is in the model's script; check the file and the model")

    file, is_empty = PurePath(name).name, True
    for line, texts in chain(sample, units):
        first, second = texts[source].strip(), texts[target].strip()
        if not second.isascii() and is_source(second) and not has_non_latin_letter(first):
            first, second = second, first  # files that were joined may differ in direction
        if first and second:
            is_empty = False
            yield Segment(first, second, f"{file}:{line}")
        elif first or second:
            broken.leave_out(UNTRANSLATED)
    if is_empty:
        raise broken.nothing_usable("aligned texts")
    broken.report(warn)


def _sample(units: Iterator[Unit], is_source: IsSource) -> tuple[list[Unit], Counter[str]]:
    """The first units, and how many texts under each label are in the script."""
    sample = []
    in_script: Counter[str] = Counter()
    for unit in units:
        sample.append(unit)
        in_script.update({label: int(is_source(text)) for label, text in unit.texts.items()})
        if in_script.total() >= _ENOUGH_EVIDENCE or len(sample) == _MOST_UNITS_SAMPLED:
            break
    return sample, in_script

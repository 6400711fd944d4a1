"""Choose which of the texts in a translation unit is the source, and which the target."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

from gairai._text.broken import BrokenLines, Warn
from gairai._text.chunks import StrPath, display_name
from gairai._text.headers import IsSource

# The script is looked for in a file's first units: until it is often seen, but in no more than the second.
_ENOUGH_EVIDENCE = 100
_MOST_UNITS_SAMPLED = 10_000


class Segment(NamedTuple):
    source: str
    target: str
    place: str
    """The file's name and the line, as in "manual.tmx:120"."""


class Unit(NamedTuple):
    """One text in several languages, under whatever labels the format has, the original first."""

    line: int
    texts: dict[str, str]


def segments(
    units: Iterator[Unit],
    path: StrPath,
    broken: BrokenLines,
    is_source: IsSource,
    warn: Warn,
    target_language: str = "",
) -> Iterator[Segment]:
    """The units that have text on both sides, trimmed. Once they end, the `broken` lines are reported."""
    name = display_name(path)
    sample, in_script = _sample(units, is_source)
    if len(in_script) < 2:
        raise broken.nothing_usable("aligned texts")
    source, *others = [label for label, _ in in_script.most_common()]
    target = target_language if target_language in others else min(others, key=in_script.__getitem__)
    if not in_script[source]:
        warn(f"{name}: neither side is in the model's script; check the file and the model")
    if others[1:] and target != target_language:
        warn(f"{name}: holds {', '.join(sorted(in_script))}; {source} is paired with {target}")

    file, is_empty = PurePath(name).name, True
    for line, texts in chain(sample, units):
        first, second = texts.get(source, "").strip(), texts.get(target, "").strip()
        if first.isascii() and not second.isascii() and is_source(second):
            first, second = second, first  # files that were joined may differ in direction
        if first and second:
            is_empty = False
            yield Segment(first, second, f"{file}:{line}")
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
        is_settled = len(in_script) > 1 and in_script.total() >= _ENOUGH_EVIDENCE
        if is_settled or len(sample) == _MOST_UNITS_SAMPLED:
            break
    return sample, in_script

"""Aligned text in two files, line by line."""

from collections.abc import Iterator
from itertools import zip_longest

from gairai._errors import InputError
from gairai._text.broken import BrokenLines, OnBroken, Warn
from gairai._text.chunks import StrPath, can_be_reread, display_name, read_chunks
from gairai._text.lines import line_blocks
from gairai._text.options import ReadOptions
from gairai._text.parallel.segments import Unit

_BROKEN = "\n"  # which no line can be


def line_units(first: StrPath, second: StrPath, options: ReadOptions, warn: Warn) -> Iterator[Unit]:
    """Files of unequal length are refused: at once if they can be read twice, else where one ends."""
    paths = first, second
    if all(map(can_be_reread, paths)):
        for _ in _aligned(paths, [_lines(path, options, lambda *_: None) for path in paths]):
            pass
    broken = [BrokenLines(display_name(path)) for path in paths]
    sides = [_lines(path, options, on_broken) for path, on_broken in zip(paths, broken, strict=True)]
    for number, (left, right) in enumerate(_aligned(paths, sides), 1):
        if left != _BROKEN != right:
            yield Unit(number, {"first": left, "second": right})
    for each in broken:
        each.report(warn)


def _lines(path: StrPath, options: ReadOptions, on_broken: OnBroken) -> Iterator[str]:
    """A broken line keeps its place, so that the lines after it keep their partners."""
    for start, lines, faults in line_blocks(read_chunks(path), display_name(path), options):
        for number, cause in faults.items():
            on_broken(number, cause)
            lines[number - start] = _BROKEN
        yield from lines


def _aligned(paths: tuple[StrPath, StrPath], sides: list[Iterator[str]]) -> Iterator[tuple[str, str]]:
    length = 0
    for left, right in zip_longest(*sides):
        if left is not None and right is not None:
            length += 1
            yield left, right
        elif (left or right or "").strip():  # blank lines at the end misalign nothing
            shorter, longer = map(display_name, paths if left is None else paths[::-1])
            raise InputError(
                f"{shorter}: ends after {length:,} lines, but {longer} goes on; "
                "two parallel files need a line each for every text"
            )

"""The values that a table of results holds, and how its numbers are written."""

from collections.abc import Iterable, Sequence
from math import isfinite

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]


def spelled(number: int | float | None) -> str:
    if isinstance(number, float):
        return f"{number:.0f}" if 1e6 <= number < 1e15 else f"{number:.6g}"
    return "" if number is None else str(number)


def rounded(cell: Cell) -> Cell:
    """A cell for a format that has numbers of its own, none of them infinite."""
    if isinstance(cell, float):
        return float(spelled(cell)) if isfinite(cell) else None
    return cell

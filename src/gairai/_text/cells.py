"""The values that a table of results holds, and how they are written."""

import re
from collections.abc import Iterable, Sequence
from math import isfinite

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_ILLEGAL_IN_XML = "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_LARGE = 1e6
_significant = "%.6g".__mod__


def spelled(number: int | float | None) -> str:
    if isinstance(number, float):
        return f"{number:.0f}" if _LARGE <= number < 1e15 else _significant(number)
    return "" if number is None else str(number)


def spelled_alike(numbers: Sequence[float]) -> Iterable[str]:
    """Numbers of one type, each as `spelled` gives it."""
    if isinstance(numbers[0], int):
        return map(str, numbers)
    return map(_significant if max(numbers) < _LARGE else spelled, numbers)


def rounded(cell: Cell) -> Cell:
    """A cell for a format that has numbers of its own, none of them infinite."""
    if isinstance(cell, float):
        return float(spelled(cell)) if isfinite(cell) else None
    return cell


def legal_in_xml(text: str) -> str:
    return re.sub(_ILLEGAL_IN_XML, "\ufffd", text)


def well_formed(text: str) -> str:
    """`text` with each pair of surrogates made its character, and each lone one U+FFFD."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")

"""The values that a table of results holds, and how they are written."""

import re
from collections.abc import Iterable, Sequence
from math import isfinite

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_ILLEGAL_IN_XML = "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def spelled(number: int | float | None) -> str:
    if isinstance(number, float):
        return f"{number:.0f}" if 1e6 <= number < 1e15 else f"{number:.6g}"
    return "" if number is None else str(number)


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

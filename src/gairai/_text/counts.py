"""Read counts and weights as people and spreadsheets spell them."""

import re
import unicodedata
from collections.abc import Iterable
from math import isfinite

DOUBTFUL = (
    "its count is read with a point as the decimal mark, but could be a thousand times more or less; "
    "if so, write counts with a decimal point and no thousands separator"
)

# Whole numbers of this many digits are exact as floats, and need no closer look.
_PLAIN_DIGITS = 15
_GROUPING = " '’"
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_SPELLINGS = {
    point: re.compile(
        rf"\+?(?:(?:[1-9]\d{{0,2}}(?:[{_GROUPING}{other}]\d{{2,3}})*[{_GROUPING}{other}]\d{{3}}|\d+)"
        rf"(?:[{point}]\d*)?|[{point}]\d+){_EXPONENT}",
        re.ASCII,
    )
    for point, other in (".,", ",.")
}
_WITHOUT_GROUPING = {
    point: str.maketrans(point, ".", _GROUPING + other) for point, other in ((".", ","), (",", "."))
}


def parse_count(text: str, point: str = ".") -> float | None:
    """A finite, non-negative number, or None. The decimal mark `point` settles forms such as 1,234."""
    if text.isdecimal() and len(text) <= _PLAIN_DIGITS:
        return float(text)
    readings = _readings(text)
    return readings.get(point, next(iter(readings.values()), None))


def is_number(text: str) -> bool:
    """Whether `text` belongs in a column of numbers, even if it is no valid count."""
    return bool(_readings(text.strip().strip('"').removeprefix("-")))


def decimal_mark(column: Iterable[str]) -> str | None:
    """The mark shown by the values that can be read in only one way, if any."""
    marks = [next(iter(readings)) for readings in map(_readings, column) if len(readings) == 1]
    return max(".,", key=marks.count) if marks else None


def is_doubtful(text: str, point: str | None, delimiter: str | None) -> bool:
    """Whether a count has two readings, and its column shows no decimal `point` to choose by."""
    # 1,234 is surely a thousand and more, unless semicolons hint at a land of decimal commas.
    could_differ = point is None and not text.isdecimal() and ("." in text or delimiter == ";")
    return could_differ and len(set(_readings(text).values())) > 1


def _readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that allows it."""
    # An apostrophe is how a spreadsheet marks a number stored as text.
    text = unicodedata.normalize("NFKC", text).strip().removeprefix("'")
    divisor = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    values = {
        point: float(text.translate(_WITHOUT_GROUPING[point])) / divisor
        for point, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }
    return {point: value for point, value in values.items() if isfinite(value)}

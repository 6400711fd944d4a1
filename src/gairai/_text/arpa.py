"""Read an n-gram in the ARPA format."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from gairai._errors import InputError
from gairai._limits import NGRAM_ORDER
from gairai._text.chunks import Previewed
from gairai._text.lines import read_lines

_FIELD = re.compile(r"[^ \t]+")
_DECLARATION = re.compile(r"\s*ngram\s+(\d{1,3})\s*=\s*(\d{1,12})\s*")
_SECTION = re.compile(r"\\([1-9]\d{0,2})-grams:")
_ROUNDING = 1e-3  # toolkits write certainty as a little over 0


def read_arpa(
    path: Path, refusal: str, file: Previewed | None = None
) -> Iterator[tuple[list[str], float, float]]:
    """The tokens, log probability and log back-off weight of each line. Another format gets `refusal`."""
    order, missing = 0, Counter[int]()
    for number, line in read_lines(file or path):
        fields = _FIELD.findall(line)
        if not order and (declared := _DECLARATION.fullmatch(line)):
            missing[int(declared[1])] = int(declared[2])
        elif fields and (section := _SECTION.fullmatch(fields[0])):
            if (order := int(section[1])) > NGRAM_ORDER:
                raise InputError(f"{path}, line {number}: the order is over {NGRAM_ORDER}; give a lower one")
        elif order and fields == ["\\end\\"]:
            if short := min(+missing, default=0):
                raise InputError(f"{path}: it has fewer {short}-grams than its header says; write it again")
            return
        elif order and fields:
            missing[order] -= 1
            yield fields[1 : order + 1], *_logarithms(fields, order, f"{path}, line {number}")
    if order:
        raise InputError(f"{path}: cut short, as it has no \\end\\; write it again")
    raise InputError(f"{path}: {refusal}")


def _logarithms(fields: list[str], order: int, place: str) -> tuple[float, float]:
    with suppress(ValueError):
        probability, backoff = float(fields[0]), sum(map(float, fields[order + 1 :]))
        if len(fields) - order in (1, 2) and probability < _ROUNDING and not math.isnan(backoff):
            return probability, backoff
    raise InputError(f"{place}: not a {order}-gram; give a log probability, 0 or less, and then the tokens")

"""How far an answer is from a right one. Case and hyphens do not count; spaces and accents do."""

import re
import unicodedata

from gairai._model.labels import SPACE

HYPHEN = "-"

_DASHES = "\\-\u2010-\u2015\u2212\ufe63\uff0d"
_HYPHENATED = re.compile(rf"[{_DASHES}][\s{_DASHES}]*")
_SOFT_HYPHEN = "\u00ad"


def comparable(text: str) -> str:
    """`text` in lower case, with one space or one hyphen between each two words."""
    lower = unicodedata.normalize("NFC", text.lower()).replace("’", "'").replace(_SOFT_HYPHEN, "")
    return HYPHEN.join([SPACE.join(part.split()) for part in _HYPHENATED.split(lower)]).strip(HYPHEN)


def is_same(first: str, second: str) -> bool:
    """Whether two comparable texts are at no distance."""
    return first == second or (_solid(first) == _solid(second) and not edit_distance(first, second))


def edit_distance(first: str, second: str) -> int:
    """Levenshtein's distance, where a hyphen on either side may be read as a space or as nothing."""
    if first == second:
        return 0
    row = [len(second[:end].replace(HYPHEN, "")) for end in range(len(second) + 1)]
    for a in first:
        diagonal, row[0] = row[0], row[0] + (a != HYPHEN)
        for j, b in enumerate(second, 1):
            replaced = diagonal + (a != b and {a, b} != {HYPHEN, SPACE})
            diagonal, row[j] = row[j], min(row[j] + (a != HYPHEN), row[j - 1] + (b != HYPHEN), replaced)
    return row[-1]


def _solid(text: str) -> str:
    return text.replace(HYPHEN, "").replace(SPACE, "")

"""The marks with which people say yes and no in a spreadsheet."""

import unicodedata
from collections.abc import Iterable

_CIRCLES = frozenset("o○◯〇◎⭕")
_YES = _CIRCLES | frozenset(
    "y yes true 1 ok a accept accepted ✓ ✔ ✅ ☑ √ はい 是 对 對 예 oui vrai ja wahr".split()  # noqa: SIM905
)
_NO = frozenset(
    "n no false 0 ng r reject rejected × ✕ ✖ ✗ ✘ ❌ いいえ 否 错 錯 아니요 non faux nein falsch".split()  # noqa: SIM905
)
_UNDECIDED = frozenset(("", "s", "skip", "△"))


def mark_of(cell: str) -> str:
    """Without case, width, or the selector that makes a sign an emoji."""
    return unicodedata.normalize("NFKC", cell).casefold().rstrip("\ufe0f")


def meanings(cells: Iterable[str]) -> dict[str, bool | None]:
    """What each mark means in a column of `cells`: accepted, rejected, or None for undecided.

    An x is a tick where nothing else says yes, and a cross beside circles. Otherwise it has no sure meaning.
    """
    known = dict.fromkeys(_UNDECIDED) | dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
    yeses = _YES.intersection(map(mark_of, cells))
    if yeses <= _CIRCLES:
        known["x"] = not yeses
    return known

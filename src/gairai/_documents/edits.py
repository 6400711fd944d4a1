"""Changes to a text, by offset."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple


class Edit(NamedTuple):
    """`text` takes the place of a stretch of the source."""

    start: int
    end: int
    text: str


def edited(source: str, edits: Iterable[Edit]) -> str:
    """The edits come in order, and do not overlap."""

    def pieces() -> Iterator[str]:
        done = 0
        for start, end, text in edits:
            yield source[done:start] + text
            done = end
        yield source[done:]

    return "".join(pieces())

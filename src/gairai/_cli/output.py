"""Where a command's results go."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from gairai._text.cells import Rows
from gairai._text.chunks import format_suffix
from gairai._text.output import open_table, open_text

Format = Literal["text", "tsv", "csv", "jsonl", "xlsx"]
FORMATS: tuple[Format, ...] = ("text", "tsv", "csv", "jsonl", "xlsx")


class Output:
    """Where a command's results go, and in which format."""

    def __init__(self, path: Path | None, format: Format | None) -> None:
        self.path = None if path == Path("-") else path
        by_suffix: Format = next(
            (each for each in FORMATS if path and format_suffix(path) == f".{each}"), "text"
        )
        self.format: Format = format or by_suffix

    @contextmanager
    def table(
        self, columns: Sequence[str], as_text: Callable[[Rows], str]
    ) -> Iterator[Callable[[Rows], None]]:
        """A function that writes rows at once. `as_text` lays them out for people."""
        if self.format != "text":
            with open_table(self.path, self.format, columns) as table:
                yield table.write_rows
        else:
            with open_text(self.path) as write:
                yield lambda rows: write(as_text(rows))


def printable(value: object) -> str:
    """A cell for a terminal: control characters, which could move the cursor, become spaces."""
    text = str(value)
    return (
        text if text.isprintable() else "".join(" " if c < " " or "\x7f" <= c <= "\x9f" else c for c in text)
    )

"""The options that several commands share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from math import isfinite
from pathlib import Path
from typing import Any, Literal

import click

from gairai._cli.completion import complete_grammar, complete_model
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.cells import Rows
from gairai._text.chunks import format_suffix
from gairai._text.options import ReadOptions
from gairai._text.output import open_table, open_text

Command = Callable[..., None]
Format = Literal["text", "tsv", "csv", "jsonl", "xlsx"]


class FiniteRange(click.FloatRange):
    """click's own lets nan through, and inf where there is no upper bound."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if not isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


PATH = click.Path(path_type=Path, readable=False)
PROBABILITY = FiniteRange(0, 1)
_FORMATS: tuple[Format, ...] = ("text", "tsv", "csv", "jsonl", "xlsx")

model_option = click.option(
    "-m",
    "--model",
    default=DEFAULT_MODEL,
    show_default=True,
    shell_complete=complete_model,
    help="A model's folder, or a shipped model's name.",
)
trial_option = click.option(
    "--lang",
    metavar="GRAMMAR",
    shell_complete=complete_grammar,
    help="Try this edited grammar in place of the model's own, without training.",
)
jobs_option = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(0, 1024),
    default=0,
    metavar="N",
    help="Threads.  [default: one a core]",
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, such as tcp://head:8786."
)

# What a new model learns from, beside its pairs.
lang_option = click.option(
    "--lang",
    metavar="GRAMMAR",
    shell_complete=complete_grammar,
    help="A grammar's name or folder.  [default: the base's, else ja-en]",
)
words_option = click.option(
    "--words", type=PATH, multiple=True, metavar="FILE", help="A word list, with optional counts. Repeatable."
)
native_option = click.option(
    "--native", type=PATH, metavar="FILE", help="Source words that are not transliterations."
)


def read_options(command: Command) -> Command:
    """Add the flags that settle how a file is read. The command gets them as `read`."""

    @click.option("--encoding", help="The input's encoding.  [default: detected]")
    @click.option("--delimiter", help="One character, or tab, comma, semicolon or space.")
    @click.option(
        "--columns", metavar="ROLES", help="Roles in file order, such as target,source,count; - skips one."
    )
    @click.option("--header/--no-header", default=None, help="Whether the first row names the columns.")
    @click.option("--sheet", help="The sheet of a workbook, by name or number.")
    @wraps(command)
    def with_read(columns: str | None, **given: Any) -> None:
        fields = {name: given.pop(name) for name in ("encoding", "delimiter", "header", "sheet")}
        roles = tuple(role.strip() for role in columns.split(",")) if columns else None
        command(read=ReadOptions(columns=roles, **fields), **given)

    return with_read


class Output:
    """Where a command's results go, and in which format."""

    def __init__(self, path: Path | None, format: Format | None) -> None:
        self.path = None if path == Path("-") else path
        by_suffix: Format = next(
            (each for each in _FORMATS if path and format_suffix(path) == f".{each}"), "text"
        )
        self.format: Format = format or by_suffix
        if self.format == "xlsx" and self.path is None:
            raise click.UsageError("a workbook needs a file; add -o FILE.xlsx")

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


def output_options(command: Command) -> Command:
    """Add -o and --format. The command gets them as `output`."""

    @click.option("-o", "--output", type=PATH, help="Write to this file.  [default: standard output]")
    @click.option("--format", type=click.Choice(_FORMATS), help="[default: by the file's suffix, else text]")
    @wraps(command)
    def with_output(output: Path | None, format: Format | None, **given: Any) -> None:
        command(output=Output(output, format), **given)

    return with_output


def printable(value: object) -> str:
    """A cell for a terminal: control characters, which could move the cursor, become spaces."""
    text = str(value)
    return (
        text if text.isprintable() else "".join(" " if c < " " or "\x7f" <= c <= "\x9f" else c for c in text)
    )

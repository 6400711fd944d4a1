"""The options that several commands share."""

from collections.abc import Callable
from functools import wraps
from math import isfinite
from pathlib import Path
from typing import Any

import click

from gairai._cli.completion import complete_grammar, complete_model
from gairai._cli.output import FORMATS, Format, Output
from gairai._limits import THREADS
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.options import ReadOptions

Command = Callable[..., None]


class FiniteRange(click.FloatRange):
    """click's own lets nan through, and inf where there is no upper bound."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if not isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


PATH = click.Path(path_type=Path, readable=False)
PROBABILITY = FiniteRange(0, 1)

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
    type=click.IntRange(0, THREADS),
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


def output_options(command: Command) -> Command:
    """Add -o and --format. The command gets them as `output`."""

    @click.option("-o", "--output", type=PATH, help="Write to this file.  [default: standard output]")
    @click.option("--format", type=click.Choice(FORMATS), help="[default: by the file's suffix, else text]")
    @wraps(command)
    def with_output(output: Path | None, format: Format | None, **given: Any) -> None:
        destination = Output(output, format)
        if destination.format == "xlsx" and destination.path is None:
            raise click.UsageError("a workbook needs a file; add -o FILE.xlsx")
        command(output=destination, **given)

    return with_output

"""`gairai mine`."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gairai._cli.options import (
    PATH,
    PROBABILITY,
    Command,
    FiniteRange,
    jobs_option,
    model_option,
    output_options,
    read_options,
    scheduler_option,
)
from gairai._cli.output import Output, printable
from gairai._cli.progress import progress, quiet_option
from gairai._text.cells import Rows

if TYPE_CHECKING:
    from gairai._mine.api import MinerName

COLUMNS = ("source", "target", "confidence", "count", "example")

files_argument = click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)


@click.group()
def mine() -> None:
    """Find pairs in text that you already have.

    \b
    Examples:
      gairai mine queries japanese.log english.log -o lexicon.tsv
      gairai mine parallel messages.po
    """


def miner_options(paper: str) -> Callable[[Command], Command]:
    """Add the flags that every miner has. `paper` names the other scorer that it offers."""

    def decorate(command: Command) -> Command:
        @model_option
        @click.option(
            "--min-confidence",
            type=PROBABILITY,
            default=0.5,
            show_default=True,
            metavar="P",
            help="Leave out the pairs below this.",
        )
        @click.option(
            "--prior",
            type=FiniteRange(0, 1, min_open=True, max_open=True),
            metavar="P",
            help="The share of terms that have a match.  [default: estimated]",
        )
        @click.option(
            "--scorer", type=click.Choice(["default", paper]), default="default", help="Ours, or the paper's."
        )
        @click.option(
            "--no-dictionary", is_flag=True, help="Ignore the model's attested pairs and known native words."
        )
        @jobs_option
        @scheduler_option
        @quiet_option
        @output_options
        @read_options
        @wraps(command)
        def with_options(no_dictionary: bool, **given: Any) -> None:
            command(dictionary=not no_dictionary, **given)

        return with_options

    return decorate


@mine.command()
@click.argument("sources", type=PATH)
@click.argument("targets", type=PATH)
@click.option(
    "--min-count", type=FiniteRange(0), default=0, metavar="N", help="Leave out rarer sources than this."
)
@click.option("--compounds", is_flag=True, help="Also join lines of TARGETS into phrases.")
@miner_options("brill")
def queries(sources: Path, targets: Path, **given: Any) -> None:
    """Match two unaligned lists or query logs.

    Each has a query on a line, with or without a count. Each source gets its best line of TARGETS.

    \b
    Example:
      gairai mine queries japanese.log english.log --min-count 50
    """
    _run("queries", [sources, targets], **given)


@mine.command()
@files_argument
@miner_options("tsuji")
def parallel(files: Sequence[Path], **given: Any) -> None:
    """Find pairs in aligned sentences or documents.

    FILE is a table with two columns, TMX, XLIFF or PO. Two plain files are aligned line by line.

    \b
    Examples:
      gairai mine parallel messages.tmx
      gairai mine parallel news.ja news.fr -m ja-fr
    """
    _run("parallel", files, **given)


@mine.command()
@files_argument
@miner_options("kuo")
def snippets(files: Sequence[Path], **given: Any) -> None:
    """Find pairs in text that has Latin words inside.

    FILE is plain text or a saved web page.

    \b
    Example:
      gairai mine snippets pages/*.html -m zh-en
    """
    _run("snippets", files, **given)


@mine.command()
@files_argument
@miner_options("richardson")
def candidates(files: Sequence[Path], **given: Any) -> None:
    """Keep the transliterations among phrase pairs.

    FILE is a table with two columns, or a Moses phrase table.

    \b
    Example:
      gairai mine candidates phrase-table.gz --min-confidence 0.9
    """
    _run("candidates", files, **given)


def _run(miner: "MinerName", files: Sequence[Path], output: Output, quiet: bool, **given: Any) -> None:
    from gairai._mine import api

    if files.count(Path("-")) > 1:
        raise click.UsageError("standard input can be read only once; name a file for the other")
    table = output.table(COLUMNS, _as_text)
    with ExitStack() as stack:
        # A file that cannot be written should fail before hours of mining. A screen should stay clear.
        write = stack.enter_context(table) if output.path else None
        with progress(quiet) as show:
            pairs = api.mine(miner, *files, progress=show, **given)
        write = write or stack.enter_context(table)
        write([(pair.source, pair.target, pair.confidence, pair.count, pair.example) for pair in pairs])


def _as_text(rows: Rows) -> str:
    return "".join(
        f"{printable(source)}\t{printable(target)}\t{confidence:.3f}\t{count}\t{printable(example)}\n"
        for source, target, confidence, count, example in rows
    )

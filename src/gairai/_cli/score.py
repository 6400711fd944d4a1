"""`gairai score`."""

import sys
from pathlib import Path

import click

from gairai._cli.options import PATH, jobs_option, model_option, output_options, read_options
from gairai._cli.output import Output, printable
from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._text.cells import Rows
from gairai._text.options import ReadOptions

COLUMNS = ("source", "target", "probability")


@click.command()
@click.argument("source", required=False)
@click.argument("target", required=False)
@click.option("-i", "--input", "file", type=PATH, help="A file of pairs; - or no pair reads standard input.")
@model_option
@jobs_option
@output_options
@read_options
def score(
    source: str | None,
    target: str | None,
    file: Path | None,
    model: str,
    jobs: int,
    output: Output,
    read: ReadOptions,
) -> None:
    """Give the probability that SOURCE transliterates TARGET.

    \b
    Examples:
      gairai score アスペンホテル "Aspen Hotel"
      gairai score -i glossary.tsv -o scored.tsv
    """
    from gairai._mine.scoring import score_batches
    from gairai._text.pairs import Pair

    if source is not None and (target is None or file is not None):
        raise click.UsageError("give both SOURCE and TARGET, or a file of pairs with -i FILE")
    if source is None and file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("there is nothing to score; give SOURCE TARGET, or -i FILE")

    loaded = Model(model)
    if source is None or target is None:
        pairs = transliterator_of(loaded).read_pairs(file or "-", read)
    elif cascade_of(loaded).script.occurs_in(target) and not cascade_of(loaded).script.occurs_in(source):
        pairs = [Pair(target, source)]
    else:
        pairs = [Pair(source, target)]
    with output.table(COLUMNS, _as_text) as write:
        for rows in score_batches(pairs, loaded, jobs):
            write(rows)


def _as_text(rows: Rows) -> str:
    return "".join(
        f"{printable(source)}\t{printable(target)}\t{chance:.3f}\n" for source, target, chance in rows
    )

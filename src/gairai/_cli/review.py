"""`gairai review`."""

from collections.abc import Sequence
from pathlib import Path

import click

from gairai._cli.options import PATH
from gairai._harvest.review.decisions import Decision
from gairai._harvest.review.sheet import SHEET_PAIRS
from gairai._harvest.strategies import DEFAULT_STRATEGY, STRATEGIES
from gairai._text.options import ReadOptions


@click.command()
@click.argument("run", type=PATH)
@click.option(
    "-n",
    type=click.IntRange(1),
    metavar="N",
    help=f"How many pairs.  [default: all, or {SHEET_PAIRS} in a sheet]",
)
@click.option(
    "--strategy", type=click.Choice(STRATEGIES), help=f"Which come first.  [default: {DEFAULT_STRATEGY}]"
)
@click.option("--export", "blank", type=PATH, metavar="FILE", help="Write an .xlsx, .csv or .tsv to fill in.")
@click.option("--import", "filled", type=PATH, metavar="FILE", help="Save the decisions of such a sheet.")
@click.option("--encoding", help="The imported file's encoding.  [default: detected]")
@click.option("--sheet", help="The sheet of an imported workbook, by name or number.")
def review(
    run: Path,
    n: int | None,
    strategy: str | None,
    blank: Path | None,
    filled: Path | None,
    encoding: str | None,
    sheet: str | None,
) -> None:
    """Accept, reject or correct the pairs of a harvest.

    The most useful come first. Running the harvest again takes the decisions in.

    \b
    Examples:
      gairai review my-run
      gairai review my-run --export batch.xlsx -n 100
      gairai review my-run --import batch.xlsx
    """
    from gairai._harvest.review import api

    if filled and (blank or n or strategy):
        raise click.UsageError("--import does not go with --export, -n or --strategy")
    if not filled and (encoding or sheet):
        raise click.UsageError("--encoding and --sheet need --import")
    strategy = strategy or DEFAULT_STRATEGY
    if filled:
        _sum_up(api.import_review(run, filled, read=ReadOptions(encoding=encoding, sheet=sheet)))
    elif blank:
        pairs = api.export_review(run, blank, n=n or SHEET_PAIRS, strategy=strategy)
        click.echo(
            f"wrote {blank}: {len(pairs):,} pairs. Put y or n under verdict, or the right target under "
            "correction, and bring it back with --import.",
            err=True,
        )
    else:
        _sum_up(api.review(run, n=n, strategy=strategy))


def _sum_up(decisions: Sequence[Decision]) -> None:
    accepted = sum(decision.accepted for decision in decisions)
    click.echo(
        f"saved {accepted:,} accepted and {len(decisions) - accepted:,} rejected pairs. "
        "Run the same `gairai harvest` command again to learn from them."
        if decisions
        else "no new decisions",
        err=True,
    )

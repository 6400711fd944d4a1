"""`gairai export`."""

from pathlib import Path

import click

from gairai._cli.options import PATH, jobs_option, model_option
from gairai._cli.progress import progress, quiet_option
from gairai._export import api
from gairai._text.tables import read_rows


@click.command()
@model_option
@click.option("--to", type=click.Choice(api.FORMATS), required=True, help="The format.")
@click.option("-o", "--output", type=PATH, required=True, help="The folder or file to write.")
@click.option("--reverse", is_flag=True, help="For kaldifst: write readings in the place of Latin text.")
@click.option("--stage", metavar="NAME", help="Only this stage, such as romanize, or for arpa this n-gram.")
@click.option(
    "--max-size",
    type=float,
    metavar="MB",
    help="The size of the FST for kaldifst or nemo, or of the site for web, gzipped.  "
    f"[default: {api.DEFAULT_MEGABYTES:g}, or for web {api.DEFAULT_SITE_MEGABYTES:g}]",
)
@click.option(
    "--check",
    type=PATH,
    metavar="FILE",
    help="Compare a distilled FST with the model on this file's first column.  [default: training sources]",
)
@click.option("--key", help=f"The FST's name in the archive for nemo.  [default: {api.DEFAULT_KEY}]")
@click.option("--order", type=int, help=f"The highest order for arpa.  [default: {api.DEFAULT_ORDER}]")
@quiet_option
@jobs_option
def export(
    model: str,
    to: str,
    output: Path,
    reverse: bool,
    stage: str | None,
    max_size: float | None,
    check: Path | None,
    key: str | None,
    order: int | None,
    quiet: bool,
    jobs: int,
) -> None:
    """Write a model for another system, with a note on running it.

    openfst, far and att hold the whole cascade. kaldifst and nemo hold one FST, distilled from the model,
    that rewrites sentences. arpa holds the n-grams. web is a static site, which is also an npm package.

    \b
    Examples:
      gairai export --to openfst -o cascade && sh cascade/decode.sh アスペンホテル
      gairai export --to att --stage romanize -o romanize.att
      gairai export --to kaldifst --max-size 20 -o rule.fst
      gairai export --to web -o site
    """
    sources = [*{cell: None for row in read_rows(check) for cell in row.cells[:1]}] if check else None
    with progress(quiet) as report:
        result = api.export(
            output,
            to=to,
            model=model,
            reverse=reverse,
            stage=stage,
            max_size=max_size,
            key=key,
            order=order,
            check=sources,
            jobs=jobs,
            progress=report,
        )
    click.echo(f"wrote {result.path}: {result.size / 1e6:.3g} MB; {result.note} says how to run it", err=True)
    if result.loss:
        click.echo(f"to fit, {result.loss}; a larger --max-size keeps more", err=True)
    if result.agreement is not None:
        which = f"sources of {check}" if check else "training sources; --check FILE measures it on new ones"
        click.echo(
            f"it agrees with the model on {result.agreement:.1%} of {result.checked:,} {which}", err=True
        )

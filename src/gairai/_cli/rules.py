"""`gairai rules`."""

import click

from gairai._cli.options import model_option, output_options
from gairai._cli.output import Output
from gairai._train import learned_rules

_COLUMNS = ("from", "to", "cost", "status", "left", "right", "probability", "count", "examples")


@click.command()
@click.argument("sources", metavar="[FROM]...", nargs=-1)
@model_option
@click.option(
    "--examples",
    type=click.IntRange(0),
    metavar="N",
    default=3,
    show_default=True,
    help="Pairs to show for each.",
)
@click.option(
    "--min-count", type=click.IntRange(0), default=0, metavar="N", help="Only rules used this often."
)
@output_options
def rules(sources: tuple[str, ...], model: str, examples: int, min_count: int, output: Output) -> None:
    """List a model's edit rules, or those that read FROM.

    A grammar can use the table as it is.

    \b
    Examples:
      gairai rules r ru
      gairai rules -m my-model --min-count 5 -o my-grammar/learned.tsv
    """
    rows = [
        (
            each.source,
            each.target,
            each.cost if each.status else round(each.cost, 2),
            each.status,
            each.left,
            each.right,
            float(f"{each.probability:.3g}"),
            each.count,
            ", ".join(map(" ".join, each.examples)),
        )
        for each in learned_rules.rules(model, examples=examples)
        if (not sources or each.source in sources) and (each.count >= min_count or each.status)
    ]
    if output.format == "text":
        output.format = "tsv"
    with output.table(_COLUMNS, str) as write:
        write(rows)

"""`gairai evaluate`."""

from pathlib import Path

import click

from gairai._cli.options import PATH, Output, jobs_option, model_option, output_options, read_options
from gairai._decode import evaluation
from gairai._limits import ANSWERS
from gairai._report.evaluation import write_report
from gairai._text.cells import Rows
from gairai._text.options import ReadOptions


@click.command()
@click.argument("pairs", type=PATH)
@model_option
@click.option(
    "-n",
    "-k",
    "k",
    type=click.IntRange(1, ANSWERS),
    default=10,
    metavar="K",
    help="The k of top-k.  [default: 10]",
)
@click.option("--reverse", is_flag=True, help="Go from the original to the source script.")
@click.option("--report", type=PATH, metavar="FILE.html", help="Also write a page of charts and errors.")
@jobs_option
@output_options
@read_options
def evaluate(
    pairs: Path,
    model: str,
    k: int,
    reverse: bool,
    report: Path | None,
    jobs: int,
    output: Output,
    read: ReadOptions,
) -> None:
    """Score a model on rows of source and target. A source may have several rows.

    \b
    Examples:
      gairai evaluate held-out.tsv -m my-model
      gairai evaluate held-out.tsv --report report.html
    """
    if report and report.suffix.lower() not in ("", ".html", ".htm"):
        raise click.UsageError(f"the report is a web page; name it {report.stem}.html")
    result = evaluation.evaluate(pairs, model, k=k, reverse=reverse, read=read, jobs=jobs)
    figures = {
        "sources": result.sources,
        "top-1": result.top_1,
        f"top-{k}": result.top_k,
        "mean reciprocal rank": result.mean_reciprocal_rank,
        "character error rate": result.character_error_rate,
        "calibration error": result.calibration_error,
    }
    with output.table(("measure", "value"), _as_text) as write:
        write(list(figures.items()))
    if report:
        write_report(result, report, title=f"{Path(model).name} on {pairs.name}")


def _as_text(rows: Rows) -> str:
    return "".join(f"{name:22}{value:{'.4f' if isinstance(value, float) else ','}}\n" for name, value in rows)

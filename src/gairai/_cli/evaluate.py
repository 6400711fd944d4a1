"""`gairai evaluate`."""

from pathlib import Path

import click
from click.core import ParameterSource

from gairai._cli.options import (
    PATH,
    PROBABILITY,
    jobs_option,
    model_option,
    output_options,
    read_options,
    trial_option,
)
from gairai._cli.output import Output
from gairai._decode import evaluation
from gairai._lexicon.evaluation import MIN_CONFIDENCE, LexiconEvaluation, evaluate_lexicon
from gairai._limits import ANSWERS
from gairai._report.evaluation import figures, write_report
from gairai._text.cells import Rows
from gairai._text.options import ReadOptions
from gairai._trial.api import try_grammar

_FOR_A_MODEL = ("model", "lang", "k", "reverse")
_FOR_A_LEXICON = ("min_confidence", "partial")


@click.command()
@click.argument("pairs", type=PATH)
@model_option
@trial_option
@click.option(
    "-k", type=click.IntRange(1, ANSWERS), default=10, metavar="K", help="The k of top-k.  [default: 10]"
)
@click.option("--reverse", is_flag=True, help="Go from the original to the source script.")
@click.option("--mined", type=PATH, metavar="FILE", help="Score this lexicon instead of a model.")
@click.option(
    "--min-confidence",
    type=PROBABILITY,
    default=MIN_CONFIDENCE,
    metavar="P",
    help=f"The cut-off for the mined pairs.  [default: {MIN_CONFIDENCE}]",
)
@click.option("--partial", is_flag=True, help="Judge only the mined pairs whose source is in PAIRS.")
@click.option("--report", type=PATH, metavar="FILE.html", help="Also write a page of charts and errors.")
@jobs_option
@output_options
@read_options
def evaluate(
    pairs: Path,
    model: str,
    lang: str | None,
    k: int,
    reverse: bool,
    mined: Path | None,
    min_confidence: float,
    partial: bool,
    report: Path | None,
    jobs: int,
    output: Output,
    read: ReadOptions,
) -> None:
    """Score a model or a mined lexicon on rows of source and target. A source may have several rows.

    \b
    Examples:
      gairai evaluate held-out.tsv -m my-model --report report.html
      gairai evaluate gold.tsv --mined mined.tsv
    """
    _refuse_idle_options(has_lexicon=mined is not None)
    if report and report.suffix.lower() not in ("", ".html", ".htm"):
        raise click.UsageError(f"the report is a web page; name it {report.stem}.html")
    result: evaluation.Evaluation | LexiconEvaluation
    if mined:
        result = evaluate_lexicon(mined, pairs, min_confidence=min_confidence, partial=partial, read=read)
    else:
        tried = model if lang is None else try_grammar(lang, model)
        result = evaluation.evaluate(pairs, tried, k=k, reverse=reverse, read=read, jobs=jobs)
    with output.table(("measure", "value"), _as_text) as write:
        write(list(figures(result).items()))
    if report:
        write_report(result, report, title=f"{Path(mined or model).name} on {pairs.name}")


def _refuse_idle_options(*, has_lexicon: bool) -> None:
    context = click.get_current_context()
    for option in context.command.params:
        is_idle = option.name in (_FOR_A_MODEL if has_lexicon else _FOR_A_LEXICON)
        if is_idle and context.get_parameter_source(str(option.name)) is ParameterSource.COMMANDLINE:
            raise click.UsageError(
                f"{option.opts[-1]} {'does not go with' if has_lexicon else 'needs'} --mined"
            )


def _as_text(rows: Rows) -> str:
    return "".join(f"{name:22}{value:{'.4f' if isinstance(value, float) else ','}}\n" for name, value in rows)

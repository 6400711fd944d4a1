"""`gairai decode`."""

from collections.abc import Sequence
from pathlib import Path

import click

from gairai._cli.answers import write_answers
from gairai._cli.options import (
    PATH,
    PROBABILITY,
    jobs_option,
    model_option,
    output_options,
    read_options,
    scheduler_option,
    trial_option,
)
from gairai._cli.output import Output
from gairai._decode.engine import EngineName
from gairai._decode.model import Model
from gairai._limits import ANSWERS
from gairai._model.marks import KINDS
from gairai._text.options import ReadOptions


@click.command()
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option("-i", "--input", "file", type=PATH, help="A file of items; - or no TEXT reads standard input.")
@model_option
@trial_option
@click.option(
    "-n", type=click.IntRange(1, ANSWERS), default=1, metavar="N", help="Answers for each item.  [default: 1]"
)
@click.option("--reverse", is_flag=True, help="Go from the original to the source script.")
@click.option(
    "--min-probability", type=PROBABILITY, default=0.0, metavar="P", help="Give no answer below this."
)
@click.option("--lexicon", type=PATH, metavar="FILE", help="Answer only with the entries of this list.")
@click.option(
    "--words", type=PATH, metavar="FILE", multiple=True, help="Favour these words; may be repeated."
)
@click.option("--dictionary", type=PATH, metavar="FILE", help="Always decode these pairs as given.")
@click.option("--kind", type=click.Choice(list(KINDS)), help="What every item is.  [default: the likeliest]")
@click.option("--lm", type=PATH, metavar="FILE", help="A word n-gram, as ARPA, in place of the model's.")
@click.option(
    "--constrain", type=PATH, metavar="FILE", help="An acceptor, as an FST, that every answer must pass."
)
@click.option("--engine", type=click.Choice(["native", "openfst"]), help="[default: native]")
@click.option("--fast", is_flag=True, help="Search a narrower beam.")
@click.option("--explain", is_flag=True, help="Show the romanization, the rules and each stage's cost.")
@click.option("--strict", is_flag=True, help="Exit with 1 if any item has no answer.")
@jobs_option
@scheduler_option
@output_options
@read_options
def decode(
    texts: Sequence[str],
    file: Path | None,
    model: str,
    lang: str | None,
    n: int,
    reverse: bool,
    min_probability: float,
    lexicon: Path | None,
    words: Sequence[Path],
    dictionary: Path | None,
    kind: str | None,
    lm: Path | None,
    constrain: Path | None,
    engine: EngineName | None,
    fast: bool,
    explain: bool,
    strict: bool,
    jobs: int,
    scheduler: str | None,
    output: Output,
    read: ReadOptions,
) -> None:
    """Give the original spelling of each item, with its probability.

    \b
    Examples:
      gairai decode アスペンホテル ブリトニー・スピアーズ
      gairai decode -i terms.txt -n 5 -o answers.csv
    """
    if lang is not None:
        from gairai._trial.api import trial_folder
    loaded = Model(
        model if lang is None else trial_folder(lang, model),
        engine=engine,
        fast=fast,
        lexicon=lexicon,
        words=words or None,
        dictionary=dictionary,
        kind=kind,
        lm=lm,
        constrain=constrain,
    )
    all_answered = write_answers(
        loaded,
        texts,
        file,
        output,
        read,
        n=n,
        reverse=reverse,
        least=min_probability,
        explain=explain,
        jobs=jobs,
        scheduler=scheduler,
    )
    if strict and not all_answered:
        raise SystemExit(1)

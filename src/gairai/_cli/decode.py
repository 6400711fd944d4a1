"""`gairai decode`."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

import click

from gairai._cli.options import (
    PATH,
    PROBABILITY,
    Output,
    jobs_option,
    model_option,
    output_options,
    printable,
    read_options,
    scheduler_option,
    trial_option,
)
from gairai._decode.batches import joined
from gairai._decode.engine import EngineName
from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._decode.results import Decoding
from gairai._limits import ANSWERS
from gairai._model.marks import KINDS
from gairai._parallel import open_executor
from gairai._text.cells import Rows
from gairai._text.options import ReadOptions

COLUMNS = ("source", "rank", "target", "probability", "note")
_CLIPPING = "a clipping"
_BATCH = 256
_ANSWERS_AT_ONCE = 16_384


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
    batches = item_batches(texts, file, loaded, read, reverse)
    # More items share more prefixes. Only a plain file is sure to have them ready.
    if file and file.is_file() and not (reverse or explain or engine == "openfst"):
        batches = joined(batches, _ANSWERS_AT_ONCE // n)
    unanswered = False
    as_text: Callable[[Rows], str]
    with open_executor(jobs, scheduler) as executor:
        if explain:
            from gairai._cli.explain import ExplainedTable

            table = ExplainedTable(COLUMNS, _rows, _as_text, loaded, n, min_probability, reverse=reverse)
            columns, as_text, tables = table.columns, table.as_text, executor(table.rows, batches)
        else:
            decodings = transliterator_of(loaded).decode_batches(
                batches, n, reverse, min_probability, executor
            )
            columns, as_text, tables = COLUMNS, _as_text, (list(_rows(each)) for each in decodings)
        with output.table(columns, as_text) as write:
            for rows in tables:
                unanswered = unanswered or not all(row[2] for row in rows)
                write(rows)
    if strict and unanswered:
        raise SystemExit(1)


def item_batches(
    texts: Sequence[str], file: Path | None, model: Model, read: ReadOptions, reverse: bool
) -> Iterator[Sequence[str]]:
    """The items on the command line, then those in the file. A file that cannot be read fails at once."""
    given = [texts[start : start + _BATCH] for start in range(0, len(texts), _BATCH)]
    if texts and file is None:
        return iter(given)
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("there is nothing to decode; give TEXT, -i FILE, or -i - to type items")

    from gairai._text.items import read_item_batches

    in_script = cascade_of(model).script.occurs_in
    is_source = (lambda text: any(map(str.isalpha, text)) and not in_script(text)) if reverse else in_script
    batches = read_item_batches(file or "-", transliterator_of(model).read_options(read), is_source=is_source)
    return chain(given, list(islice(batches, 1)), batches)


def _rows(decodings: Iterable[Decoding]) -> Iterator[tuple[str, int, str, float, str]]:
    for each in decodings:
        if not each.candidates:
            yield each.source, 1, "", 0.0, each.note
        for rank, candidate in enumerate(each.candidates, 1):
            yield (
                each.source,
                rank,
                candidate.target,
                candidate.probability,
                _CLIPPING if candidate.is_clipping else each.note,
            )


def _as_text(rows: Rows) -> str:
    return "".join(
        f"{printable(source)}\t{printable(target)}\t{probability:.3f}" + (f"\t({note})\n" if note else "\n")
        for source, _, target, probability, note in rows
    )

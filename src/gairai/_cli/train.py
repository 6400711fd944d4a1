"""`gairai train`."""

from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

import click

from gairai._cli.completion import complete_model
from gairai._cli.options import (
    PATH,
    FiniteRange,
    jobs_option,
    lang_option,
    native_option,
    read_options,
    words_option,
)
from gairai._cli.output import Output
from gairai._cli.progress import progress, quiet_option
from gairai._model.manifest import DEFAULT_METHOD, METHODS, read_manifest
from gairai._text.options import ReadOptions
from gairai._text.output import open_table
from gairai._train import api
from gairai._train.unaligned import UnalignedError, UnalignedPair


@click.command()
@click.argument("pairs", metavar="[PAIRS]...", nargs=-1, type=PATH)
@click.option("-o", "--output", type=PATH, required=True, metavar="MODEL", help="The folder to write.")
@lang_option
@words_option
@native_option
@click.option(
    "--text", type=PATH, multiple=True, metavar="FILE", help="Plain text, for word context. Repeatable."
)
@click.option(
    "--clippings", type=PATH, metavar="FILE", help="Shortened sources, and the words they stand for."
)
@click.option("--tune", type=PATH, metavar="FILE", help="Pairs like those to be decoded, to tune on.")
@click.option(
    "--base",
    metavar="MODEL",
    shell_complete=complete_model,
    help="Update this model, keeping all that it has learned.",
)
@click.option("--letters", type=PATH, metavar="FILE", help="A letter n-gram for new words, as ARPA or FST.")
@click.option("--method", type=click.Choice(METHODS), default=DEFAULT_METHOD, help="A paper's model instead.")
@click.option("--max-size", type=FiniteRange(0, min_open=True), metavar="MB", help="Prune to this size.")
@click.option(
    "--unaligned", type=PATH, metavar="FILE", help="List the pairs that did not align, with the reason."
)
@quiet_option
@jobs_option
@read_options
def train(
    pairs: Sequence[Path],
    output: Path,
    lang: str | None,
    words: Sequence[Path],
    native: Path | None,
    text: Sequence[Path],
    clippings: Path | None,
    tune: Path | None,
    base: str | None,
    letters: Path | None,
    method: str,
    max_size: float | None,
    unaligned: Path | None,
    quiet: bool,
    jobs: int,
    read: ReadOptions,
) -> None:
    """Train a model from rows of source, target and an optional count.

    Without PAIRS the model has only the grammar's seed rules.

    \b
    Examples:
      gairai train pairs.tsv --lang ja-en --words english.tsv -o my-model
      gairai train glossary.xlsx --base ja-en -o my-model
    """
    try:
        with progress(quiet) as report:
            result = api.train(
                pairs,
                output,
                lang=lang,
                words=words,
                native=native or (),
                text=text,
                clippings=clippings or (),
                tune=tune or (),
                base=base,
                letters=letters,
                method=method,
                max_size=max_size,
                read=read,
                jobs=jobs,
                progress=report,
            )
    except UnalignedError as error:
        _write_unaligned(error.unaligned, unaligned)
        raise
    _write_unaligned(result.unaligned, unaligned)
    hint = " (--unaligned FILE lists them)" if result.unaligned and not unaligned else ""
    click.echo(f"wrote {output}: {_learned(result, base)}{hint}", err=True)


def _write_unaligned(pairs: Sequence[UnalignedPair], path: Path | None) -> None:
    if path:
        listing = Output(path, None)
        format = "tsv" if listing.format == "text" else listing.format
        with open_table(listing.path, format, ("source", "target", "reason")) as table:
            table.write_rows(list(map(astuple, pairs)))


def _learned(result: api.Training, base: str | None) -> str:
    total = read_manifest(result.model).counts["pairs"]
    if not total:
        return "the grammar's seed rules alone"
    pairs = f"{total:,} pair{'s' * (total != 1)}"
    if base and not result.pairs:
        return f"the {pairs} of {base}"
    given = f"{pairs}, with {result.pairs:,} added to {base}" if base else pairs
    return f"{given}, {len(result.unaligned):,} unaligned"

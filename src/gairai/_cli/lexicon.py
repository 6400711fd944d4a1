"""`gairai lexicon`."""

from collections.abc import Sequence
from pathlib import Path

import click

from gairai._cli.options import PATH, PROBABILITY, read_options
from gairai._lexicon import merging
from gairai._lexicon.formats import FORMATS, Format, write_lexicon
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.options import ReadOptions


@click.command()
@click.argument("mined", nargs=-1, required=True, type=PATH)
@click.option("--min-confidence", type=PROBABILITY, default=0.0, metavar="P", help="Drop less likely pairs.")
@click.option("--min-count", type=click.IntRange(0), default=0, metavar="N", help="Drop rarer pairs.")
@click.option("--best", is_flag=True, help="Keep only the best target of each source.")
@click.option("--exclude", type=PATH, multiple=True, metavar="FILE", help="Drop the pairs of this file.")
@click.option("-o", "--output", type=PATH, help="Write to this file.  [default: standard output]")
@click.option("--format", type=click.Choice(FORMATS), help="[default: by the file's suffix, else tsv]")
@click.option("--lang", default=DEFAULT_MODEL, show_default=True, help="The two languages, for TBX.")
@read_options
def lexicon(
    mined: Sequence[Path],
    min_confidence: float,
    min_count: int,
    best: bool,
    exclude: Sequence[Path],
    output: Path | None,
    format: Format | None,
    lang: str,
    read: ReadOptions,
) -> None:
    """Merge and filter mined pairs, and write them for other tools.

    \b
    Examples:
      gairai lexicon logs.tsv manuals.tsv --min-confidence 0.9 -o glossary.tbx
      gairai lexicon mined.tsv --format solr -o synonyms.txt
    """
    entries = merging.lexicon(
        mined, min_confidence=min_confidence, min_count=min_count, best=best, exclude=exclude, read=read
    )
    write_lexicon(entries, None if output == Path("-") else output, format, lang=lang)

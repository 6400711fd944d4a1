"""`gairai annotate`."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, fields
from itertools import chain, islice
from pathlib import Path
from typing import Literal, get_args

import click

from gairai._cli.options import PATH, PROBABILITY, jobs_option, model_option
from gairai._decode.annotation import MIN_PROBABILITY, Annotator, Passage, Span
from gairai._decode.model import Model
from gairai._report.ruby import ruby_page
from gairai._text.cells import rounded
from gairai._text.chunks import format_suffix
from gairai._text.options import ReadOptions
from gairai._text.output import open_table, open_text
from gairai._text.verbatim import read_verbatim

Format = Literal["text", "html", "json", "jsonl", "tsv", "csv", "xlsx"]

COLUMNS = tuple(field.name for field in fields(Span))
_FORMATS: dict[str, Format] = {f".{name}": name for name in get_args(Format)} | {".htm": "html"}


@click.command()
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option("-i", "--input", "file", type=PATH, help="A text file; - or no TEXT reads standard input.")
@model_option
@click.option(
    "--min-probability",
    type=PROBABILITY,
    default=MIN_PROBABILITY,
    metavar="P",
    help=f"Leave a term alone if its original is less likely.  [default: {MIN_PROBABILITY}]",
)
@click.option(
    "--words", type=PATH, multiple=True, metavar="FILE", help="Favour these words; may be repeated."
)
@click.option("--dictionary", type=PATH, metavar="FILE", help="Always decode these pairs as given.")
@jobs_option
@click.option("-o", "--output", type=PATH, help="Write to this file.  [default: standard output]")
@click.option(
    "--format",
    type=click.Choice(get_args(Format)),
    help="text adds the originals inline and html as ruby; the others list spans.  "
    "[default: by the file's suffix, else text]",
)
@click.option("--encoding", help="The input's encoding.  [default: detected]")
def annotate(
    texts: Sequence[str],
    file: Path | None,
    model: str,
    min_probability: float,
    words: Sequence[Path],
    dictionary: Path | None,
    jobs: int,
    output: Path | None,
    format: Format | None,
    encoding: str | None,
) -> None:
    """Add the original spelling to each borrowed term of running text.

    \b
    Examples:
      gairai annotate 駅前のホテルでコーヒーを飲む
      gairai annotate -i article.txt -o article.html
      gairai annotate -i article.txt --format jsonl
    """
    output = None if output == Path("-") else output
    format = format or _FORMATS.get(format_suffix(output) if output else "", "text")
    loaded = Model(model, words=words, dictionary=dictionary)
    chunks = _chunks(texts, file, loaded._read_options(ReadOptions(encoding=encoding)))
    passages = Annotator(loaded, min_probability).passages(chunks, jobs)
    if format == "text":
        _write(output, map(_inline, passages))
    elif format == "html":
        language = loaded._folder.manifest.grammar.partition("-")[0]
        _write(output, ruby_page(passages, file.name if file else "Annotated text", language))
    elif format == "json":
        _write(output, _json_array(passages))
    else:
        with open_table(output, format, COLUMNS) as table:
            for passage in passages:
                table.write_rows(map(astuple, passage.spans))


def _chunks(texts: Sequence[str], file: Path | None, read: ReadOptions) -> Iterable[str]:
    """Each TEXT is a line. A file that cannot be read fails before anything is written."""
    if texts and file:
        raise click.UsageError("give TEXT or -i FILE, not both")
    if len(texts) == 1 and Path(texts[0]).suffix and os.path.isfile(texts[0]):  # noqa: PTH113, for long text
        raise click.UsageError(f"{texts[0]} is a file; to annotate what it holds, put -i before it")
    if texts:
        return [f"{text}\n" for text in texts]
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("there is nothing to annotate; give TEXT, -i FILE, or -i - to type text")
    chunks = read_verbatim(file or "-", read)
    return chain(list(islice(chunks, 1)), chunks)


def _write(path: Path | None, pieces: Iterable[str]) -> None:
    with open_text(path) as write:
        for piece in pieces:
            write(piece)


def _inline(passage: Passage) -> str:
    return "".join(f"{text}({span.target})" if span else text for text, span in passage.pieces())


def _json_array(passages: Iterable[Passage]) -> Iterator[str]:
    yield "["
    for index, span in enumerate(span for passage in passages for span in passage.spans):
        members = dict(zip(COLUMNS, map(rounded, astuple(span)), strict=True))
        yield f"{',' if index else ''}\n{json.dumps(members, ensure_ascii=False)}"
    yield "\n]\n"

"""`gairai annotate`."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, fields
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal, get_args

import click

from gairai._cli.options import PATH, PROBABILITY, jobs_option, model_option
from gairai._decode.annotation import MIN_PROBABILITY, Annotator, Passage, Span
from gairai._decode.model import Model, transliterator_of
from gairai._documents.files import AnnotatedFile
from gairai._documents.markups import MARKUPS, MarkupName, markup_of
from gairai._documents.occurrences import Occurrences
from gairai._documents.plain import glossed, replaced
from gairai._lexicon import formats as lexicon_formats
from gairai._report.ruby import ruby_page
from gairai._text.cells import rounded
from gairai._text.chunks import can_be_reread, display_name, format_suffix, read_chunks
from gairai._text.options import ReadOptions
from gairai._text.output import Format as TableFormat
from gairai._text.output import open_table, open_text, write_bytes
from gairai._text.verbatim import read_verbatim

Format = Literal["text", "html", "json", "jsonl", "tsv", "csv", "xlsx"]

COLUMNS = tuple(field.name for field in fields(Span))
_FORMATS: dict[str, Format] = {f".{name}": name for name in get_args(Format)} | {".htm": "html"}


@click.command()
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option(
    "-i", "--input", "file", type=PATH, help="A text or a document; - or no TEXT reads standard input."
)
@click.option(
    "--markup",
    type=click.Choice(MARKUPS),
    help="The kind of document to read and write.  [default: by the file's suffix, else none]",
)
@click.option("--reverse", is_flag=True, help="Give the reading of each stretch of Latin text instead.")
@click.option("--replace", is_flag=True, help="Write each answer in the place of its term.")
@click.option("--first", is_flag=True, help="Annotate a term only where it first occurs.")
@model_option
@click.option(
    "--min-probability",
    type=PROBABILITY,
    metavar="P",
    help=f"Leave a term alone if its answer is less likely.  [default: {MIN_PROBABILITY}; in reverse, 0]",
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
    help="text adds the answers to the text or document, html makes a page of plain text, and the others "
    "list spans.  "
    "[default: by the file's suffix, else text]",
)
@click.option("--glossary", type=PATH, metavar="FILE", help="Also write each term once, with its count.")
@click.option(
    "--glossary-format",
    type=click.Choice(lexicon_formats.FORMATS),
    help="A format of `gairai lexicon`.  [default: by the file's suffix, else tsv]",
)
@click.option("--encoding", help="The input's encoding.  [default: detected]")
def annotate(
    texts: Sequence[str],
    file: Path | None,
    markup: MarkupName | None,
    reverse: bool,
    replace: bool,
    first: bool,
    model: str,
    min_probability: float | None,
    words: Sequence[Path],
    dictionary: Path | None,
    jobs: int,
    output: Path | None,
    format: Format | None,
    glossary: Path | None,
    glossary_format: lexicon_formats.Format | None,
    encoding: str | None,
) -> None:
    """Add the original spelling to each borrowed term of a text or a document.

    \b
    Examples:
      gairai annotate 駅前のホテルでコーヒーを飲む
      gairai annotate -i article.txt -o article.html
      gairai annotate -i article.txt --format jsonl
      gairai annotate -i book.epub --first -o annotated.epub
      gairai annotate --reverse --replace 新しいiPhoneを買う
    """
    output = None if output == Path("-") else output
    markup = markup or (markup_of(file) if file else "none")
    format = format or _FORMATS.get(format_suffix(output) if output else "", "text")
    if format == "html" and markup == "html":
        format = "text"
    _check_input(texts, file)
    _check_output(output, format, markup, replace=replace)
    if glossary and glossary.resolve() in [path.resolve() for path in (file, output) if path]:
        raise click.UsageError("--glossary would overwrite the text; give it a file of its own")
    loaded = Model(model, words=words, dictionary=dictionary)
    annotator = Annotator(loaded, min_probability, reverse=reverse)
    occurrences = Occurrences(annotator, first=first)
    read = transliterator_of(loaded).read_options(ReadOptions(encoding=encoding))
    grammar = transliterator_of(loaded).folder.manifest.grammar

    if markup == "none":
        passages = occurrences.chosen(_plain_passages(texts, file or Path("-"), read, annotator, jobs))
        chapters: Mapping[str, Iterable[Passage]] = {"": passages}
    else:
        document = AnnotatedFile(
            ["".join(f"{text}\n" for text in texts).encode(errors="replace")]
            if texts
            else read_chunks(file or "-"),
            "TEXT" if texts else display_name(file or "-"),
            markup,
            read._replace(encoding="utf-8") if texts else read,
            annotator,
            occurrences,
            replaces=replace,
            jobs=jobs,
        )
        chapters = {path: [passage] for path, passage in document.passages().items()}

    if format == "text" and markup != "none":
        write_bytes(output, document.to_bytes())
    elif format == "text":
        _write(output, (replaced(each, annotator) if replace else glossed(each) for each in chapters[""]))
    elif format == "html":
        _write(
            output,
            ruby_page(chapters[""], file.name if file else "Annotated text", grammar.partition("-")[0]),
        )
    else:
        _write_spans(output, format, chapters, (*COLUMNS, "file") if markup == "epub" else COLUMNS)
    if glossary:
        path = None if glossary == Path("-") else glossary
        lexicon_formats.write_lexicon(list(occurrences.glossary()), path, glossary_format, lang=grammar)


def _check_input(texts: Sequence[str], file: Path | None) -> None:
    if texts and file:
        raise click.UsageError("give TEXT or -i FILE, not both")
    if len(texts) == 1 and Path(texts[0]).suffix and os.path.isfile(texts[0]):  # noqa: PTH113, for long text
        raise click.UsageError(f"{texts[0]} is a file; to annotate what it holds, put -i before it")
    if not texts and file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("there is nothing to annotate; give TEXT, -i FILE, or -i - to type text")


def _check_output(output: Path | None, format: Format, markup: MarkupName, *, replace: bool) -> None:
    if replace and format != "text":
        raise click.UsageError(f"--replace rewrites the text, so it does not go with the format {format}")
    if markup == "epub" and format == "html":
        raise click.UsageError("a book is not one page; write an .epub, or list its spans with --format tsv")
    if markup == "epub" and format == "text" and output is None and sys.stdout and sys.stdout.isatty():
        raise click.UsageError("a book cannot be shown here; name a file with -o")
    if format == "text" and output and markup != "none" and markup_of(output) not in (markup, "none"):
        raise click.UsageError(f"{output}: the input is {markup}, and is not converted; keep its suffix")


def _plain_passages(
    texts: Sequence[str], file: Path, read: ReadOptions, annotator: Annotator, jobs: int
) -> Iterator[Passage]:
    """Each TEXT is a line. A file that cannot be read fails before anything is written."""
    if texts:
        return annotator.passages_of("".join(f"{text}\n" for text in texts), jobs)
    chunks = read_verbatim(file, read)
    whole = read_verbatim(file, read) if can_be_reread(file) else None
    return annotator.passages(chain(list(islice(chunks, 1)), chunks), jobs, whole=whole)


def _write(path: Path | None, pieces: Iterable[str]) -> None:
    with open_text(path) as write:
        for piece in pieces:
            write(piece)


def _write_spans(
    output: Path | None,
    format: Literal["json"] | TableFormat,
    chapters: Mapping[str, Iterable[Passage]],
    columns: Sequence[str],
) -> None:
    batches = (
        [(*astuple(span), path)[: len(columns)] for span in passage.spans]
        for path, passages in chapters.items()
        for passage in passages
    )
    if format == "json":
        _write(output, _json_array(chain.from_iterable(batches), columns))
        return
    with open_table(output, format, columns) as table:
        for rows in batches:
            table.write_rows(rows)


def _json_array(rows: Iterable[Sequence[Any]], columns: Sequence[str]) -> Iterator[str]:
    yield "["
    for index, row in enumerate(rows):
        members = dict(zip(columns, map(rounded, row), strict=True))
        yield f"{',' if index else ''}\n{json.dumps(members, ensure_ascii=False)}"
    yield "\n]\n"

"""The work of `gairai decode`: items in, a table of answers out."""

import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path

from gairai._cli.output import Output, printable
from gairai._decode.batches import joined
from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._parallel import open_executor
from gairai._text.cells import Cell, Rows
from gairai._text.options import DETECT, ReadOptions

COLUMNS = ("source", "rank", "target", "probability", "note")
_BATCH = 256
_ANSWERS_AT_ONCE = 16_384


def write_answers(
    model: Model,
    texts: Sequence[str],
    file: Path | None,
    output: Output,
    read: ReadOptions = DETECT,
    *,
    n: int,
    reverse: bool,
    jobs: int,
    least: float = 0.0,
    explain: bool = False,
    scheduler: str | None = None,
) -> bool:
    """Returns whether every item has an answer."""
    batches = item_batches(texts, file, model, read, reverse)
    # More items share more prefixes. Only a plain file is sure to have them ready.
    if file and file.is_file() and not (reverse or explain or cascade_of(model).engine_name == "openfst"):
        batches = joined(batches, _ANSWERS_AT_ONCE // n)
    all_answered = True
    layout: Callable[[Rows], str]
    tables: Iterator[Sequence[Sequence[Cell]]]
    with open_executor(jobs, scheduler) as executor:
        if explain:
            from gairai._cli.explain import ExplainedTable

            table = ExplainedTable(model, n, least, reverse=reverse)
            columns, layout, tables = table.columns, table.as_text, executor(table.rows, batches)
        else:
            by_item = transliterator_of(model).row_batches(batches, n, reverse, least, executor)
            columns, layout, tables = COLUMNS, as_text, (list(chain.from_iterable(each)) for each in by_item)
        with output.table(columns, layout) as write:
            for rows in tables:
                all_answered = all_answered and all(map(itemgetter(COLUMNS.index("target")), rows))
                write(rows)
    return all_answered


def item_batches(
    texts: Sequence[str], file: Path | None, model: Model, read: ReadOptions, reverse: bool
) -> Iterator[Sequence[str]]:
    """The items on the command line, then those in the file. A file that cannot be read fails at once."""
    given = [texts[start : start + _BATCH] for start in range(0, len(texts), _BATCH)]
    if texts and file is None:
        return iter(given)
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        import click

        raise click.UsageError("there is nothing to decode; give TEXT, -i FILE, or -i - to type items")

    from gairai._text.items import read_item_batches

    in_script = cascade_of(model).script.occurs_in
    is_source = (lambda text: any(map(str.isalpha, text)) and not in_script(text)) if reverse else in_script
    batches = read_item_batches(file or "-", transliterator_of(model).read_options(read), is_source=is_source)
    return chain(given, list(islice(batches, 1)), batches)


def as_text(rows: Rows) -> str:
    return "".join(
        f"{printable(source)}\t{printable(target)}\t{probability:.3f}" + (f"\t({note})\n" if note else "\n")
        for source, _, target, probability, note in rows
    )

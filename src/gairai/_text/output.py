"""Write a table of results as TSV, CSV, JSON Lines or xlsx."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from io import StringIO
from pathlib import Path
from typing import Any, BinaryIO, Literal, NamedTuple, cast

from gairai._errors import InputError
from gairai._text.atomic import is_stream, replace_file, writing
from gairai._text.cells import Rows, rounded, spelled, spelled_alike, well_formed
from gairai._text.formulas import guard_formula

Format = Literal["tsv", "csv", "jsonl", "xlsx"]

# A tab, and whatever any common reader takes for the end of a line.
_TSV_BREAKS = "\t\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029"
_TSV_BREAKS_TO_SPACES = str.maketrans(dict.fromkeys(_TSV_BREAKS, " "))
_JSON_BREAKS = "\x85\u2028\u2029"
_GZIP_LEVEL = 6


class TableWriter(NamedTuple):
    write_rows: Callable[[Rows], None]
    """Writes and flushes. A workbook alone appears only when the table is closed."""


@contextmanager
def open_table(path: Path | None, format: Format, columns: Sequence[str]) -> Iterator[TableWriter]:
    """A table in UTF-8 on standard output, or in a file that replaces `path` if the block succeeds."""
    with _open_bytes(path) as stream:
        if format == "xlsx":
            from gairai._text.xlsx_output import open_sheet

            with open_sheet(stream, columns) as append_rows:
                yield TableWriter(append_rows)
            return

        def write_rows(rows: Rows) -> None:
            _write(stream, _rendered(rows, format, columns))

        if format == "csv" and path is not None and not is_stream(path):
            # Without the mark, Excel reads the file in the system's legacy code page.
            _write(stream, "\ufeff")
        if format != "jsonl":
            write_rows([columns])
        yield TableWriter(write_rows)


@contextmanager
def open_text(path: Path | None) -> Iterator[Callable[[str], None]]:
    """A function that writes and flushes plain text, to the same places as a table."""
    with _open_bytes(path) as stream:
        yield lambda text: _write(stream, text)


def write_bytes(path: Path | None, data: bytes) -> None:
    """Write a file that is already encoded, to the same places as a table."""
    with _open_bytes(path) as stream:
        _write_all(stream, data)


@contextmanager
def _open_bytes(path: Path | None) -> Iterator[BinaryIO]:
    if path is not None:
        # Appending leaves alone what a shell's `>>` has already put behind /dev/stdout.
        with (
            replace_file(path) as draft,
            draft.open("ab" if draft == path else "wb") as file,
            _compressing(file, path.suffix.lower()) as stream,
        ):
            yield stream
    elif sys.stdout is None:
        raise InputError("standard output is closed; name a file to write")
    else:
        with writing("standard output"):
            sys.stdout.flush()
            yield sys.stdout.buffer


def _compressing(file: BinaryIO, suffix: str) -> AbstractContextManager[BinaryIO]:
    """A name that promises compression gets it."""
    if suffix == ".gz":
        import gzip

        # Without the draft's name and the time, the same results give the same bytes.
        return cast(BinaryIO, gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0))
    if suffix in (".bz2", ".xz"):
        return cast(BinaryIO, import_module("bz2" if suffix == ".bz2" else "lzma").open(file, "wb"))
    return nullcontext(file)


def _write(stream: BinaryIO, text: str) -> None:
    try:
        data = text.encode()
    except UnicodeEncodeError:
        data = well_formed(text).encode()  # an argument may have been undecodable
    _write_all(stream, data)


def _write_all(stream: BinaryIO, data: bytes) -> None:
    while data:  # under PYTHONUNBUFFERED, standard output may take only a part
        data = data[stream.write(data) :]
    stream.flush()


def _rendered(rows: Rows, format: Format, columns: Sequence[str]) -> str:
    if format == "jsonl":
        return _jsonl(rows, columns)
    return _csv(rows) if format == "csv" else _tsv(rows)


def _tsv(rows: Rows) -> str:
    # By columns, since the cells of one are mostly of one type and need no step in Python each.
    columns = map(_tsv_column, zip(*rows, strict=True))
    return "\n".join([*map("\t".join, zip(*columns, strict=True)), ""])


def _tsv_column(cells: Sequence[Any]) -> Iterable[str]:
    types = set(map(type, cells))
    if types == {int} or types == {float}:
        return spelled_alike(cells)
    if types != {str}:
        cells = [cell if isinstance(cell, str) else spelled(cell) for cell in cells]
    contents = "".join(cells)
    if not any(mark in contents for mark in _TSV_BREAKS):
        return cells
    return [cell.replace("\r\n", " ").translate(_TSV_BREAKS_TO_SPACES) for cell in cells]


def _csv(rows: Rows) -> str:
    import csv

    text = StringIO()
    minimal, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [guard_formula(cell) if isinstance(cell, str) else spelled(cell) for cell in row]
        # LibreOffice by default splits at semicolons and tabs too.
        (quoting if any(";" in cell or "\t" in cell for cell in cells) else minimal).writerow(cells)
    return text.getvalue()


def _jsonl(rows: Rows, columns: Sequence[str]) -> str:
    import json

    encode = json.JSONEncoder(ensure_ascii=False).encode
    text = "".join([encode(dict(zip(columns, map(rounded, row), strict=False))) + "\n" for row in rows])
    for mark in _JSON_BREAKS:
        text = text.replace(mark, f"\\u{ord(mark):04x}")
    return text

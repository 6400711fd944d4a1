"""Rows that a run keeps for itself, exactly: gzipped JSON Lines."""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from gairai._errors import InputError
from gairai._text.atomic import replace_file

REMEDY = "restore it, or harvest into a new folder"


def write_records(path: Path, rows: Iterable[Sequence[object]]) -> None:
    with (
        replace_file(path) as draft,
        draft.open("wb") as file,
        gzip.GzipFile("", "wb", compresslevel=3, fileobj=file, mtime=0) as packed,
    ):
        packed.writelines(f"{json.dumps(row)}\n".encode() for row in rows)


def read_records(path: Path, *kinds: type | tuple[type, ...]) -> Iterator[Any]:
    """Each row, whose cells must be of these `kinds`."""
    try:
        with gzip.open(path) as lines:
            for row in map(json.loads, lines):
                if not all(isinstance(cell, kind) for cell, kind in zip(row, kinds, strict=True)):
                    raise ValueError(row)
                yield row
    except (OSError, EOFError, zlib.error, ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: missing or damaged; {REMEDY}") from error

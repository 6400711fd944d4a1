"""The bytes of a file, a pipe or standard input as they arrive, with compression undone."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from io import BufferedIOBase
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path, PurePath
from typing import cast

from gairai._errors import InputError
from gairai._limits import UNPACKED_RATIO
from gairai._text.compression import compression_of, decompressed

StrPath = str | os.PathLike[str]

_CHUNK_BYTES = 1 << 16
_SIGNATURE_BYTES = 8
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
# Enough to tell a format by, and too little to stall a program that writes two pipes by turns.
_PREVIEW_BYTES = 1 << 12


class Previewed(os.PathLike[str]):
    """A file whose first bytes have been looked at. It can still be read whole, once, even from a pipe."""

    def __init__(self, path: StrPath) -> None:
        self._path, self._rest = os.fspath(path), read_chunks(path)
        self.head = b""
        while len(self.head) < _PREVIEW_BYTES and (chunk := next(self._rest, None)) is not None:
            self.head += chunk

    def __fspath__(self) -> str:
        return self._path

    def chunks(self) -> Iterator[bytes]:
        return chain([self.head], self._rest)


def display_name(path: StrPath) -> str:
    """What a message calls `path`, on one line."""
    name = os.fspath(path)
    if name == "-":
        return "standard input"
    return repr(name) if "\n" in name or "\r" in name else name


def format_suffix(path: StrPath) -> str:
    """The suffix that names a file's format, in lower case: `.csv` for `Pairs.CSV.gz`."""
    name = PurePath(PurePath(path).name.lower())
    return name.with_suffix("").suffix if name.suffix in _COMPRESSED_SUFFIXES else name.suffix


def can_be_reread(path: StrPath) -> bool:
    name = os.fspath(path)
    # Outside Linux, opening /dev/stdin or /dev/fd/N again shares the first one's position.
    is_open_already = name == "-" or name.startswith(("/dev/stdin", "/dev/fd/"))
    return not is_open_already and os.path.isfile(name)  # noqa: PTH113, as Path.is_file may raise


def read_chunks(path: StrPath) -> Iterator[bytes]:
    """Never seeks. The first chunk, empty if the file is, holds any signature whole."""
    if isinstance(path, Previewed):
        yield from path.chunks()
        return
    chunks = _stored_chunks(path)
    head = _head(chunks)
    if compression := compression_of(head):
        chunks = _unpacked(chain([head], chunks), compression, path)
        head = _head(chunks)
    yield head
    yield from chunks


def _head(chunks: Iterator[bytes]) -> bytes:
    head = b""
    for chunk in chunks:
        head += chunk
        # A short piped line must not wait for the next one.
        if len(head) >= _SIGNATURE_BYTES or b"\n" in head or b"\r" in head:
            break
    return head


def _unpacked(chunks: Iterator[bytes], compression: str, path: StrPath) -> Iterator[bytes]:
    name = display_name(path)
    if not can_be_reread(path):
        yield from (data for data, _ in decompressed(chunks, compression, name))
        return
    size, is_measured = Path(path).stat().st_size, False
    for _, pieces in groupby(decompressed(chunks, compression, name, size), itemgetter(1)):
        of_one_chunk = (data for data, _ in pieces)
        first = list(islice(of_one_chunk, UNPACKED_RATIO))
        # A sorted log starts as a bomb does. Unpacking it once in vain tells which it is, before any work.
        if len(first) == UNPACKED_RATIO and not is_measured:
            is_measured = True
            for _ in decompressed(_stored_chunks(path), compression, name, size):
                pass
        yield from chain(first, of_one_chunk)


def _stored_chunks(path: StrPath) -> Iterator[bytes]:
    name = display_name(path)
    try:
        with _open(path) as file:
            while chunk := file.read1(_CHUNK_BYTES):
                yield chunk
    except FileNotFoundError:
        raise InputError(f"{name}: no such file; check the path") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder; name a file inside it") from None
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{name}: cannot be read ({cause}); check the path and its permissions") from error


def _open(path: StrPath) -> AbstractContextManager[BufferedIOBase]:
    if os.fspath(path) != "-":
        return Path(path).open("rb")
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file instead")
    return nullcontext(cast(BufferedIOBase, sys.stdin.buffer))

"""The bytes of a file, a pipe or standard input as they arrive, with gzip undone."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import cast

from gairai._errors import InputError
from gairai._limits import GZIP_BYTES_AT_ANY_RATIO, GZIP_RATIO

StrPath = str | os.PathLike[str]

_CHUNK_BYTES = 1 << 16
_SIGNATURE_BYTES = 8
_GZIP_SIGNATURE = b"\x1f\x8b"
_GZIP_WINDOW = 31


def display_name(path: StrPath) -> str:
    """What a message calls `path`, on one line."""
    name = os.fspath(path)
    if name == "-":
        return "standard input"
    return repr(name) if "\n" in name or "\r" in name else name


def read_chunks(path: StrPath) -> Iterator[bytes]:
    """Never seeks. The first chunk, empty if the file is, holds any signature whole."""
    chunks = _stored_chunks(path)
    head = _head(chunks)
    if head.startswith(_GZIP_SIGNATURE):
        chunks = _gunzip(chain([head], chunks), display_name(path))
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


def _gunzip(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Unlike `gzip.open`, this yields what a pipe has delivered without waiting for a full buffer."""
    import zlib

    member = zlib.decompressobj(_GZIP_WINDOW)
    packed = unpacked = 0
    for chunk in chunks:
        packed += len(chunk)
        while True:
            if member.eof:
                # Members may be concatenated, and padded with zeros.
                if not (chunk := chunk.lstrip(b"\0")):
                    break
                member = zlib.decompressobj(_GZIP_WINDOW)
            try:
                data = member.decompress(chunk, _CHUNK_BYTES)
            except zlib.error as error:
                raise InputError(f"{name}: the gzip data is damaged; copy or download it again") from error
            unpacked += len(data)
            if unpacked > max(GZIP_BYTES_AT_ANY_RATIO, GZIP_RATIO * packed):
                raise InputError(
                    f"{name}: expands over {GZIP_RATIO} times, unlike real text; if you trust it, "
                    "decompress it first"
                )
            chunk = member.unused_data if member.eof else member.unconsumed_tail
            if data:
                yield data
            elif not chunk:
                break
    if not member.eof:
        raise InputError(f"{name}: the gzip data is cut short; copy or download it again")

"""Undo gzip, bzip2 and xz on a stream.

Unlike `gzip.open` and its kin, this yields what a pipe has delivered without waiting for a full buffer, and
never takes a damaged later member for the end of the file.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from gairai._errors import InputError
from gairai._limits import UNPACKED_BYTES_AT_ANY_RATIO, UNPACKED_RATIO

_SIGNATURE = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&|\x17rE8))|(?P<xz>\xfd7zXZ\0)")
_GZIP_WINDOW = 31
_PIECE_BYTES = 1 << 16


def compression_of(head: bytes) -> str | None:
    match = _SIGNATURE.match(head)
    return match.lastgroup if match else None


def decompressed(
    chunks: Iterable[bytes], compression: str, name: str, whole_size: int = 0
) -> Iterator[tuple[bytes, int]]:
    """Each piece of the contents, and how many packed bytes had arrived by then.

    The limit on expansion goes by the file's `whole_size` if it is known, and else by what has arrived.
    """
    member, errors = _decompressor(compression)
    packed = unpacked = 0
    for chunk in chunks:
        packed += len(chunk)
        while True:
            if member.eof:
                # Members may be concatenated, and padded with zeros.
                if not (chunk := chunk.lstrip(b"\0")):
                    break
                member, _ = _decompressor(compression)
            try:
                data = member.decompress(chunk, _PIECE_BYTES)
            except errors as error:
                raise InputError(
                    f"{name}: the {compression} data is damaged; copy or download it again"
                ) from error
            unpacked += len(data)
            if unpacked > max(UNPACKED_BYTES_AT_ANY_RATIO, UNPACKED_RATIO * max(packed, whole_size)):
                raise InputError(
                    f"{name}: expands over {UNPACKED_RATIO} times, unlike real text; "
                    "if you trust it, decompress it first"
                )
            # Only zlib hands back the input that it has not reached.
            chunk = member.unused_data if member.eof else getattr(member, "unconsumed_tail", b"")
            if data:
                yield data, packed
            elif not chunk:
                break
    if not member.eof:
        raise InputError(f"{name}: the {compression} data is cut short; copy or download it again")


def _decompressor(compression: str) -> tuple[Any, type[Exception]]:
    """A decompressor for one member, and what it raises on bad data."""
    if compression == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    if compression == "xz":
        import lzma

        return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
    import zlib

    return zlib.decompressobj(_GZIP_WINDOW), zlib.error

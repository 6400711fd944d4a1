"""Recognize a file that a run has read before, though it has since grown or been renamed or compressed."""

import hashlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from gairai._text.chunks import StrPath, read_chunks

_HEAD_BYTES = 1024
DIGEST_LENGTH = 20


@dataclass(frozen=True)
class Extent:
    """The unpacked bytes of a file when it was read: how many, their digest, and that of the first few."""

    size: int
    digest: str
    head: str


class Contents:
    """A file as it is now. One pass over it serves to compare it with all the `earlier` extents."""

    def __init__(self, path: StrPath, earlier: Collection[Extent]) -> None:
        self._beginnings: dict[int, str] = {}
        cuts = sorted({_HEAD_BYTES, *(each.size for each in earlier)}, reverse=True)
        digest, size = hashlib.sha256(), 0
        for chunk in read_chunks(path):
            while cuts and cuts[-1] <= size + len(chunk):
                so_far, cut = digest.copy(), cuts.pop()
                so_far.update(chunk[: cut - size])
                self._beginnings[cut] = so_far.hexdigest()[:DIGEST_LENGTH]
            digest.update(chunk)
            size += len(chunk)
        whole = digest.hexdigest()[:DIGEST_LENGTH]
        self.extent = Extent(size, whole, self._beginnings.get(_HEAD_BYTES, whole))

    def extends(self, earlier: Extent) -> bool:
        return self._beginnings.get(earlier.size) == earlier.digest


def line_digests(path: StrPath) -> Iterator[bytes]:
    """The SHA-256 of the file up to each line end, without it and with it."""
    digest = hashlib.sha256()
    with Path(path).open("rb") as file:
        for line in file:
            text = line.rstrip(b"\r\n")
            for piece in text, line[len(text) :]:
                digest.update(piece)
                yield digest.digest()

"""`model.bin`: a model's files without loss, laid out so that they deflate well. `gairai.mjs` reads it.

    model.bin   "gairai", the format (2 bytes), the size of model.bin (4), and the rest as one gzip stream
    the rest    the length of the index (4), the index as JSON, and each file that it lists
    a file      its bytes; but an acceptor is its header and four columns, the last three by palette:
                each state's number of rows, and each row's label, cost and next state
    a column    the low 7 bits of each number, plus 128 where more follow; then the column of the higher bits
    by palette  a column with the number of distinct values, the column of their differences, commonest value
                first, and the column of each row's rank

Numbers are unsigned, of 32 bits, and little-endian.
"""

import json
import struct
import zlib
from collections.abc import Iterator, Mapping

import numpy as np

from gairai._export.web.acceptors import HEADER_BYTES, arcs_of, is_acceptor, offsets_of
from gairai._model.acceptors import FINAL
from gairai._train.acceptors import Arcs, Ints

FORMAT = 1

_PREFIX = struct.Struct("<6sHI")
_GZIP = 16 + zlib.MAX_WBITS
_LEVEL = 6
# The codes of a next state. Any other is the state's number plus _NUMBERED.
_NONE, _LATEST_UNCLAIMED, _FOLLOWING, _NUMBERED = range(4)


def packed(files: Mapping[str, bytes]) -> bytes:
    index = json.dumps([[name, len(content), is_acceptor(content)] for name, content in files.items()])
    deflater = zlib.compressobj(_LEVEL, zlib.DEFLATED, _GZIP, strategy=zlib.Z_FILTERED)
    stream = [deflater.compress(struct.pack("<I", len(index)) + index.encode())]
    for content in files.values():
        for block in _acceptor_blocks(content) if is_acceptor(content) else [content]:
            stream += [deflater.compress(block), deflater.flush(zlib.Z_BLOCK)]  # each gets codes of its own
    body = b"".join([*stream, deflater.flush()])
    return _PREFIX.pack(b"gairai", FORMAT, _PREFIX.size + len(body)) + body


def _acceptor_blocks(content: bytes) -> Iterator[bytes]:
    arcs = arcs_of(content)
    offsets = offsets_of(arcs)
    is_first = np.diff(arcs.state, prepend=-1) > 0
    yield content[:HEADER_BYTES]
    yield from _column(np.diff(offsets))
    yield from _by_palette(np.where(is_first, arcs.label - FINAL, np.diff(arcs.label, prepend=0)))
    yield from _by_palette(arcs.cost.astype("<f4").view("<u4").astype(np.int64))
    yield from _by_palette(_next_codes(arcs, offsets))


def _next_codes(arcs: Arcs, offsets: Ints) -> Ints:
    """Most states are reached by one arc, whose code then needs no number.

    A trie's states come after their children, so an arc, read from a state's last to its first, mostly leads
    to the latest state that no arc has claimed. An n-gram's come in the order of the arcs that lead to them.
    """
    codes = np.where(arcs.next == FINAL, _NONE, arcs.next + _NUMBERED)
    ahead, bounds, unclaimed, claims = arcs.next.tolist(), offsets.tolist(), [-2], []
    for state in range(arcs.states):
        for row in range(bounds[state + 1] - 1, bounds[state] - 1, -1):
            if ahead[row] == unclaimed[-1]:
                unclaimed.pop()
                claims.append(row)
        unclaimed.append(state)
    codes[1:][arcs.next[1:] == np.maximum.accumulate(arcs.next)[:-1] + 1] = _FOLLOWING
    codes[claims] = _LATEST_UNCLAIMED
    return codes


def _by_palette(values: Ints) -> Iterator[bytes]:
    palette, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    yield from _column(np.array([len(palette)]))
    yield from _column(np.diff(palette[order], prepend=0) % (1 << 32))
    yield from _column(np.argsort(order)[places])


def _column(values: Ints) -> Iterator[bytes]:
    while len(values):
        goes_on = values > 127
        yield (values & 127 | goes_on << 7).astype(np.uint8).tobytes()
        values = values[goes_on] >> 7

"""Read the English trigram that pocketsphinx carries, as the counts that a corpus of a given size would have.

pocketsphinx cannot write that model as ARPA, since its header overstates the number of bigrams. The file is a
trie, keyed by the last word first, of bit-packed records with quantized probabilities.
"""

import math
import struct
from importlib.resources import files

import numpy as np
from entries import is_word

_HEADER = struct.Struct("<19sB3Ii")
_BINS = 1 << 16
_UNIGRAM = np.dtype([("probability", "<f4"), ("backoff", "<f4"), ("next", "<u4")])
_NATS = math.log(1.0001)  # Sphinx's logarithms have this base
_RAREST_BIGRAM, _RAREST_TRIGRAM = 1.5, 4.0


def trigram_counts(tokens: float) -> dict[str, float]:
    data = (files("pocketsphinx") / "model" / "en-us" / "en-us.lm.bin").read_bytes()
    *_, size, bigrams, trigrams, _ = _HEADER.unpack_from(data)
    tables = np.exp(_NATS * np.frombuffer(data, "<f4", 3 * _BINS, _HEADER.size).reshape(3, _BINS))
    unigrams = np.frombuffer(data, _UNIGRAM, size + 1, offset := _HEADER.size + tables.nbytes)
    word_bits, next_bits = size.bit_length(), trigrams.bit_length()
    middle, offset = _columns(data, offset + unigrams.nbytes, bigrams, [word_bits, 16, 16, next_bits])
    longest, offset = _columns(data, offset, trigrams, [word_bits, 16])
    words = np.array(data[offset + 4 :].decode().split("\0")[:size], object)
    usable = np.array(list(map(is_word, words)))

    last = np.repeat(np.arange(size), np.diff(unigrams["next"].astype(np.int64)))
    first, _, probability, following = (column[: len(last) + 1] for column in middle)
    ones = tokens * np.exp(_NATS * unigrams["probability"][:size])
    first = first[:-1]
    twos = ones[first] * tables[0][probability[:-1]]

    suffix = np.repeat(np.arange(len(last)), np.diff(following))
    start, probability = (column[: len(suffix)] for column in longest)
    keys = last * size + first
    order = np.argsort(keys)
    history = order[np.searchsorted(keys[order], first[suffix] * size + start).clip(max=len(keys) - 1)]
    threes = twos[history] * tables[2][probability]

    counts: dict[str, float] = {}
    for columns, values, least in (
        ([np.arange(size)], ones, 0.0),
        ([first, last], twos, _RAREST_BIGRAM),
        ([start, first[suffix], last[suffix]], threes, _RAREST_TRIGRAM),
    ):
        kept = np.logical_and.reduce([values >= least, *(usable[column] for column in columns)])
        grams = map(" ".join, zip(*(words[column[kept]] for column in columns), strict=True))
        counts.update(zip(grams, values[kept].round(1).tolist(), strict=True))
    return counts


def _columns(data: bytes, offset: int, count: int, widths: list[int]) -> tuple[list[np.ndarray], int]:
    """The fields of `count` records and of the one after them, and the offset that follows the table."""
    size = ((count + 1) * sum(widths) + 7) // 8 + 8
    windows = np.ndarray(size - 7, "<u8", data, offset, (1,))
    columns, starts = [], np.arange(count + 1, dtype=np.uint64) * np.uint64(sum(widths))
    for width in widths:
        columns.append(
            (windows[starts >> np.uint64(3)] >> (starts & np.uint64(7))).astype(np.int64) % (1 << width)
        )
        starts = starts + np.uint64(width)
    return columns, offset + size

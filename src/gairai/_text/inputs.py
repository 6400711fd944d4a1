"""Take pairs and word lists as the API does: as files, or as Python values."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from os import PathLike

from gairai._errors import InputError
from gairai._text.broken import Warn, warn_on_stderr, without_flags
from gairai._text.options import ReadOptions
from gairai._text.pairs import Pair, read_pairs
from gairai._text.words import read_words

File = str | PathLike[str]
Pairs = File | Iterable[File | tuple[str, str] | tuple[str, str, float]]
"""A file, several files, or (source, target) tuples with an optional weight."""
Words = File | Mapping[str, float] | Iterable[str]
"""A file, a count for each word, or the words alone."""


def given_pairs(
    pairs: Pairs, options: ReadOptions, is_source: Callable[[str], bool], warn: Warn = warn_on_stderr
) -> list[Pair]:
    found = []
    for item in [pairs] if isinstance(pairs, str | PathLike) else pairs:
        if isinstance(item, str | PathLike):
            found += read_pairs(item, options, is_source=is_source, warn=warn)
            continue
        pair = Pair(*item)
        _check_count(pair.source, pair.weight)
        found.append(Pair(pair.source.strip(), pair.target.strip(), float(pair.weight)))
    return found


def given_words(words: Words, options: ReadOptions, warn: Warn = warn_on_stderr) -> dict[str, float]:
    if isinstance(words, str | PathLike):
        with without_flags("save it in UTF-8, with a word and an optional count on each row"):
            return read_words(words, options, warn=warn)
    counts = words if isinstance(words, Mapping) else Counter(words)
    for word, count in counts.items():
        _check_count(word, count)
    return {word: float(count) for word, count in counts.items()}


def _check_count(text: str, count: float) -> None:
    if not 0 <= count < math.inf:
        raise InputError(f"{text!r} has the weight {count}; give a finite number from 0 up")

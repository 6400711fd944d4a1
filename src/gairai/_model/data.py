"""The plain data that a model keeps beside its FSTs, as gzipped JSON."""

import gzip
import json
import math
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from gairai._errors import InputError, ModelError
from gairai._model import marks
from gairai._model.folder import Files, ModelFolder
from gairai._model.manifest import REMEDY
from gairai._text.compression import decompressed

PAIRS, WORDS, NATIVE = "data/pairs.json.gz", "data/words.json.gz", "data/native.json.gz"
# Models of format 1 have none of these.
CLIPPINGS, NGRAMS, KINDS = "data/clippings.json.gz", "data/ngrams.json.gz", "data/kinds.json.gz"
# Those of format 2 lack these.
STATISTICS, GUESSES = "data/statistics.json.gz", "data/guesses.json.gz"

_CHUNK_BYTES = 1 << 16


def packed(value: object) -> bytes:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return gzip.compress(text.encode(errors="surrogatepass"), compresslevel=5, mtime=0)


def unpacked(model: Files, name: str, is_sound: Callable[[Any], bool]) -> Any:
    """The value in one of the model's files. `is_sound` checks its shape, and may raise on a wrong one."""
    content = model[name]
    chunks = (bytes(content[start : start + _CHUNK_BYTES]) for start in range(0, len(content), _CHUNK_BYTES))
    place = model.path / name if isinstance(model, ModelFolder) else name
    damaged = ModelError(f"{place}: damaged, or not what gairai writes there; {REMEDY}")
    try:
        value = json.loads(b"".join([data for data, _ in decompressed(chunks, "gzip", name)]))
        if not is_sound(value):
            raise damaged
    except (InputError, ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise damaged from None
    return value


def stored_pairs(model: ModelFolder, name: str = PAIRS) -> list[tuple[str, str, float]]:
    """The source, target and weight of each training pair, or of each clipping or guess."""

    def is_sound(rows: Any) -> bool:
        sources, targets, weights = zip(*rows, strict=True) if rows != [] else ((), (), ())
        return _are_texts(sources + targets) and _are_counts(weights)

    return list(map(tuple, unpacked(model, name, is_sound))) if name == PAIRS or name in model else []


def packed_word_lists(lists: Iterable[Mapping[str, float]]) -> bytes:
    """Each as its words and their counts, which compress better apart."""
    return packed([(list(each), list(each.values())) for each in lists])


def stored_word_lists(model: ModelFolder) -> list[Mapping[str, float]]:
    """Before format 3, each is stored as a mapping."""

    def is_sound_list(stored: Any) -> bool:
        words, counts = (stored, stored.values()) if isinstance(stored, dict) else stored
        return len(words) == len(counts) and _are_texts(words) and _are_counts(counts)

    lists = unpacked(model, WORDS, lambda lists: isinstance(lists, list) and all(map(is_sound_list, lists)))
    return [each if isinstance(each, dict) else dict(zip(*each, strict=True)) for each in lists]


def stored_native_words(model: ModelFolder) -> dict[str, float]:
    """Format 1 has a list, without weights."""

    def is_sound(words: Any) -> bool:
        return _are_texts(words) if isinstance(words, list) else _are_counts(words.values())

    words = unpacked(model, NATIVE, is_sound)
    return dict.fromkeys(words, 1.0) if isinstance(words, list) else dict(words)


def stored_ngrams(model: ModelFolder) -> dict[str, float]:
    return (
        dict(unpacked(model, NGRAMS, lambda counts: _are_counts(counts.values()))) if NGRAMS in model else {}
    )


def stored_kinds(model: Files) -> tuple[list[str], list[str], dict[str, float]]:
    """The model's kinds, the names of its tags, and the weights that are folded into Kinds and Phrases."""

    def is_sound(stored: Any) -> bool:
        is_finite = all(map(math.isfinite, stored["weights"].values()))
        return is_finite and _are_texts(stored["tags"]) and set(stored["kinds"]) <= marks.KINDS.keys()

    if KINDS not in model:
        return [], [], {}
    stored = unpacked(model, KINDS, is_sound)
    return list(stored["kinds"]), list(stored["tags"]), stored["weights"]


def _are_texts(values: Collection[Any]) -> bool:
    return set(map(type, values)) <= {str}


def _are_counts(values: Collection[Any]) -> bool:
    return all(map(math.isfinite, values)) and min(values, default=0) >= 0

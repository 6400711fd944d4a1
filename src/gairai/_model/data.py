"""The plain data that a model keeps beside its FSTs, as gzipped JSON."""

import gzip
import json
import math
from collections.abc import Callable, Collection, Mapping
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


def stored_word_lists(model: ModelFolder) -> list[Mapping[str, float]]:
    def is_sound(lists: Any) -> bool:
        return isinstance(lists, list) and all(_are_counts(counts.values()) for counts in lists)

    return list(unpacked(model, WORDS, is_sound))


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

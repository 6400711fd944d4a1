"""What a model learns from. The model keeps a copy, so that later training can add to it."""

import gzip
import json
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import Any

from gairai._decode.script import Script
from gairai._model.folder import ModelFolder
from gairai._model.labels import fold
from gairai._text.inputs import Pairs, Words, given_pairs, given_words
from gairai._text.options import ReadOptions
from gairai._text.pairs import Pair
from gairai._train.vocabulary import WordList

_PAIRS, _WORDS, _NATIVE = "data/pairs.json.gz", "data/words.json.gz", "data/native.json.gz"


@dataclass(frozen=True)
class Material:
    pairs: list[Pair]
    lists: list[WordList]
    native: list[str]
    """Words of the source script that are not transliterations, as dictionary keys."""

    @classmethod
    def read(
        cls,
        pairs: Pairs,
        words: Sequence[Words],
        native: Words,
        script: Script,
        options: ReadOptions,
        warn: Callable[[str], None],
    ) -> "Material":
        for_lists = ReadOptions(legacy_encodings=options.legacy_encodings)
        keys = {script.key(script.normalize(word)) for word in given_words(native, for_lists, warn)}
        return cls(
            given_pairs(pairs, options, script.occurs_in, warn),
            [each for given in words if (each := given_words(given, for_lists, warn))],
            sorted(filter(script.words.fullmatch, keys)),
        )

    @classmethod
    def of_model(cls, model: ModelFolder) -> "Material":
        pairs, lists, native = (_unpack(bytes(model[name])) for name in (_PAIRS, _WORDS, _NATIVE))
        return cls([Pair(*row) for row in pairs], lists, native)

    def over(self, base: "Material", script: Script) -> "Material":
        """This material added to `base`. Where both have a source, this one's targets stand."""
        ours = {script.key(script.normalize(pair.source)) for pair in self.pairs}.union(self.native)
        theirs = [pair for pair in base.pairs if script.key(script.normalize(pair.source)) not in ours]
        return Material(theirs + self.pairs, base.lists + self.lists, sorted({*base.native, *self.native}))

    def pair_files(self) -> dict[str, bytes]:
        return {_PAIRS: _pack(sorted(self.pairs)), _NATIVE: _pack(self.native)}

    def word_files(self, kept: Container[str] | None = None) -> dict[str, bytes]:
        """The word lists, or those of their entries that fold to a `kept` word."""
        if kept is None:
            return {_WORDS: _pack(self.lists)}
        return {_WORDS: _pack([{w: n for w, n in each.items() if fold(w) in kept} for each in self.lists])}


def _pack(value: object) -> bytes:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return gzip.compress(text.encode(errors="surrogatepass"), compresslevel=5, mtime=0)


def _unpack(content: bytes) -> Any:
    return json.loads(gzip.decompress(content))

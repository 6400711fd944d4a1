"""What a model learns from. The model keeps a copy, so that later training can add to it."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass

from gairai._decode.script import Script
from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.labels import fold
from gairai._text.inputs import Pairs, Words, given_pairs, given_words
from gairai._text.options import ReadOptions
from gairai._text.pairs import Pair
from gairai._train.vocabulary import WordList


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
        pairs = [Pair(*row) for row in data.stored_pairs(model)]
        return cls(pairs, data.stored_word_lists(model), data.stored_native_words(model))

    def over(self, base: "Material", script: Script) -> "Material":
        """This material added to `base`. Where both have a source, this one's targets stand."""
        ours = {script.key(script.normalize(pair.source)) for pair in self.pairs}.union(self.native)
        theirs = [pair for pair in base.pairs if script.key(script.normalize(pair.source)) not in ours]
        return Material(theirs + self.pairs, base.lists + self.lists, sorted({*base.native, *self.native}))

    def pair_files(self) -> dict[str, bytes]:
        return {data.PAIRS: data.packed(sorted(self.pairs)), data.NATIVE: data.packed(self.native)}

    def word_files(self, kept: Container[str] | None = None) -> dict[str, bytes]:
        """The word lists, or those of their entries that fold to a `kept` word."""
        if kept is None:
            return {data.WORDS: data.packed(self.lists)}
        lists = [{w: n for w, n in each.items() if fold(w) in kept} for each in self.lists]
        return {data.WORDS: data.packed(lists)}

"""What a model learns from. The model keeps a copy, so that later training can add to it."""

from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gairai._decode.script import Script
from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.labels import SPACE, fold
from gairai._model.parts import Part
from gairai._model.word_ngrams import ngram_counts
from gairai._text.inputs import Pairs, Words, given_pairs, given_words
from gairai._text.options import ReadOptions
from gairai._text.pairs import Pair
from gairai._train.guesses import pairs_of, sure, with_guesses
from gairai._train.vocabulary import Counts


@dataclass(frozen=True)
class KindLists:
    """What tells the kinds of phrase apart."""

    names: Sequence[str] = ()
    lists: Mapping[str, Counts] = field(default_factory=dict)
    """Named lists, each of which gives its words a tag."""
    phrases: Sequence[tuple[str, str]] = ()
    """(kind, phrase) pairs, which show the words that a kind leaves in lower case."""
    tag_names: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    """A stored model has no such lists, but only the names of its tags and the files made from the lists."""


@dataclass(frozen=True)
class HeldOut:
    """Pairs like those that will be decoded, each with its kind or "", and what is known while tuning."""

    phrases: Sequence[tuple[str, Pair]]
    known_pairs: list[Pair]
    known_clippings: list[Pair]


@dataclass(frozen=True)
class Material:
    pairs: list[Pair]
    lists: list[Counts] = field(default_factory=list)
    native: Mapping[str, float] = field(default_factory=dict)
    """Words of the source script that are not transliterations, as dictionary keys, with their weights."""
    ngrams: Mapping[str, float] = field(default_factory=dict)
    """The counts of the n-grams of folded words in text."""
    clippings: list[Pair] = field(default_factory=list)
    kinds: KindLists = field(default_factory=KindLists)
    held_out: HeldOut | None = None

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
        """The phrases of the word lists count as text too."""
        for_lists = ReadOptions(legacy_encodings=options.legacy_encodings)
        keys: Counter[str] = Counter()
        for word, count in sorted(given_words(native, for_lists, warn).items()):
            if script.words.fullmatch(key := script.key_of(word)):
                keys[key] += count  # type: ignore[assignment]
        lists: list[Counts] = [each for given in words if (each := given_words(given, for_lists, warn))]
        with_phrases = (each for each in lists if SPACE in "".join(each))
        ngrams = ngram_counts((fold(entry), count) for each in with_phrases for entry, count in each.items())
        found = with_guesses(given_pairs(pairs, options, script.occurs_in, warn))
        return cls(found, lists, dict(keys), +ngrams)

    @classmethod
    def of_model(cls, model: ModelFolder) -> "Material":
        pairs, clippings = pairs_of(model), [Pair(*row) for row in data.stored_pairs(model, data.CLIPPINGS)]
        kinds, tags, _ = data.stored_kinds(model)
        files = {str(part): bytes(model[part]) for part in (Part.TAGS, Part.MINOR_WORDS) if part in model}
        lists = data.stored_word_lists(model), data.stored_native_words(model), data.stored_ngrams(model)
        return cls(pairs, *lists, clippings, KindLists(kinds, tag_names=tags, files=files))

    def with_text(self, words: Counts, ngrams: Mapping[str, float]) -> "Material":
        return replace(self, lists=[*self.lists, words], ngrams=Counter(self.ngrams) + Counter(ngrams))

    def tuned_on(self, pairs: Sequence[Pair]) -> "Material":
        """With `pairs` to tune on first, and then to learn from."""
        held_out = HeldOut([("", pair) for pair in pairs], self.pairs, self.clippings)
        return replace(self, pairs=[*self.pairs, *pairs], held_out=held_out) if pairs else self

    def over(self, base: "Material", script: Script) -> "Material":
        """This material added to `base`. Where both have a source, this one's sure targets stand."""
        taught = {script.key_of(pair.source) for pair in [*sure(self.pairs), *self.clippings]}
        ours = taught.union(self.native)

        def theirs(pairs: Sequence[Pair]) -> list[Pair]:
            return [pair for pair in pairs if script.key_of(pair.source) not in ours]

        pairs, clippings, held_out = theirs(base.pairs), theirs(base.clippings), self.held_out
        return Material(
            pairs + self.pairs,
            base.lists + self.lists,
            {key: weight for key, weight in base.native.items() if key not in taught} | dict(self.native),
            Counter(base.ngrams) + Counter(self.ngrams) if self.ngrams else base.ngrams,
            clippings + self.clippings,
            base.kinds,
            held_out
            and HeldOut(held_out.phrases, pairs + held_out.known_pairs, clippings + held_out.known_clippings),
        )

    def pair_files(self) -> dict[str, bytes]:
        files = {
            data.PAIRS: data.packed(sorted(self.pairs)),
            data.NATIVE: data.packed(dict(sorted(self.native.items()))),
        }
        return files | ({data.CLIPPINGS: data.packed(sorted(self.clippings))} if self.clippings else {})

    def word_files(self, kept: Container[str] | None = None) -> dict[str, bytes]:
        """The word lists, or those of their entries that fold to a `kept` word."""
        if kept is None:
            return {data.WORDS: data.packed_word_lists(self.lists)}
        # Sorted words compress better.
        lists = [{w: n for w, n in sorted(each.items()) if fold(w) in kept} for each in self.lists]
        return {data.WORDS: data.packed_word_lists(lists)}

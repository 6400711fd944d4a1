"""The generating parts of the cascade: estimated once, and written out under any scales.

A word's cost is linear in the scales, but for one minimum:

    edits * Edits + lexicon + min(edits * Edits, sounds * Sounds + pronunciation)

Edits is a joint model, so it already favours what the training targets look like. The guide, a letter
n-gram of those targets with a negative scale, takes that out of listed words and leaves it to the lists.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from typing import NamedTuple

import numpy as np
import pynini

from gairai import _kernel
from gairai._model.acceptors import fst_file
from gairai._model.labels import JOIN, TAB, Rule
from gairai._model.parts import Part
from gairai._train.acceptors import Floats, Ints
from gairai._train.alignment import AlignedWord
from gairai._train.budget import Files
from gairai._train.corpus import Example, rule_weight
from gairai._train.edits import Edits
from gairai._train.language import Language
from gairai._train.ngram import LetterModel, letter_ngram
from gairai._train.scales import Scales
from gairai._train.scheduling import meanwhile
from gairai._train.sounds import SoundAlignments, Sounds
from gairai._train.vocabulary import Vocabulary, log_frequency

Features = dict[str, Floats]

GUIDE_ORDER = 6
_UNSPELLABLE = 500.0
_COST_STEP = 1 / 16  # of a pronunciation: coarse costs let the table's states merge


@dataclass(frozen=True)
class Resources:
    """What does not depend on which pairs are set aside for tuning."""

    language: Language
    rules: Mapping[Rule, float]
    letters: Mapping[str, float]
    vocabulary: Vocabulary
    spelling: LetterModel
    """Letters: the n-gram that spells new words."""
    sounds: SoundAlignments | None


class _Spoken(NamedTuple):
    """Each pronunciation: the number of its word, its entry in the table, and its features."""

    numbers: Ints
    entries: list[str]
    features: Features


def sides(word: AlignedWord) -> Rule:
    return "".join([source for source, _ in word]), "".join([target for _, target in word])


def aligned_words(examples: Sequence[Example]) -> dict[AlignedWord, float]:
    words: defaultdict[AlignedWord, float] = defaultdict(float)
    for example in examples:
        for word in example.words:
            words[word] += example.weight
    return words


def seen_words(targets: Mapping[str, float]) -> dict[str, float]:
    """How much each word occurs in the distinct `targets` of aligned pairs, given their weights."""
    seen: defaultdict[str, float] = defaultdict(float)
    for target, weight in targets.items():
        for word in target.split():
            seen[word] += rule_weight(weight)
    return seen


def frequency_features(lengths: Floats, frequency: Floats) -> Features:
    return {
        "word": np.ones(len(lengths)),
        "word.log_length": np.log1p(lengths),
        "word.frequency": frequency,
        "word.frequency_squared": frequency**2,
    }


def seen_features(seen: Floats) -> Features:
    return {"word.seen": np.minimum(seen, 1), "word.log_seen": np.log1p(seen)}


def edit_files(edits: Edits, scales: Scales, passes: int) -> Files:
    # Long n-grams recall whole words. Where few words recur, as among names, the trigram tempers them.
    trigram_share = min(scales["edits.trigram"] / scales["edits"], 1)
    acceptor = edits.acceptor(scales["edits"] / passes, passes, trigram_share)
    return {Part.EDITS: acceptor, Part.EDIT_RULES: edits.symbols()}


class WordModel:
    def __init__(self, resources: Resources, examples: Sequence[Example]) -> None:
        self.resources, self.vocabulary = resources, resources.vocabulary
        words = aligned_words(examples)
        pairs = list(map(sides, words))
        targets: defaultdict[str, float] = defaultdict(float)
        for (_, target), weight in zip(pairs, words.values(), strict=True):
            targets[target] += weight
        language = resources.language
        self.edits = Edits(words, resources.rules, language.grammar.edits, language.spelled_rules())
        self.guide = letter_ngram(targets, GUIDE_ORDER, resources.letters)
        self._spoken: _Spoken | None
        self.guide_files()
        self.sounds = resources.sounds and Sounds(resources.sounds, pairs)
        self.passes = 2 if self.sounds else 1

        seen = seen_words({example.target: example.weight for example in examples if example.words})
        self._seen, self._seen_prefixes = self.vocabulary.column(seen), self.vocabulary.first_parts(seen)
        self._pronounced = self.vocabulary.column(
            Counter(self.sounds.pronunciations.keys() if self.sounds else ())
        )

    def guide_costs(self, words: Sequence[str]) -> Floats:
        return np.minimum(self._guide.costs(words), _UNSPELLABLE)

    def word_features(self, numbers: Ints) -> Features:
        """The features of the vocabulary's words, but for the two that are paid letter by letter."""
        features = frequency_features(self.vocabulary.lengths[numbers], self.vocabulary.frequency[numbers])
        features |= seen_features(self._seen[numbers]) | {"word.pronounced": self._pronounced[numbers]}
        for number, shares in enumerate(self.vocabulary.shares if len(self.vocabulary.shares) > 1 else (), 1):
            features[f"list{number}"] = has = (shares[numbers] > 0).astype(float)
            features[f"list{number}.frequency"] = has * log_frequency(shares[numbers])
        return features

    def prefix_features(self, numbers: Ints) -> Features:
        """What a word pays on top to be written solid with the next."""
        return {
            "prefix": np.ones(len(numbers)),
            "prefix.log_listed": np.log1p(self.vocabulary.prefixes[numbers]),
            "prefix.log_seen": np.log1p(self._seen_prefixes[numbers]),
            "prefix.frequency": self.vocabulary.frequency[numbers],
        }

    def pronunciation_features(self, words: Sequence[str], phones: Sequence[str]) -> Features:
        assert self.sounds
        return {
            "pronunciation": np.ones(len(words)),
            "pronunciation.phones": np.minimum(self.sounds.phones.costs(phones), _UNSPELLABLE),
            "pronunciation.guide": self.guide_costs(words),
        }

    def ranked_words(self, scales: Scales) -> Ints:
        """The words that a list or a training pair has, likeliest first."""
        numbers = np.flatnonzero(self.vocabulary.listed | (self._seen > 0))
        features = self.word_features(numbers)
        del features["word.log_length"]
        return numbers[np.argsort(scales.weigh(features), kind="stable")]

    def pronounced(self, numbers: Ints) -> Ints:
        return numbers[self._pronounced[numbers] > 0]

    def files(self, scales: Scales, jobs: int | None) -> Files:
        """Every generating part, unpruned, as tuning needs them."""
        words = self.ranked_words(scales)
        word_files = meanwhile(lambda: self.word_files(scales, np.sort(words)), jobs)
        files = self.edit_files(scales) | self.new_word_files(scales)
        if self.sounds:
            files |= self.sound_files(scales, self.pronounced(words))
        return files | word_files()

    def guide_files(self) -> Files:
        """The guide as it now stands, which every later file is then built with."""
        file = self.guide.arcs().to_bytes()
        self._guide, self._spoken = _kernel.Acceptor(file), None
        return {Part.GUIDE: file}

    def edit_files(self, scales: Scales) -> Files:
        return edit_files(self.edits, scales, self.passes)

    def new_word_files(self, scales: Scales) -> Files:
        letters = self.resources.spelling.arcs(scales["new.letters"], scales["new.letter"])
        return {
            Part.LETTERS: letters.entered_at(scales["new"]).to_bytes(),
            Part.ACRONYMS: acronyms_file(self.resources.language, scales),
        }

    def word_files(self, scales: Scales, numbers: Ints) -> Files:
        words = self.vocabulary.words
        costs = scales.weigh(self.word_features(numbers))
        joins = self.vocabulary.prefixes[numbers] > 0
        prefix_costs = costs[joins] + scales.weigh(self.prefix_features(numbers[joins]))
        entries = list(zip(map(words.__getitem__, numbers.tolist()), costs.tolist(), strict=True))
        entries += zip(
            [words[number] + JOIN for number in numbers[joins]], prefix_costs.tolist(), strict=True
        )
        guides = [(self._guide, scales["word.guide"])]
        return {Part.WORDS: _kernel.build_trie(entries, guides, scales["word.letter"])}

    def sound_files(self, scales: Scales, numbers: Ints) -> Files:
        assert self.sounds
        spoken = self._spoken = self._spoken or self._pronunciations(self.sounds)
        costs = np.round(scales.weigh(spoken.features) / _COST_STEP) * _COST_STEP
        entries = compress(zip(spoken.entries, costs.tolist(), strict=True), np.isin(spoken.numbers, numbers))
        return {
            Part.SOUNDS: self.sounds.edits.acceptor(scales["sounds"]),
            Part.SOUND_RULES: self.sounds.edits.symbols(),
            Part.PRONUNCIATIONS: _kernel.build_trie(list(entries)),
        }

    def _pronunciations(self, sounds: Sounds) -> _Spoken:
        words = [word for word, each in sounds.pronunciations.items() for _ in each]
        phones = list(chain.from_iterable(sounds.pronunciations.values()))
        return _Spoken(
            np.array(list(map(self.vocabulary.index.__getitem__, words)), np.int64),
            list(map(TAB.join, zip(words, phones, strict=True))),
            self.pronunciation_features(words, phones),
        )


def acronyms_file(language: Language, scales: Scales) -> bytes:
    names = sorted({letter for _, letter in language.spelled_rules()})

    def one_of(texts: Sequence[str]) -> pynini.Fst:
        cost = str(scales["acronym.letter"])
        rows = [(text, text, cost) for text in map(pynini.escape, texts)]
        return pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")

    first = pynini.accep("", scales["acronym"]) + one_of([name for name in names if name.isalpha()])
    return fst_file(pynini.determinize((first + one_of(names).plus).rmepsilon()))

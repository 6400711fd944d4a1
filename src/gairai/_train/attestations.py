"""What the grammar states and the pairs attest of how each word, token and phrase is read."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from gairai._decode.backward import LONGEST_SPAN, Backward
from gairai._decode.readings import has_vowel
from gairai._decode.tokens import key_of, unaccented
from gairai._model.labels import SPACE, Scored, words_of
from gairai._train.corpus import Example
from gairai._train.language import Language
from gairai._train.sounds import FEWEST_WORDS
from gairai._train.vocabulary import Counts, usual_capitals
from gairai._train.word_model import sides

STATED_COST, NEXT_STATED_COST = -7.0, 3.0
_COMMON_WEIGHT = 3.0
_LONGEST_AMBIGUOUS = 3  # an ordinary word of more letters is shouted, whatever it may also stand for
_UNCLAIMED_WEIGHT = 0.02


class Attested:
    """How much weight one source has under one key. It is of the word if attested alone, in lower case."""

    __slots__ = "alone", "in_phrases", "is_of_the_word"

    def __init__(self) -> None:
        self.alone, self.in_phrases, self.is_of_the_word = 0.0, 0.0, False


class Attestations:
    """The sources that `examples` give each key. `backward` says how a target becomes a key."""

    def __init__(
        self, language: Language, examples: Sequence[Example], lists: Sequence[Counts], backward: Backward
    ) -> None:
        self._language, self._lists = language, lists
        self._reader, self._tokenizer = backward.reader, backward.tokenizer
        self.sources: defaultdict[str, defaultdict[str, Attested]] = defaultdict(
            lambda: defaultdict(Attested)
        )
        self.capitals: dict[str, bool] = {}
        """Whether each word in capitals is spelled out."""
        self._add(example for example in examples if example.readings)
        self._add_parts(examples)
        self.said_in_lower_case = set(self.sources)
        self._lend_capitals()
        self.usage = language.usage if len(examples) >= FEWEST_WORDS else {}
        self._claims = defaultdict[str, float](float)
        for sources in self.sources.values():
            for source, each in sources.items():
                self._claims[source] += each.alone

    def weight(self, key: str) -> float:
        return sum([each.alone + each.in_phrases for each in self.sources.get(key, {}).values()])

    def log_usage(self, source: str, weight: float) -> float:
        """How common a source is as the reading of a target that attests it with `weight`."""
        claims = max(self._claims.get(source, 0.0), weight)
        share = (weight + _UNCLAIMED_WEIGHT) / (claims + _UNCLAIMED_WEIGHT)
        return math.log1p(self.usage.get(source, 0.0) * share)

    def is_spelled(self, word: str) -> bool:
        return self.capitals.get(word.upper(), False) and word not in self.said_in_lower_case

    def spells(self, source: str, letters: str) -> bool:
        """Whether `source` is the names of the letters."""
        ends = {0}
        for letter in letters:
            names = self._names.get(letter, ())
            ends = {end + len(name) for end in ends for name in names if source.startswith(name, end)}
        return len(source) in ends

    @cached_property
    def stated(self) -> dict[str, list[Scored]]:
        """The grammar's readings, and the usual name of each letter."""
        stated = defaultdict[str, list[Scored]](list)
        for target, source in self._language.grammar.readings:
            if pieces := self._tokenizer.pieces(target):
                readings = stated[target if target.isalpha() and target.islower() else key_of(pieces)]
                cost = STATED_COST + NEXT_STATED_COST * len(readings)
                readings.append((self._language.script.normalize(source), cost))
        for letter, names in self._names.items():
            for key in (letter, letter.lower()) if letter.isalpha() else ():
                stated.setdefault(key, [(names[0], STATED_COST + NEXT_STATED_COST)])
        return dict(stated)

    @cached_property
    def ordinary_words(self) -> set[str]:
        """Those that a list with capitals usually has without any."""
        cased = [each for each in self._lists if not all(map(str.islower, each))]
        return {word for each in cased for word in each if word.islower()} - usual_capitals(cased).keys()

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for name, letter in self._language.grammar.spelled:
            names[letter].append(self._language.script.key_of(name))
        return names

    def _add(self, examples: Iterable[Example]) -> None:
        script = self._language.script
        for example in examples:
            source, target, weight = example.pair
            is_plain = target.isascii() and target.isalpha() and target[1:].islower()
            pieces = () if is_plain else self._tokenizer.pieces(target)
            key = target.lower() if is_plain else key_of(pieces) if pieces else ""
            if not key or not key.isprintable() or len(pieces) > LONGEST_SPAN:
                continue
            source = self._reader.repaired(script.normalize(source) if SPACE in key else example.key)
            attested = self.sources[key][source]
            attested.alone += weight
            attested.is_of_the_word |= target.islower()
            if key.isupper() and key.isalpha() and len(key) > 1:
                self.capitals[key] = self.capitals.get(key, False) or self.spells(source, key)

    def _add_parts(self, examples: Iterable[Example]) -> None:
        """A phrase often clips or translates a word, so a word that is attested alone gains no new source."""
        written, attested_alone = cache(self._reader.written), set(self.sources)
        for example in examples:
            if len(example.words) < 2 or len(forms := words_of(example.pair.target)) != len(example.words):
                continue
            for form, (romanized, word) in zip(forms, map(sides, example.words), strict=True):
                if not (word.isalpha() and form[1:].islower() and (source := written(romanized))):
                    continue
                if word not in attested_alone or source in self.sources[word]:
                    self.sources[word][source].in_phrases += example.weight

    def _lend_capitals(self) -> None:
        """People also type nasa and usb, and shout STOP."""
        for key, is_spelled in self.capitals.items():
            word = key.lower()
            if word in self.ordinary_words or word in self.stated:
                is_common = self.weight(word) >= _COMMON_WEIGHT and len(key) == _LONGEST_AMBIGUOUS
                if len(key) > _LONGEST_AMBIGUOUS or word in self.stated or is_common or not is_spelled:
                    del self.sources[key]
            elif word not in self.sources and has_vowel(word):
                self.sources[word] = self.sources[key]
        for key in [key for key in self.sources if not key.isascii()]:  # and cafe
            self.sources.setdefault(unaccented(key), self.sources[key])

"""The readings of one word in the source script: listed, generated, or spelled letter by letter.

A listed reading's cost is its log odds, negated, against all that is not listed. So where the best is at
most 0, nothing generated can overtake it, and one answer needs no search.
"""

import math
import re
from collections.abc import Mapping, Sequence
from operator import mul

from gairai._decode.alternatives import by_cost, merged, total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.engine import LAST_RESORT, ONE_BEST, Beam, Channel
from gairai._decode.tokens import unaccented
from gairai._model.labels import Scored
from gairai._model.parts import Part

# The log odds that a unit of each feature adds. These defaults serve models too small to tune, and old ones.
GENERATED = {
    "reverse.edits": -1.8,  # the cost in Edits, above the least
    "reverse.sounds": -0.7,  # the same in Sounds, where the word's pronunciation is known
    "reverse.borrowed": -0.1,  # the cost in the n-gram of borrowed words
    "reverse.length": 0.2,
    "reverse.used": 1.0,  # whether the source language has such a word
    "reverse.usage": 0.2,  # and how common it is
    "reverse.compound": 2.0,  # it joins the readings of two listed words
    "reverse.romanized": 1.0,  # the word is its romanization, as in Takeda
}
SPELLED = {
    "reverse.spelled": 0.0,
    "reverse.spelled.short": 1.5,
    "reverse.spelled.length": -0.5,
    "reverse.spelled.no_vowel": 2.5,
    "reverse.spelled.no_inner_vowel": 1.5,
    "reverse.spelled.consonants": 0.3,
    "reverse.spelled.vowels": 0.4,
    "reverse.spelled.listed": -1.0,
}

# The most that each channel can hold against a reading that the other proposes.
_EDITS_VETO, _SOUNDS_VETO = 4.0, 4.0
_ODDEST = 150.0
_BEAM_SCALE = 0.65  # a channel's costs here are about half of those that a beam is meant for
_SPARE_ANSWERS = 5
_NAMES_SCALE = 5.0  # a speaker keeps to the usual names of letters far more than writers do
_SHORTEST_PART, _LONG_PART = 3, 5
_LONGEST_SHORT_WORD = 3
_VOWELS, _CONSONANTS = re.compile("[AEIOUY]+"), re.compile("[^AEIOUY]+")


class WordReader:
    def __init__(self, cascade: Cascade) -> None:
        self._engine, self._script, self._letters = cascade.engine, cascade.script, cascade.letters
        self._parts, weights = frozenset(cascade.files), cascade.confidence
        self._generated, self._spelled = chosen(GENERATED, weights), chosen(SPELLED, weights)

    def listed(self, key: str) -> list[Scored]:
        look_up = self._engine.look_up
        found = look_up(Part.REVERSE_DICTIONARY, key)
        if not found and not key.isascii():
            found = look_up(Part.REVERSE_DICTIONARY, unaccented(key))
        # A model that was added to may list a reading twice.
        return found if len(found) < 2 else sorted(dict(reversed(found)).items(), key=by_cost)

    def generated(self, word: str, n: int, beam: Beam, phones: Sequence[str] = ()) -> list[Scored]:
        """The readings of a word in lower case, with probabilities that sum to 1."""
        candidates = self.candidates(word, n, beam, phones)
        costs = [(text, -dot(self._generated, features)) for text, features in candidates.items()]
        return normalized(sorted(costs, key=by_cost))

    def candidates(
        self, word: str, n: int, beam: Beam, phones: Sequence[str] = ()
    ) -> dict[str, tuple[float, ...]]:
        """What each way of reading the word proposes, with the features of GENERATED.

        `phones` are its pronunciations, by default those that the model lists.
        """
        plain = self.spellable(word)
        if not self._letters.issuperset(plain):
            return {}
        by_letters = self._read_back("edits", [plain], n, beam) or self._read_back(
            "edits", [plain], n, LAST_RESORT
        )
        phones = phones or [each for each, _ in self._engine.look_up(Part.PRONUNCIATIONS, word)]
        by_phones, compounds = self._read_back("sounds", phones, n, beam), self._compounds(plain)
        romanized = self.written(plain)
        texts = list(by_letters | by_phones | compounds | dict.fromkeys(filter(None, [romanized]), 0.0))
        oddities, usages = self._engine.costs(Part.BORROWED, texts), self.usage(texts)
        return {
            text: (
                min(by_letters.get(text, _EDITS_VETO), 2 * _EDITS_VETO),
                min(by_phones.get(text, _SOUNDS_VETO), _SOUNDS_VETO) if by_phones else 0.0,
                min(oddity, _ODDEST),
                len(text),
                usage is not None,
                usage or 0.0,
                compounds.get(text, 0.0),
                text == romanized,
            )
            for text, oddity, usage in zip(texts, oddities, usages, strict=True)
        }

    def spelled(self, word: str, n: int, beam: Beam) -> list[Scored]:
        """The word as the names of its letters."""
        letters = unaccented(word).upper()
        found = self._read_back("edits", [letters], n, beam) if self._letters.issuperset(letters) else {}
        return normalized([(text, _NAMES_SCALE * cost) for text, cost in found.items()])

    def odds_of_spelling(self, word: str, *, is_listed: bool) -> float:
        """The log odds that a word in capitals is spelled out. `is_listed` is said of it in lower case."""
        return dot(self._spelled, spelling_features(word, is_listed=is_listed))

    def least_cost(self, letters: str) -> float:
        """What Edits charges for the best reading."""
        return next((cost for _, cost in self._engine.read_back("edits", letters, 1, ONE_BEST)), math.inf)

    def usage(self, texts: Sequence[str]) -> list[float | None]:
        """How common each text is as a word of the source language, if it is one."""
        if Part.USAGE not in self._parts:
            return [None] * len(texts)
        return [-cost if cost < math.inf else None for cost in self._engine.costs(Part.USAGE, texts)]

    def written(self, romanized: str) -> str:
        """The source of a romanization, or nothing if it has none."""
        return next(
            (self.repaired(text) for text, _ in self._engine.transduce(Part.UNROMANIZE, romanized)), ""
        )

    def repaired(self, text: str) -> str:
        if Part.REPAIR not in self._parts:
            return self._script.normalize(text)
        return next((output for output, _ in self._engine.transduce(Part.REPAIR, text)), text)

    def heard(self, text: str) -> str:
        """The form that `text` shares with its variants."""
        outputs = self._engine.transduce(Part.VARIANTS, text) if Part.VARIANTS in self._parts else ()
        return outputs[0][0] if outputs else self._script.key(text)

    def spellable(self, word: str) -> str:
        """The word without apostrophes, and without the accents that the model has never met."""
        if word.isalpha() and self._letters.issuperset(word):
            return word
        return "".join([c if c in self._letters else unaccented(c) for c in word if c != "'"])

    def _read_back(self, channel: Channel, inputs: Sequence[str], n: int, beam: Beam) -> dict[str, float]:
        """The sources of any of `inputs`, at their costs above the least."""
        beam = beam._replace(threshold=beam.threshold * _BEAM_SCALE, margin=beam.margin * _BEAM_SCALE)
        found = merged(
            (
                (self.repaired(text), cost + extra)
                for each in inputs
                for romanized, cost in self._engine.read_back(channel, each, n + _SPARE_ANSWERS, beam)
                for text, extra in self._engine.transduce(Part.UNROMANIZE, romanized)
            ),
            key=str,
        )
        return {text: cost - found[0][1] for text, cost in found if text}

    def _compounds(self, word: str) -> dict[str, float]:
        """Readings of the word as two listed ones, and how far each can be trusted, up to 1."""
        trust: dict[str, float] = {}
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            if (heads := self.listed(word[:cut])) and (tails := self.listed(word[cut:])):
                text, length = heads[0][0] + tails[0][0], min(cut, len(word) - cut, _LONG_PART) / _LONG_PART
                sure = 1 / (1 + math.exp(min(max(heads[0][1], tails[0][1]) + 2, _ODDEST)))
                trust[text] = max(trust.get(text, 0.0), length * sure)
        return trust


def spelling_features(word: str, *, is_listed: bool) -> tuple[float, ...]:
    """The features of SPELLED."""
    return (
        1.0,
        len(word) <= _LONGEST_SHORT_WORD,
        min(len(word), 10),
        not has_vowel(word),
        not has_vowel(word[1:-1]),
        min(max(map(len, _CONSONANTS.findall(word)), default=0), 4),
        min(max(map(len, _VOWELS.findall(word)), default=0), 4),
        is_listed,
    )


def has_vowel(word: str) -> bool:
    return not word.isascii() or _VOWELS.search(word.upper()) is not None


def chosen(defaults: Mapping[str, float], weights: Mapping[str, float]) -> list[float]:
    return [weights.get(name, default) for name, default in defaults.items()]


def dot(weights: Sequence[float], features: Sequence[float]) -> float:
    total: float = sum(map(mul, weights, features))
    return total


def normalized(spellings: Sequence[Scored]) -> list[Scored]:
    total = total_cost(spellings)
    return [(text, cost - total) for text, cost in spellings]

"""Rank the listed readings by how much a model would lose without them."""

import math
from collections.abc import Iterator, Mapping

from gairai._decode.cascade import Cascade
from gairai._decode.engine import ONE_BEST, Beam
from gairai._decode.readings import GENERATED, WordReader, has_vowel
from gairai._model.labels import SPACE, Scored
from gairai._train.reverse_table import Listing
from gairai._train.word_model import Resources

Listed = dict[str, list[Scored]]

# An entry is worth the log of how often it is met, less these.
_IF_PREDICTABLE, _IF_PHRASE, _IF_CAPITALS = 2.5, 2.0, 0.5
_PREDICTING = Beam(8, 3, 3.5, 2.0, 1.0)  # it runs on every key
_FREQUENCY_EXPONENT = 0.7
_HEAVIEST = 10.0
_PHRASE_OVER_RAREST = 3.0  # however common its words are, a phrase is rare
_PLAIN_INITIALISM_ODDS = 2.0
_DEAREST_VARIANT, _MOST_VARIANTS = 2.0, 3

_COMMON_WORDS = 40_000
_UNATTESTED_COST, _LEAST_DOUBT = 0.5, 0.03


class Pruning:
    def __init__(
        self, listing: Listing, resources: Resources, cascade: Cascade, weights: Mapping[str, float]
    ) -> None:
        self._listing, self._attested, self._weights = listing, listing.attested, weights
        self._vocabulary, self._pronunciations = resources.vocabulary, resources.language.pronunciations
        self._engine, self._reader = cascade.native, WordReader(cascade)
        self._rarest = float(self._vocabulary.frequency.min(initial=0))

    def ranked(self, listed: Listed) -> Listed:
        """The usual readings of the keys that matter, and of ordinary words, those that matter most first."""
        worth = {key: self._worth(key, listed) for key in listed}
        pronounced = dict(self._pronounced(listed))
        worth |= {word: self._frequency(word) - _IF_PREDICTABLE for word in pronounced}
        ranked, listed = sorted(worth, key=lambda key: (-worth[key], key)), listed | pronounced
        return {key: _usual(listed[key]) for key in ranked if worth[key] > -math.inf}

    def _worth(self, key: str, listed: Listed) -> float:
        attested, heard, words, readings = (
            self._attested,
            self._reader.heard,
            key.lower().split(),
            listed[key],
        )
        if not readings or not words:
            return -math.inf
        weight = attested.weight(key)
        worth = min(map(self._frequency, words)) + math.log(min(weight, _HEAVIEST)) / 2
        if len(words) > 1:
            parts = (attested.stated.get(word) or listed.get(word) for word in words)
            joined = heard("".join([each[0][0] if each else SPACE for each in parts]))
            if joined in [heard(text) for text, _ in readings]:
                return -math.inf
            most = _FREQUENCY_EXPONENT * self._rarest + _PHRASE_OVER_RAREST + math.log(weight)
            return min(worth, most) - _IF_PHRASE
        if key in attested.capitals:
            is_plain = (
                self._reader.odds_of_spelling(key, is_listed=False) > _PLAIN_INITIALISM_ODDS
                and key.lower() not in attested.said_in_lower_case
                and attested.spells(readings[0][0], key)
            )
            return -math.inf if is_plain else worth - _IF_CAPITALS
        generated = self._engine.read_back("edits", self._reader.spellable(key), 1, _PREDICTING)
        predicted = self._reader.written(generated[0][0]) if generated else ""
        return worth - _IF_PREDICTABLE * (heard(predicted) == heard(readings[0][0]))

    def _frequency(self, word: str) -> float:
        number = self._vocabulary.index.get(word)
        return _FREQUENCY_EXPONENT * (
            self._rarest if number is None else float(self._vocabulary.frequency[number])
        )

    def _pronounced(self, listed: Listed) -> Iterator[tuple[str, list[Scored]]]:
        """Readings of ordinary words that no pair attests, whose pronunciations a pruned model may lack."""
        # If the source language used such a word, a dictionary would list it. So a used source is another's.
        weights = GENERATED | dict(self._weights)
        weights |= {f"reverse.{name}": 0.0 for name in ("used", "usage", "romanized", "borrowed")}
        reader = self._listing.backward(weights | {"reverse.sounds": weights["reverse.edits"]}).reader
        for word in self._vocabulary.commonest(_COMMON_WORDS) if self._engine.sounds else ():
            is_unlisted = word not in listed and word not in self._attested.stated
            phones = self._pronunciations.get(word)
            if is_unlisted and phones and word in self._attested.ordinary_words and has_vowel(word):
                for text, cost in reader.generated(word, 1, ONE_BEST, phones)[:1]:
                    odds = -cost - math.log(max(-math.expm1(-cost), _LEAST_DOUBT))
                    yield word, [(text, min(_UNATTESTED_COST - odds, 0.0))]


def _usual(readings: list[Scored]) -> list[Scored]:
    return [each for each in readings[:_MOST_VARIANTS] if each[1] <= readings[0][1] + _DEAREST_VARIANT]

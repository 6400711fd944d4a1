"""From items as typed to their spellings: the steps around the search, which both engines share."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce

from gairai._decode.confidence import confidences, evidence
from gairai._decode.engine import Beam, Engine, wider_than
from gairai._decode.options import Options, by_cost, either, fixed_options, followed_by, merged, total_cost
from gairai._decode.script import Script
from gairai._model.folder import Files
from gairai._model.labels import SPACE, Scored, fold

NOTHING_TO_DECODE = "nothing to decode"
NOT_BORROWED = "known not to be a transliteration"

# What it costs to write solid two words that the source separates.
IGNORED_SEPARATOR_COST = 3.0
# Separators mostly divide names, so a reading in which every part is one gains this much.
NAME_BONUS = 2.0
_UNKNOWN_NAME_COST = 1.5
_CONFIDENCE_IN_NATIVE_WORD = 0.05

Spell = Callable[[Sequence[str], int, Beam], list[list[Scored]]]


class Forward:
    """Decodes sources. A source's words compete with the reading that ignores its separators."""

    def __init__(
        self,
        engine: Engine,
        script: Script,
        files: Files,
        confidence: Mapping[str, float],
        fixed: Mapping[str, Mapping[str, float]] | None = None,
    ) -> None:
        """`fixed` holds a user's targets, with their weights, under the key of each source."""
        self.engine, self.script, self.files, self.confidence = engine, script, files, confidence
        self.fixed = fixed or {}
        self.spell: Spell = engine.spell
        self._knows_native, self._knows_capitals = "native.fst" in files, "capitals.fst" in files

    def options(self, items: Sequence[str], n: int, beam: Beam, shown: int | None = None) -> list[Options]:
        """Up to about `n` spellings of each item, with other text passed through.

        Those after the first `shown` serve only as rivals, and may lack their capitals.
        """
        normalized = [self.script.normalize(item) for item in items]
        words = list(filter(self.script.words.fullmatch, dict.fromkeys(normalized)))
        known = dict(zip(words, self.word_options(words, n, beam, shown), strict=True))
        if others := [text for text in normalized if text not in known]:
            known.update(zip(others, self._text_options(others, n, beam), strict=True))
        return [known[text] for text in normalized]

    def generate(self, words: Sequence[str], n: int, beam: Beam, spell: Spell) -> list[list[Scored]]:
        """What `spell` finds for each word in the script, over all of the word's romanizations."""
        readings = [self.script.readings(word) for word in words]
        found = iter(spell([text for each in readings for text, _ in each], n, beam))
        return [
            next(found)
            if len(each) == 1
            else merged((text, cost + extra) for _, extra in each for text, cost in next(found))[:n]
            for each in readings
        ]

    def attested(self, key: str) -> list[Scored]:
        return self.engine.look_up("dictionary.fst", key)

    def capitalize(self, spelling: str) -> str:
        """Give each generated word the capitals that it usually has."""
        forms = [self.engine.look_up("capitals.fst", word) or [(word, 0.0)] for word in spelling.split(SPACE)]
        return SPACE.join([form[0][0] for form in forms])

    def word_options(
        self, words: Sequence[str], n: int, beam: Beam, shown: int | None = None
    ) -> Iterable[Options]:
        generated = self.generate(words, n, beam, self.spell)
        for wider in wider_than(beam):
            for index in [index for index, found in enumerate(generated) if not found]:
                generated[index] = self.generate([words[index]], n, wider, self.spell)[0]
        rows = evidence(self.engine, words, generated, knows_native=self._knows_native)
        confidence_in = confidences(rows, self.confidence)
        for word, found, confidence in zip(words, generated, confidence_in, strict=True):
            if not "".join([text for text, _ in found]).islower():  # an acronym may repeat a word
                found = merged(found)
            if self._knows_capitals:
                found[:shown] = [(self.capitalize(text), cost) for text, cost in found[:shown]]
            if word in self.fixed:
                yield fixed_options(self.fixed[word], found)
            elif attested := self.attested(word):
                spellings = merged(attested + found)
                boost = total_cost(found) - total_cost(spellings) if found else 0.0
                yield Options(spellings, boost=boost, attested=attested)
            elif self._knows_native and self.engine.costs("native-words.fst", [word])[0] < math.inf:
                yield Options(found, min(confidence, _CONFIDENCE_IN_NATIVE_WORD), NOT_BORROWED)
            else:
                yield Options(found, confidence)

    def _text_options(self, texts: Sequence[str], n: int, beam: Beam) -> list[Options]:
        pieces = [self.script.split(text) for text in texts]
        phrases = {phrase: self.script.words.findall(phrase) for each in pieces for phrase in each[1::2]}
        words = {word: None for parts in phrases.values() for word in ("".join(parts), *parts) if word}
        known = dict(zip(words, self.word_options(list(words), n, beam), strict=True))
        spelled = {
            phrase: self._phrase_options(parts, known, n) for phrase, parts in phrases.items() if parts
        }
        return [self._item_options(each, spelled, n) for each in pieces]

    def _phrase_options(self, parts: list[str], known: Mapping[str, Options], n: int) -> Options:
        solid = known["".join(parts)]
        has_fixed_part = any(part in self.fixed for part in parts)
        if len(parts) == 1 or solid.is_fixed or (solid.attested and not has_fixed_part):
            return solid
        apart = _spaced([known[part] for part in parts], n)
        if has_fixed_part:
            return apart
        if self._knows_capitals:
            name = _spaced([_as_name(known[part]) for part in parts], n).spellings
            likelier = [(text, cost - NAME_BONUS) for text, cost in name]
            spellings = merged(sorted(likelier + apart.spellings, key=by_cost))
            apart = apart._replace(spellings=spellings)
        # That the parts are attested says nothing about whether they are separate words.
        return either(apart, solid, IGNORED_SEPARATOR_COST - apart.boost)

    def _item_options(self, pieces: list[str], spelled: Mapping[str, Options], n: int) -> Options:
        if len(pieces) == 3 and not pieces[0] and not pieces[2] and pieces[1] in spelled:
            return spelled[pieces[1]]
        if not any(phrase in spelled for phrase in pieces[1::2]):
            return Options([], 0.0, NOTHING_TO_DECODE)
        key = self.script.key("".join(pieces))
        if key in self.fixed:
            return fixed_options(self.fixed[key])
        if attested := self.attested(key):
            return Options(attested)
        stretches = [
            spelled.get(piece, Options([(SPACE, 0.0)])) if index % 2 else Options([(piece, 0.0)])
            for index, piece in enumerate(pieces)
        ]
        whole = reduce(lambda a, b: followed_by(a, b, side_by_side, n), stretches)
        return whole._replace(spellings=[(SPACE.join(text.split()), cost) for text, cost in whole.spellings])


def _as_name(word: Options) -> Options:
    """The spellings of a word that are known as names, and at a cost those that no dictionary has."""
    listed = {fold(text) for text, _ in word.attested}
    others = [
        (text, cost) if text[:1].isupper() else (text.title(), cost + _UNKNOWN_NAME_COST)
        for text, cost in word.spellings
        if fold(text) not in listed
    ]
    return Options(merged([each for each in word.attested if each[0][:1].isupper()] + others))


def _spaced(words: Sequence[Options], n: int) -> Options:
    return reduce(lambda first, second: followed_by(first, second, "{} {}".format, n), words)


def side_by_side(left: str, right: str) -> str:
    return f"{left} {right}" if left[-1:].isalnum() and right[:1].isalnum() else left + right

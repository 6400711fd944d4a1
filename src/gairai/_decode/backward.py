"""From an original spelling to the source script, through the same model."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import reduce

from gairai._decode.alternatives import Alternatives, fixed_alternatives, followed_by, merged, total_cost
from gairai._decode.engine import LAST_RESORT, Beam, Engine
from gairai._decode.forward import NOTHING_TO_DECODE
from gairai._decode.script import Script
from gairai._model.labels import Scored, fold
from gairai._model.parts import Part

# A capital inside a word starts another, as in PlayStation; a run of capitals may be an acronym.
_WORDS = re.compile(r"([A-Z]{2,}s?(?![^\W\d_A-Z])|[A-Z]*[^\W\d_A-Z]+(?:'[^\W\d_A-Z]+)*|[A-Z]+)")
_GAP = re.compile(r"[\s\-‐‑–—]*")
_VOWELS = re.compile("[AEIOUY]")
_LONGEST_SPOKEN_ACRONYM = 3
_LESS_LIKELY_READING_COST = 2.0

# Tuned on held-out loanwords. A channel's costs here are about half of those that a beam is meant for.
_BEAM_SCALE = 0.65
_SPARE_ANSWERS = 15
_PHONES_SCALE = 0.5
_SOURCE_SCALE, _ODDEST = 0.06, 150.0  # of the n-gram of borrowed words in the source script
_LETTERS_VETO, _PHONES_VETO = 3.5, 5.0  # the most that each can hold against an answer


class Backward:
    """Decodes targets word by word. Names keep a separator between their words; other terms are solid."""

    def __init__(
        self,
        engine: Engine,
        script: Script,
        confidence: Mapping[str, float],
        letters: str,
        fixed: Mapping[str, Mapping[str, float]] | None = None,
    ) -> None:
        self._fixed = fixed or {}
        self._engine, self._script, self._letters = engine, script, frozenset(letters)
        self._scale = confidence.get("reverse.scale", 1.0)
        self._confidence = confidence.get("reverse.confidence", 1.0)

    def options(self, items: Sequence[str], n: int, beam: Beam) -> list[Alternatives]:
        return [self._item_options(unicodedata.normalize("NFKC", item).strip(), n, beam) for item in items]

    def _item_options(self, item: str, n: int, beam: Beam) -> Alternatives:
        if fold(item) in self._fixed:
            return fixed_alternatives(self._fixed[fold(item)])
        pieces = _WORDS.split(item.replace("’", "'"))
        words = [self._word_options(word, n, beam) for word in pieces[1::2]]
        if not any(words):
            return Alternatives([], 0.0, NOTHING_TO_DECODE)
        is_name = all(word.istitle() for word in pieces[1::2])
        stretches = []
        for index, piece in enumerate(pieces):
            if not index % 2 and _GAP.fullmatch(piece):
                piece = self._script.separator if piece and is_name and 0 < index < len(pieces) - 1 else ""
            spellings = words[index // 2] if index % 2 else []
            stretches.append(Alternatives(spellings or [(piece.strip(), 0.0)]))
        whole = reduce(lambda a, b: followed_by(a, b, str.__add__, n), stretches)
        spellings = self._with_attested(item, whole.spellings) if len(words) > 1 else whole.spellings
        return Alternatives(spellings, self._confidence)

    def _word_options(self, word: str, n: int, beam: Beam) -> list[Scored]:
        if fold(word) in self._fixed:
            return fixed_alternatives(self._fixed[fold(word)]).spellings
        as_word = self._with_attested(word, self._generate(self._spellable(word.lower()), n, beam))
        if not word.isupper() and len(word) > 1 and _VOWELS.search(word.upper()):
            return as_word
        as_letters = self._generate(word.upper(), n, beam)
        is_spoken = len(word) > _LONGEST_SPOKEN_ACRONYM and _VOWELS.search(word.upper()[1:-1])
        first, second = (as_word, as_letters) if is_spoken else (as_letters, as_word)
        return merged(_from_cost(first, 0) + _from_cost(second, _LESS_LIKELY_READING_COST), key=str)

    def _generate(self, word: str, n: int, beam: Beam) -> list[Scored]:
        if not word or not self._letters.issuperset(word):
            return []
        n, read_back = _SPARE_ANSWERS + n, self._engine.read_back
        beam = beam._replace(threshold=beam.threshold * _BEAM_SCALE, margin=beam.margin * _BEAM_SCALE)
        found = read_back("edits", word, n, beam) or read_back("edits", word, n, LAST_RESORT)
        if pronunciations := self._engine.look_up(Part.PRONUNCIATIONS, word):
            heard = (each for phones, _ in pronunciations for each in read_back("sounds", phones, n, beam))
            found = _agreed(found, merged(heard, key=str))
        written = [
            (self._script.normalize(source), cost + extra)
            for romanized, cost in found
            for source, extra in self._engine.transduce(Part.UNROMANIZE, romanized)
        ]
        oddities = self._engine.costs(Part.BORROWED, [source for source, _ in written])
        weighed = (
            (source, self._scale * (cost + _SOURCE_SCALE * min(oddity, _ODDEST)))
            for (source, cost), oddity in zip(written, oddities, strict=True)
        )
        return merged(weighed, key=str)

    def _with_attested(self, target: str, generated: list[Scored]) -> list[Scored]:
        offset = total_cost(generated) if generated else 0.0
        attested = [
            (source, cost + offset)
            for source, cost in self._engine.look_up(Part.REVERSE_DICTIONARY, fold(target))
        ]
        return merged(attested + generated, key=self._script.key) if attested else generated

    def _spellable(self, word: str) -> str:
        """The word without the accents and marks that the model has never met."""
        plain = (c if c in self._letters else unicodedata.normalize("NFD", c)[0] for c in word)
        return "".join(c for c in plain if c in self._letters or c.isalpha())


def _agreed(by_letters: list[Scored], by_phones: list[Scored]) -> list[Scored]:
    """The product of two opinions, of which neither can veto what the other proposes."""
    letters, phones = dict(_from_cost(by_letters, 0)), dict(_from_cost(by_phones, 0))
    letters |= {text: min(letters.get(text, _LETTERS_VETO), _LETTERS_VETO) for text in phones}
    heard = {text: min(phones.get(text, _PHONES_VETO), _PHONES_VETO) for text in letters}
    return [(text, cost + _PHONES_SCALE * heard[text]) for text, cost in letters.items()]


def _from_cost(spellings: list[Scored], least: float) -> list[Scored]:
    return [(text, cost - spellings[0][1] + least) for text, cost in spellings]

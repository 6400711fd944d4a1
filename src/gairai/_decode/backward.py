"""From an original spelling to the source script, through the same model."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import reduce

from gairai._decode.engine import LAST_RESORT, Beam, Engine
from gairai._decode.forward import NOTHING_TO_DECODE
from gairai._decode.options import Options, fixed_options, followed_by, merged, total_cost
from gairai._decode.script import Script
from gairai._model.labels import Scored, fold

# A capital inside a word starts another, as in PlayStation; a run of capitals may be an acronym.
_WORDS = re.compile(r"([A-Z]{2,}s?(?![^\W\d_A-Z])|[A-Z]*[^\W\d_A-Z]+(?:'[^\W\d_A-Z]+)*|[A-Z]+)")
_GAP = re.compile(r"[\s\-‐‑–—]*")
_VOWELS = re.compile("[AEIOUY]")
_LONGEST_SPOKEN_ACRONYM = 3
_LESS_LIKELY_READING_COST = 2.0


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

    def options(self, items: Sequence[str], n: int, beam: Beam) -> list[Options]:
        return [self._item_options(unicodedata.normalize("NFKC", item).strip(), n, beam) for item in items]

    def _item_options(self, item: str, n: int, beam: Beam) -> Options:
        if fold(item) in self._fixed:
            return fixed_options(self._fixed[fold(item)])
        pieces = _WORDS.split(item.replace("’", "'"))
        words = [self._word_options(word, n, beam) for word in pieces[1::2]]
        if not any(words):
            return Options([], 0.0, NOTHING_TO_DECODE)
        is_name = all(word.istitle() for word in pieces[1::2])
        stretches = []
        for index, piece in enumerate(pieces):
            if not index % 2 and _GAP.fullmatch(piece):
                piece = self._script.separator if piece and is_name and 0 < index < len(pieces) - 1 else ""
            stretches.append(Options((index % 2 and words[index // 2]) or [(piece, 0.0)]))
        whole = reduce(lambda a, b: followed_by(a, b, str.__add__, n), stretches)
        spellings = self._with_attested(item, whole.spellings) if len(words) > 1 else whole.spellings
        return Options(spellings, self._confidence)

    def _word_options(self, word: str, n: int, beam: Beam) -> list[Scored]:
        if fold(word) in self._fixed:
            return fixed_options(self._fixed[fold(word)]).spellings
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
        found = (
            self._engine.spell_back([word], n, beam)[0] or self._engine.spell_back([word], n, LAST_RESORT)[0]
        )
        written = (
            (source, self._scale * (cost + extra))
            for romanized, cost in found
            for source, extra in self._engine.transduce("romanize.fst", romanized, 1, True)
        )
        return merged(((self._script.normalize(source), cost) for source, cost in written), key=str)

    def _with_attested(self, target: str, generated: list[Scored]) -> list[Scored]:
        offset = total_cost(generated) if generated else 0.0
        attested = [
            (source, cost + offset) for source, cost in self._engine.look_up("reverse.fst", fold(target))
        ]
        return merged(attested + generated, key=self._script.key) if attested else generated

    def _spellable(self, word: str) -> str:
        """The word without the accents and marks that the model has never met."""
        plain = (c if c in self._letters else unicodedata.normalize("NFD", c)[0] for c in word)
        return "".join(c for c in plain if c in self._letters or c.isalpha())


def _from_cost(spellings: list[Scored], least: float) -> list[Scored]:
    return [(text, cost - spellings[0][1] + least) for text, cost in spellings]

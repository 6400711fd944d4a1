"""A user's own words at decoding time: a closed lexicon, a favoured list and fixed pairs."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from gairai import _kernel
from gairai._decode.engine import N_BEST, Beam
from gairai._decode.forward import Forward, Spell
from gairai._decode.native import NativeEngine
from gairai._decode.options import Options, by_cost, logistic, merged, total_cost
from gairai._limits import ITEM_CHARACTERS
from gairai._model.labels import SPACE, USUAL_SHARE, Scored, fold, words_of

NOT_IN_LEXICON = "nothing in the lexicon matches"

_FREQUENCY_RANGE = 1.0, 7.0  # what a user lists is never rare, and a short list's words are merely common
_FAVOUR = 4.0  # nats, for an answer that is wholly of favoured words
_OUTSIDE_LEXICON_COST = 3.0  # the answer may lie outside the lexicon, whatever the user hopes
_LONGEST_ACRONYM = 5
_TOKENS = re.compile(r"[^\W_]+(?:'[^\W_]+)*")


class WordList:
    """A list made into a trie, with costs on the scale of the model's own words."""

    def __init__(
        self, counts: Mapping[str, float], engine: NativeEngine, scales: Mapping[str, float]
    ) -> None:
        self._scales = defaultdict(float, scales)
        self._letters = frozenset("".join(target for _, target in engine.rules) + SPACE)
        total = sum(counts.values()) or 1.0
        self.forms: dict[str, list[str]] = {}
        """The entries as written, under each key that spells them."""
        shares: dict[str, float] = {}
        for entry, count in counts.items():
            for key in self._keys(entry):
                self.forms.setdefault(key, []).append(entry)
                shares[key] = shares.get(key, 0.0) + count / total
        entries = [(key, self._cost(key, share)) for key, share in shares.items()]
        guides = [(engine.acceptors["guide.fst"], self._scales["word.guide"])]
        self.trie = _kernel.Acceptor(_kernel.build_trie(entries, guides, self._scales["word.letter"]))

    def key(self, text: str) -> str:
        """The letters and digits of `text` in lower case, without the accents that the model cannot write."""
        if text.isascii() and text.isalpha():
            return text.lower()
        key = SPACE.join(_TOKENS.findall(fold(text)))
        if self._letters.issuperset(key):
            return key
        return "".join(c if c in self._letters else unicodedata.normalize("NFKD", c)[0] for c in key)

    def _keys(self, entry: str) -> Iterator[str]:
        if len(entry) > ITEM_CHARACTERS or not (key := self.key(entry)):
            return
        yield key
        if not entry.islower() and not entry.istitle():
            tokens = _TOKENS.findall(entry)
            is_acronym = [token.isupper() and len(token) <= _LONGEST_ACRONYM for token in tokens]
            if any(is_acronym):  # Edits reads letter names as capitals
                yield SPACE.join(
                    t if spelled else self.key(t) for t, spelled in zip(tokens, is_acronym, strict=True)
                )

    def _cost(self, key: str, share: float) -> float:
        lowest, highest = _FREQUENCY_RANGE
        frequency = min(max(math.log(share / USUAL_SHARE) if share else lowest, lowest), highest)
        scales = self._scales
        by_frequency = frequency * (scales["word.frequency"] + frequency * scales["word.frequency_squared"])
        return scales["word"] + scales["word.log_length"] * math.log1p(len(key)) + by_frequency


class Favouring(Forward):
    """Decodes with the words of `counts` favoured, and written as they are there."""

    def __init__(self, plain: Forward, counts: Mapping[str, float], scales: Mapping[str, float]) -> None:
        super().__init__(plain.engine, plain.script, plain.files, plain.confidence, plain.fixed)
        engine = plain.engine
        assert isinstance(engine, NativeEngine)
        words: defaultdict[str, float] = defaultdict(float)
        for entry, count in counts.items():
            for word in words_of(entry):
                words[word] += count
        self._list = WordList(words, engine, scales)
        self.spell = _kernel.Decoder(
            engine.edits, (*engine.lexicons, (self._list.trie, False)), engine.sounds
        ).decode

    def word_options(
        self, words: Sequence[str], n: int, beam: Beam, shown: int | None = None
    ) -> Iterable[Options]:
        for options in super().word_options(words, n, beam):  # favour may lift any of them into view
            if not options.is_fixed:
                options = options._replace(spellings=merged(map(self._favoured, options.spellings)))
            yield options

    def _favoured(self, spelling: Scored) -> Scored:
        text, cost = spelling
        words = text.split(SPACE)
        forms = [self._list.forms.get(word.lower()) for word in words]
        listed = sum(len(word) for word, form in zip(words, forms, strict=True) if form)
        # A list in lower case says nothing about capitals.
        written = (
            form[0] if form and not form[0].islower() else word
            for word, form in zip(words, forms, strict=True)
        )
        return SPACE.join(written), cost - _FAVOUR * listed / max(sum(map(len, words)), 1)


class Lexicon:
    """Decodes into the entries of `counts` only. The other answers still compete for the probability."""

    def __init__(self, forward: Forward, counts: Mapping[str, float], scales: Mapping[str, float]) -> None:
        engine = forward.engine
        assert isinstance(engine, NativeEngine)
        self._forward, self._counts, self._scales = forward, counts, scales
        self._list = WordList(counts, engine, scales)
        decoder = _kernel.Decoder(engine.edits, ((self._list.trie, False),), engine.sounds, compounds=False)
        self._spell: Spell = decoder.decode

    def options(self, items: Sequence[str], n: int, beam: Beam) -> list[Options]:
        script = self._forward.script
        keys = [script.key_of(item) for item in items]
        words = [key for key in keys if script.words.fullmatch(key)]
        wide = max(beam, N_BEST)._replace(threshold=2 * N_BEST.threshold)
        searched = dict(zip(words, self._forward.generate(words, n, wide, self._spell), strict=True))
        unrestricted = self._forward.options(items, n, beam)
        return [
            self._restricted(options, searched[key])
            if key in searched
            else self._restricted(
                self._piecewise.options([item], n, wide)[0] if options.spellings else options, []
            )
            for item, key, options in zip(items, keys, unrestricted, strict=True)
        ]

    @cached_property
    def _piecewise(self) -> Forward:
        """For items that hold other text, which the search for whole entries cannot read."""
        return Favouring(self._forward, self._counts, self._scales)

    def _restricted(self, unrestricted: Options, searched: list[Scored]) -> Options:
        if unrestricted.is_fixed or not (unrestricted.spellings or searched):
            return unrestricted
        forms, outside = self._list.forms, []
        costs: dict[str, float] = {}
        for text, cost in [*searched, *unrestricted.spellings]:
            entries = forms.get(text) or forms.get(self._list.key(text))
            for entry in entries or ():
                costs[entry] = min(costs.get(entry, math.inf), cost)
            if not entries:
                outside.append((text, cost + _OUTSIDE_LEXICON_COST))
        if not costs:
            return Options([], 0.0, NOT_IN_LEXICON)
        inside = sorted(costs.items(), key=by_cost)
        return Options(inside, logistic(total_cost(outside) - total_cost(inside)))

"""A user's own words at decoding time: a favoured list, fixed pairs and a closed lexicon."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from gairai import _kernel
from gairai._decode import forward
from gairai._decode.alternatives import Alternatives, by_cost, logistic, total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.engine import N_BEST, RIVALS, Beam
from gairai._limits import ITEM_CHARACTERS
from gairai._model.acceptors import table_file
from gairai._model.labels import SPACE, USUAL_SHARE, Scored, fold, words_of
from gairai._model.marks import FIXED
from gairai._model.parts import Part
from gairai._model.word_ngrams import WordNgram

NOT_IN_LEXICON = "nothing in the lexicon matches"

_FREQUENCY_RANGE = 1.0, 7.0  # what a user lists is never rare, and a short list's words are merely common
# What a favoured word gains, in nats. A short one gains less, or a long list would cut up every word.
_FAVOUR, _FAVOUR_PER_LETTER = 5.0, 1.0
_PHRASE_FAVOUR = 5.0  # what a word gains after the one that it follows in a favoured phrase
_OUTSIDE_LEXICON_COST = 3.0  # the answer may lie outside the lexicon, whatever the user hopes
_LONGEST_ACRONYM = 5
_TOKENS = re.compile(r"[^\W_]+(?:'[^\W_]+)*")


class UserList:
    """A list made into a trie, with costs on the scale of the model's own words."""

    def __init__(self, counts: Mapping[str, float], cascade: Cascade) -> None:
        self._scales, self._letters = defaultdict(float, cascade.scales), cascade.letters | {SPACE}
        total = sum(counts.values()) or 1.0
        self.forms: dict[str, list[str]] = {}
        """The entries as written, under each key that spells them."""
        shares: dict[str, float] = {}
        for entry, count in counts.items():
            for key in self._keys(entry):
                self.forms.setdefault(key, []).append(entry)
                shares[key] = shares.get(key, 0.0) + count / total
        entries = [(key, self._cost(key, share)) for key, share in shares.items()]
        guides = [(cascade.native.acceptors[Part.GUIDE], self._scales["word.guide"])]
        self.trie = _kernel.build_trie(entries, guides, self._scales["word.letter"])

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


def favouring(cascade: Cascade, counts: Mapping[str, float]) -> Cascade:
    """The cascade with the words and phrases of `counts` favoured, and written as they are there."""
    words: defaultdict[str, float] = defaultdict(float)
    bigrams: dict[str, float] = {}
    for entry, count in counts.items():
        for word in (parts := words_of(entry)):
            words[word] += count
        for first, second in pairwise(parts):
            bigrams[f"{first} {second}".lower()] = -_PHRASE_FAVOUR
    listed = UserList(words, cascade)
    ngram = WordNgram(dict.fromkeys(map(str.lower, words), 0.0) | bigrams, {})
    vocabulary, phrases = ngram.files(1, lambda word: -min(_FAVOUR, _FAVOUR_PER_LETTER * len(word)))
    # A list in lower case says nothing about capitals.
    written = (
        (key, forms[0], 0.0) for key, forms in listed.forms.items() if forms[0] not in (key, key.lower())
    )
    return cascade.with_parts(
        {
            Part.USER_WORDS: listed.trie,
            Part.USER_CAPITALS: table_file(written),
            Part.USER_VOCABULARY: vocabulary,
            Part.USER_PHRASES: phrases,
        }
    )


class ClosedLexicon:
    """Decodes into the entries of `counts` only. The other answers still compete for the probability."""

    def __init__(self, cascade: Cascade, counts: Mapping[str, float]) -> None:
        self._cascade, self._counts = cascade, counts
        self._list = UserList(counts, cascade)
        self._spell = cascade.native.list_decoder(self._list.trie).decode
        self._least_count = min(filter(None, counts.values()), default=1.0) / 2

    def alternatives(
        self, texts: Sequence[str], n: int, beam: Beam, *, derive: bool = False
    ) -> list[Alternatives]:
        cascade, n = self._cascade, max(n, RIVALS)
        keys = [cascade.script.key_of(text) for text in texts]
        words = [key for key in keys if cascade.script.words.fullmatch(key)]
        wide = max(beam, N_BEST)._replace(threshold=2 * N_BEST.threshold)
        searched = dict(zip(words, cascade.generate(words, n, wide, self._spell), strict=True))
        results = forward.alternatives(cascade, texts, n, beam, derive=derive)
        for index, (text, key) in enumerate(zip(texts, keys, strict=True)):
            if key not in searched and results[index].spellings:
                [results[index]] = forward.alternatives(self._favouring, [text], n, wide, derive=derive)
            results[index] = self._restricted(results[index], searched.get(key, []))
        return results

    @cached_property
    def _favouring(self) -> Cascade:
        """For items that hold other text, which the search for whole entries cannot read."""
        return favouring(self._cascade, self._counts)

    def _restricted(self, unrestricted: Alternatives, searched: list[Scored]) -> Alternatives:
        answers = unrestricted.answers
        if not (answers or searched) or (answers and not answers[0][3].strip(FIXED)):
            return unrestricted
        forms, outside = self._list.forms, []
        costs: dict[str, float] = {}
        # The costs of the answers' entries alone are on the scale of those that the list's own search gives.
        for text, cost in [*searched, *((each[0], each[2]) for each in answers)]:
            entries = forms.get(text) or forms.get(self._list.key(text))
            for entry in entries or ():
                costs[entry] = min(costs.get(entry, math.inf), cost)
            if not entries:
                outside.append((text, cost + _OUTSIDE_LEXICON_COST))
        if not costs:
            return Alternatives([], 0.0, NOT_IN_LEXICON)
        inside = sorted(costs.items(), key=by_cost)
        confidence = logistic(total_cost(sorted(outside, key=by_cost)) - total_cost(inside))
        # The counts are the prior of the entries, so they share out the probability that the lexicon has.
        counted = [
            (entry, cost - math.log(self._counts[entry] or self._least_count)) for entry, cost in inside
        ]
        return Alternatives(sorted(counted, key=by_cost), confidence, answers=answers)

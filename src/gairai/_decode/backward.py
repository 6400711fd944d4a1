"""From an original spelling to the source script, through the same model."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from gairai._decode.alternatives import (
    Alternatives,
    by_cost,
    fixed_alternatives,
    logistic,
    merged,
    total_cost,
)
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Beam
from gairai._decode.forward import NOTHING_TO_DECODE
from gairai._decode.readings import WordReader, chosen, dot, has_vowel, normalized
from gairai._decode.tokens import Piece, Tokenizer, key_of
from gairai._model.labels import SPACE, Scored
from gairai._model.parts import Part

# The log odds that a span's first reading is right, for a unit of each feature.
CONFIDENCE = {
    "reverse.right": 0.0,
    "reverse.right.share": 0.8,  # the log odds of the reading and its variants among their rivals
    "reverse.right.listed": 0.3,
    "reverse.right.used": 0.0,
    "reverse.right.log_length": 0.0,
    "reverse.right.name": 0.0,
    "reverse.right.in_phrase": 0.0,
}

LONGEST_SPAN = 6  # pieces, of what the model lists
_SHOUTED_ODDS = 5.0  # that a word is no initialism, where its neighbours are in capitals too
_COMMON_WORD_COST = -4.0  # a word that is listed at this cost is shouted even alone
_NO_VOWEL_ODDS = 2.0  # that a word in lower case is one
_SUREST, _TINY = 0.999, 1e-300
_AMONG_RIVALS = 0.8  # the chance that a later answer is right, if the first is not
_UNREAD = 1.0, -math.inf  # the evidence for a word that stays as it is, for want of a reading
_REMEMBERED = 20_000


class Span(NamedTuple):
    """The readings of some pieces. `evidence` has the features of CONFIDENCE, unless they are certain."""

    spellings: list[Scored]
    evidence: tuple[float, ...] = ()


class Search(NamedTuple):
    """How many readings are ranked, how many of them will be seen, and how hard to look."""

    n: int
    shown: int
    beam: Beam


class Backward:
    """Reads the longest listed span at each point, or else one word. `fixed` holds the user's own pairs."""

    def __init__(self, cascade: Cascade, fixed: Iterable[tuple[str, str, float]] = ()) -> None:
        self.script, self.reader = cascade.script, WordReader(cascade)
        tokenize = partial(cascade.engine.transduce, Part.TOKENIZE) if Part.TOKENIZE in cascade else None
        letters = "".join(c for c in cascade.letters if c.isalpha() and not self.script.words.match(c))
        self.tokenizer = Tokenizer(tokenize, letters)
        self._confidence = chosen(CONFIDENCE, cascade.confidence)
        self._fixed: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._longest = LONGEST_SPAN
        for source, target, weight in fixed:
            if source and weight and (pieces := self.tokenizer.pieces(target)):
                self._fixed[key_of(pieces)][source] += weight
                self._longest = max(self._longest, len(pieces))
        self._fixed_in_any_case = {key.lower(): sources for key, sources in self._fixed.items()}
        self._remembered: dict[tuple[object, ...], Span] = {}

    def alternatives(
        self, items: Sequence[str], n: int, beam: Beam, shown: int | None = None
    ) -> list[Alternatives]:
        search = Search(n, shown or n, beam)
        cased = bool(self.script.smalls)
        return [self._alternatives(self.spans(item, search, cased=cased), search) for item in items]

    def spans(self, item: str, search: Search, *, cased: bool = False) -> list[Span]:
        """The item's spans in order, with what stands between them. Without a letter it has none."""
        if not (self.tokenizer.has_letter(item) or self.is_fixed(item)):
            return []
        pieces = self.tokenizer.pieces(item)
        return list(self._spans(pieces, search, self._longest, _Phrase.of(pieces), cased=cased))

    def is_fixed(self, item: str) -> bool:
        """Whether the user's dictionary has the whole item."""
        pieces = self.tokenizer.pieces(item)
        return bool(pieces) and key_of(pieces).lower() in self._fixed_in_any_case

    def _alternatives(self, spans: Sequence[Span], search: Search) -> Alternatives:
        if not spans:
            return Alternatives([], 0.0, NOTHING_TO_DECODE)
        spellings = _concatenated(spans, search.shown)
        if len(spellings) > 1:
            spellings = merged(spellings, key=lambda text: self.script.key(text).lower())
        doubtful = [span.evidence for span in spans if span.evidence]
        if _UNREAD in doubtful and not self.script.words.search(self.script.lowered(spellings[0][0])):
            return Alternatives([], 0.0)
        if not doubtful:
            return Alternatives(spellings, math.exp(-total_cost(spellings)))
        first = math.prod([logistic(dot(self._confidence, evidence)) for evidence in doubtful])
        least, (best, own) = -math.log(max(first, _TINY)), spellings[0]
        # The others share what the first leaves, and none gains on it.
        left = _AMONG_RIVALS * (1 - first) / max(-math.expm1(-own), 1 - _SUREST)
        shift = max(-math.log(max(left, _TINY)), least - own)
        spellings = [(best, least), *((text, cost + shift) for text, cost in spellings[1:])]
        return Alternatives(spellings, min(math.exp(-total_cost(spellings)), 1.0))

    def _spans(
        self, pieces: Sequence[Piece], search: Search, longest: int, phrase: "_Phrase", *, cased: bool = False
    ) -> Iterator[Span]:
        start = 0
        while start < len(pieces):
            if start and pieces[start].spaced:
                yield Span([(self._gap(pieces[start - 1], pieces[start], phrase), 0.0)])
            length, span = self._next_span(pieces[start : start + longest], search, phrase)
            if cased and span.evidence:  # the user's own readings stay as given
                words = [piece.text for piece in pieces[start : start + length] if piece.is_word]
                spellings = [(self.script.cased_like(text, words), cost) for text, cost in span.spellings]
                span = span._replace(spellings=spellings)
            start += length
            yield span

    def _gap(self, before: Piece, after: Piece, phrase: "_Phrase") -> str:
        # A script that has spaces keeps them all. In any other, two numbers must not become one.
        if self.script.separator == SPACE or (before.text[-1].isdigit() and after.text[0].isdigit()):
            return SPACE
        is_between_words = all(p.is_word or self.script.words.fullmatch(p.text) for p in (before, after))
        return self.script.separator if phrase.is_name and is_between_words else ""

    def _next_span(self, pieces: Sequence[Piece], search: Search, phrase: "_Phrase") -> tuple[int, Span]:
        if self._fixed:
            for start in range(len(pieces)):
                if found := self._fixed_span(pieces[start:]):
                    if not start:
                        return found
                    pieces = pieces[:start]  # no span of the model's may take a piece of it
                    break
        for length in range(min(len(pieces), LONGEST_SPAN), 1, -1):
            some = pieces[:length]
            key = key_of(some)
            if listed := self.reader.listed(key):
                rivals = []
                if search.shown > 1 or listed[0][1] > 0:
                    rivals = _concatenated(list(self._spans(some, search, length - 1, phrase)), search.n)
                return length, self._span(key, listed, rivals, phrase)
        word = pieces[0].text
        if not pieces[0].is_word:
            return 1, Span([(word, 0.0)])
        if (span := self._remembered.get((word, search, phrase))) is None:
            if len(self._remembered) >= _REMEMBERED:
                self._remembered.clear()
            span = self._remembered[word, search, phrase] = self._word_span(word, search, phrase)
        return 1, span

    def _fixed_span(self, pieces: Sequence[Piece]) -> tuple[int, Span] | None:
        for length in range(len(pieces), 0, -1):
            key = key_of(pieces[:length])
            if sources := self._fixed.get(key) or self._fixed_in_any_case.get(key.lower()):
                return length, Span(fixed_alternatives(sources).spellings)
        return None

    def _word_span(self, word: str, search: Search, phrase: "_Phrase") -> Span:
        reader, lower = self.reader, word.lower()
        listed = reader.listed(lower)
        if not word.isupper():
            odds = _NO_VOWEL_ODDS if len(word) == 1 or not has_vowel(word) else -math.inf
            rivals = [] if _is_decided(listed, search) else self._unlisted(lower, [], odds, search)
            return self._span(word, listed, rivals, phrase)

        shouted = _SHOUTED_ODDS if phrase.is_shouted and listed and len(word) > 1 and has_vowel(word) else 0.0
        odds = reader.odds_of_spelling(word, is_listed=bool(listed))
        if shouted or (listed and listed[0][1] <= _COMMON_WORD_COST):
            odds = -_SHOUTED_ODDS
        own = [(text, cost + shouted) for text, cost in reader.listed(word)]
        rivals = [] if _is_decided(own, search) else self._unlisted(lower, listed, odds, search)
        return self._span(word, own, rivals, phrase)

    def _unlisted(self, word: str, listed: list[Scored], odds: float, search: Search) -> list[Scored]:
        """A word's readings as a word, and at the given log odds as the names of its letters."""
        reader, (n, _, beam) = self.reader, search
        said = normalized(_beside(listed, reader.generated(word, n, beam)))
        spelled = reader.spelled(word, n, beam) if odds > -math.inf or not said else []
        if not said or not spelled:
            return said or spelled
        return normalized(merged(said + [(text, cost - odds) for text, cost in spelled], key=str))

    def _span(self, text: str, listed: list[Scored], rivals: list[Scored], phrase: "_Phrase") -> Span:
        spellings = _beside(listed, rivals)
        if not spellings:
            return Span([(text, 0.0)], _UNREAD)
        # What is not listed has odds of 1 in all, whether or not it was searched.
        total = total_cost([*listed, ("", 0.0)]) if listed else 0.0
        contenders = listed if listed and listed[0][1] <= 0 else spellings
        best, share = self._likeliest(contenders)
        share = min(share * math.exp(total), _SUREST)
        evidence = (
            1.0,
            math.log(max(share, 1e-9) / (1 - share)),
            contenders is listed,
            self.reader.usage([best])[0] is not None,
            math.log(len(text)),
            not text.islower(),
            phrase.has_spaces,
        )
        others = [(each, cost - total) for each, cost in spellings if each != best]
        return Span([(best, spellings[0][1] - total), *others], evidence)

    def _likeliest(self, spellings: Sequence[Scored]) -> tuple[str, float]:
        """The first of the variants that are likeliest together, and their summed odds."""
        if len(spellings) == 1:
            return spellings[0][0], math.exp(-spellings[0][1])
        text, cost = merged(spellings, key=self.reader.heard)[0]
        return text, math.exp(-cost)


class _Phrase(NamedTuple):
    """What the words of an item say of each other. Names keep a separator between their words."""

    has_spaces: bool
    is_name: bool
    is_shouted: bool

    @classmethod
    def of(cls, pieces: Sequence[Piece]) -> "_Phrase":
        words = [piece.text for piece in pieces if piece.is_word]
        has_spaces = any(piece.spaced for piece in pieces)
        is_shouted = sum(len(word) > 1 for word in words) > 1 or (has_spaces and len(words) > 1)
        is_shouted = is_shouted and all(map(str.isupper, words))
        return cls(has_spaces, has_spaces and all(map(str.istitle, words)), is_shouted)


def _is_decided(listed: Sequence[Scored], search: Search) -> bool:
    return search.shown == 1 and bool(listed) and listed[0][1] <= 0


def _beside(listed: list[Scored], rivals: list[Scored]) -> list[Scored]:
    """Listed readings and their rivals in one list, each at the lesser of its costs."""
    if not listed or not rivals:
        return listed or rivals
    costs = dict(listed)
    for text, cost in rivals:
        costs[text] = min(cost, costs.get(text, cost))
    return sorted(costs.items(), key=by_cost)


def _concatenated(spans: Sequence[Span], n: int) -> list[Scored]:
    """The `n` best readings of the spans in a row."""
    whole = spans[0].spellings[:n]
    for span in spans[1:]:
        joined = [
            (left + right, left_cost + right_cost)
            for rank, (left, left_cost) in enumerate(whole, 1)
            for right, right_cost in span.spellings[: n // rank]
        ]
        whole = sorted(joined, key=by_cost)[:n]
    return whole

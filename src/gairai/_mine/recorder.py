"""Record the matches in a text, and the phrases that neighbouring matches make up."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from gairai._mine.matching import Match
from gairai._mine.tally import Sighting, Tally, logit
from gairai._mine.target_words import Word, gaps
from gairai._model.labels import SPACE

_CONTEXT = 40  # characters on each side of a term in its example
_LONGEST_PHRASE = 8
_WORTH_COUNTING = 0.1


class Recorder:
    """Writes matches between a source text and a target text into a tally. The two may be one text."""

    def __init__(self, tally: Tally, source: str, target: str, words: Sequence[Word], separator: str) -> None:
        self._tally, self._source, self._target, self._separator = tally, source, target, separator
        self._gaps = gaps(target, words)
        self._words = {word.key: word for word in sorted(words, key=lambda word: word.text)}

    def record(self, matches: Sequence[Match], times: Callable[[Match], int] = lambda _: 1) -> None:
        for match in matches:
            self._record(match, [match.key], times(match))
        for chain in self._chains(sorted(match for match in matches if match.posterior > 0.5)):
            if len(chain) > 1 and (keys := self._in_order(chain)):
                posterior = math.prod(match.posterior for match in chain)
                cover = math.prod(match.cover for match in chain)
                whole = Match(chain[0].start, chain[-1].end, SPACE.join(keys), posterior, cover)
                self._record(whole, keys, min(map(times, chain)))

    def _record(self, match: Match, keys: Sequence[str], times: int) -> None:
        first = self._words[keys[0]]
        target = first.text + "".join(self._gaps[pair] + self._words[pair[1]].text for pair in pairwise(keys))
        if self._source is self._target:
            example = _around(self._source, match.start, match.end)
        else:
            sides = (
                _around(self._source, match.start, match.end),
                _around(self._target, first.start, first.end),
            )
            example = " = ".join(sides)
        times *= match.posterior > _WORTH_COUNTING
        sighting = Sighting(target, logit(match.cover), match.posterior / match.cover, times, example)
        self._tally.add(self._source[match.start : match.end], match.key, sighting)

    def _chains(self, matches: Sequence[Match]) -> Iterator[list[Match]]:
        """Runs of matches that are neighbours on both sides."""
        chain: list[Match] = []
        for match in matches:
            touches = chain and self._source[chain[-1].end : match.start] in ("", self._separator)
            if not (touches and len(chain) < _LONGEST_PHRASE and self._in_order([*chain, match])):
                yield chain
                chain = []
            chain.append(match)
        yield chain

    def _in_order(self, chain: Sequence[Match]) -> list[str] | None:
        """The keys as the target has them: in the source's order or, as in French, in reverse."""
        keys = [match.key for match in chain]
        orders = keys, keys[::-1]
        return next((each for each in orders if all(pair in self._gaps for pair in pairwise(each))), None)


def _around(text: str, start: int, end: int) -> str:
    start, end = max(start - _CONTEXT, 0), end + _CONTEXT
    return "…" * (start > 0) + SPACE.join(text[start:end].split()) + "…" * (end < len(text))

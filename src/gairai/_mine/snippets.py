"""Find pairs in text that gives the original near its transliteration (Kuo et al. 2006)."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from gairai._mine.lattice import ENTRY_COST
from gairai._mine.markup import plain_text
from gairai._mine.matching import Matcher
from gairai._mine.recorder import Recorder
from gairai._mine.tally import Tally, logit
from gairai._mine.target_words import find_words, phrases

# A longer line is mined in passages, cut after a sentence where possible.
PASSAGE = 400

# The chance that a word's transliteration lies d characters away is _ADJACENT / (1 + d) ** _DECAY.
_ADJACENT, _DECAY = 0.4, 1.5
_WORD_CHARACTERS = 4  # how far each further word of a phrase pushes the others' transliterations
_BRACKET = 1
_UP_TO_LAST_STOP = re.compile(r".*[。！？；!?;]|.*[，、]|.*\s", re.DOTALL)


class _Phrase(NamedTuple):
    start: int
    end: int
    words: int


@dataclass(frozen=True)
class SnippetMiner:
    """Each Latin word is a site. Any stretch of its passage may be its match, the nearer the likelier."""

    matcher: Matcher

    def __call__(self, shard: Sequence[str]) -> Tally:
        tally = Tally()
        for line in shard:
            for passage in _passages(plain_text(line)):
                self._mine(passage, tally)
        return tally

    def _mine(self, passage: str, tally: Tally) -> None:
        text = self.matcher.text.clean(passage)
        words = [word for word in find_words(text) if len(word.key) > 1]
        if not words or not (runs := self.matcher.text.runs(text)):
            return
        places: defaultdict[str, list[_Phrase]] = defaultdict(list)
        for phrase in phrases(text, words):
            for word in phrase:
                places[word.key].append(_Phrase(phrase[0].start, phrase[-1].end, len(phrase)))
        found = self.matcher.match(runs, words, partial(_log_prior, places))
        matches = [match for each in found for match in each.matches]
        for key in places:
            tally.add_site(logit(1 - math.prod(1 - match.posterior for match in matches if match.key == key)))
        Recorder(tally, text, text, words, self.matcher.text.script.separator).record(matches)


def _log_prior(places: dict[str, list[_Phrase]], start: int, end: int, key: str) -> float:
    def chance(phrase: _Phrase) -> float:
        slack = _BRACKET + _WORD_CHARACTERS * (phrase.words - 1)
        distance = max(phrase.start - end - slack, start - phrase.end - slack, 0)
        return _ADJACENT / math.pow(1 + distance, _DECAY) / phrase.words

    # Given the word, its transliteration need not pay to start.
    return ENTRY_COST + math.log(max(map(chance, places[key])))


def _passages(line: str) -> Iterator[str]:
    start = 0
    while len(line) - start > PASSAGE:
        stop = _UP_TO_LAST_STOP.match(line, start + PASSAGE // 2, start + PASSAGE)
        end = stop.end() if stop else start + PASSAGE
        yield line[start:end]
        start = end
    yield line[start:]

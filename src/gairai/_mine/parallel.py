"""Find pairs in aligned sentences or documents (Tsuji et al. 2002)."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from gairai._mine.markup import plain_message
from gairai._mine.matching import Matcher
from gairai._mine.recorder import Recorder
from gairai._mine.tally import Tally
from gairai._mine.target_words import find_words


@dataclass(frozen=True)
class ParallelMiner:
    """Each run of the source script is a site, and any word of the other side may be its match."""

    matcher: Matcher

    def __call__(self, shard: Sequence[tuple[str, str]]) -> Tally:
        tally = Tally()
        for source, target in shard:
            self._mine(source, target, tally)
        return tally

    def _mine(self, source: str, target: str, tally: Tally) -> None:
        text = self.matcher.text
        source, target = text.clean(plain_message(source)), plain_message(target)
        runs, words = text.runs(source), list(find_words(target))
        if not runs or not words:
            return
        # A document repeats its terms, and each needs matching only once.
        distinct = list({run.text: run for run in reversed(runs)}.values())
        log_prior = -math.log(len({word.key for word in words}))
        found = self.matcher.match(distinct, words, lambda *_: log_prior)
        times, repeats = Counter(run.text for run in runs), {}
        for run, (matches, evidence) in zip(distinct, found, strict=True):
            tally.add_site(evidence)
            pieces = {source[match.start : match.end] for match in matches}
            tally.occurrences.update(dict.fromkeys({run.text, *pieces}, times[run.text]))
            repeats.update(dict.fromkeys(matches, times[run.text]))
        Recorder(tally, source, target, words, text.script.separator).record(
            list(repeats), repeats.__getitem__
        )

"""Match the stretches of a text in the source script with the target words that stand beside it."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from gairai._decode.engine import Beam
from gairai._mine.comparable import Comparable, target_key
from gairai._mine.endings import Endings
from gairai._mine.lattice import Span, likely_spans, log_posteriors
from gairai._mine.running_text import Run, RunningText
from gairai._mine.scorer import Scorer
from gairai._mine.tally import log_sum, logit
from gairai._mine.target_words import Word
from gairai._mine.word_list import searchable
from gairai._model.labels import Scored

_SEARCH = Beam(24, 0, 12.0, 0.0, 8.0)
_ENTRIES = 4
_HOPELESS = -9.0  # log odds, by the search's own rough measure, that are not worth the scorer's time
_LEAST_POSTERIOR = 0.005
_REMEMBERED = 1 << 16

LogPrior = Callable[[int, int, str], float]
"""The log odds, before their sounds are compared, that the text from start to end stands for a key."""


class Match(NamedTuple):
    start: int
    end: int
    key: str
    posterior: float
    cover: float
    """The chance that this stretch is in some match, be it this one or one that overlaps it."""


class Matched(NamedTuple):
    matches: list[Match]
    evidence: float
    """That the run holds any match."""


class Matcher:
    """Overlapping stretches compete, so that リセット is not found inside プリセット beside "preset"."""

    def __init__(self, scorer: Scorer) -> None:
        self.scorer, self.text = scorer, RunningText(scorer.model)
        costs = partial(scorer.engine.costs, "borrowed.fst")
        self._spans = lru_cache(_REMEMBERED // 16)(partial(likely_spans, costs=costs))
        self._forms = lru_cache(_REMEMBERED)(self._forms_of)
        self._evidence = lru_cache(_REMEMBERED)(lambda word, key: scorer.weigh([Comparable(word, key)])[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return Matcher, (self.scorer,)

    def match(self, runs: Sequence[Run], words: Sequence[Word], log_prior: LogPrior) -> list[Matched]:
        """The matches of each run, with offsets into the runs' text."""
        inflected: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for word in words:
            for form, cost in self._forms(word.text):
                inflected[form][word.key] = cost
        spans = [self._spans(run.text) for run in runs]
        texts = {run.text[s.start : s.end]: s for run, each in zip(runs, spans, strict=True) for s in each}
        found = self.scorer.word_list(inflected).closest(list(texts), _ENTRIES, _SEARCH)
        closest = dict(zip(texts, found, strict=True))
        return [
            self._match_run(run, each, closest, inflected, log_prior)
            for run, each in zip(runs, spans, strict=True)
        ]

    @cached_property
    def _endings(self) -> Endings:
        return Endings.of_model(self.scorer.folder)

    def _forms_of(self, word: str) -> list[Scored]:
        """What a source could be transliterating where `word` is written, and the cost of assuming so."""
        return [*self._endings.bare_forms(target_key(word)), *((key, 0.0) for key in searchable(word))]

    def _match_run(
        self,
        run: Run,
        spans: Sequence[Span],
        closest: Mapping[str, Sequence[Scored]],
        inflected: Mapping[str, Mapping[str, float]],
        log_prior: LogPrior,
    ) -> Matched:
        odds: list[dict[str, float]] = []
        for span in spans:
            text, rivals = run.text[span.start : span.end], dict[str, float]()
            for form, rough in self.scorer.shortlist(text, span.cost, closest[text], inflected):
                for key, cost in inflected[form].items():
                    prior = log_prior(run.start + span.start, run.start + span.end, key) - cost
                    if rough + prior + span.log_posterior > _HOPELESS:
                        weighed = prior + self._evidence(text, form.lower())
                        rivals[key] = max(rivals.get(key, -math.inf), weighed)
            odds.append(rivals)
        return _posteriors(run, spans, odds) if any(odds) else Matched([], -math.inf)


def _posteriors(run: Run, spans: Sequence[Span], odds: Sequence[Mapping[str, float]]) -> Matched:
    size = len(run.text)
    gains = [log_sum([0.0, *each.values()]) for each in odds]
    posteriors, total = log_posteriors(size, spans, gains)
    found = [
        (span, key, math.exp(posterior + log_odds - gain))
        for span, each, gain, posterior in zip(spans, odds, gains, posteriors, strict=True)
        for key, log_odds in each.items()
    ]
    cover = [0.0] * size
    for span, _, posterior in found:
        for place in range(span.start, span.end):
            cover[place] += posterior
    matches = [
        Match(run.start + start, run.start + end, key, posterior, max(cover[start:end]))
        for (start, end, *_), key, posterior in found
        if posterior > _LEAST_POSTERIOR
    ]
    _, unmatched = log_posteriors(size, spans, [0.0] * len(spans))
    return Matched(matches, logit(-math.expm1(unmatched - total)))

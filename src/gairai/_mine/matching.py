"""Match the stretches of a text in the source script with the target words that stand beside it."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from gairai._decode.alternatives import total_cost
from gairai._decode.engine import Beam
from gairai._mine.comparable import Comparable, target_key
from gairai._mine.lattice import (
    IN_PROSE,
    IN_TERM,
    Prices,
    Span,
    decoded_spans,
    is_all_borrowed,
    likely_spans,
    log_posteriors,
)
from gairai._mine.running_text import Run, RunningText
from gairai._mine.scorer import Scorer
from gairai._mine.tally import log_sum, logit
from gairai._mine.target_list import searchable
from gairai._mine.target_words import Word
from gairai._mine.vocabulary import Vocabulary, vocabulary_of
from gairai._model.labels import Scored
from gairai._model.parts import Part

_SEARCH = Beam(24, 0, 12.0, 0.0, 8.0)
_ENTRIES = 4
_HOPELESS = -9.0  # log odds, by the search's own rough measure, that are not worth the scorer's time
_FAINT = -5.0  # and the log odds, by the scorer's, that are not worth decoding the rest of a run for
_CLEARLY_BETTER, _SPARE = 2.0, 2  # in nats, and in characters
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
        costs = partial(scorer.engine.costs, Part.BORROWED)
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
        found = self.scorer.target_list(inflected).closest(list(texts), _ENTRIES, _SEARCH)
        closest = dict(zip(texts, found, strict=True))
        return [
            self._match_run(run, each, closest, inflected, log_prior)
            for run, each in zip(runs, spans, strict=True)
        ]

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return vocabulary_of(self.scorer.folder)

    def _forms_of(self, word: str) -> list[Scored]:
        """What a source could be transliterating where `word` is written, and the cost of assuming so."""
        (endings, function_words), key = self._vocabulary, target_key(word)
        forms = [*endings.bare_forms(key), *((each, 0.0) for each in searchable(word))]
        return [
            (form, cost + max(function_words.get(each, 0.0) for each in (key, form))) for form, cost in forms
        ]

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
        if not any(odds):
            return Matched([], -math.inf)
        odds = _without_overlong(spans, odds)
        if not is_all_borrowed(len(run.text), spans):
            return _posteriors(run, spans, odds, IN_PROSE)
        matched = {
            span[:2]: each for span, each in zip(spans, odds, strict=True) if log_sum(each.values()) > _FAINT
        }
        words = decoded_spans(run.text, matched, self._decoding_costs)
        return _posteriors(run, words, [matched.get(span[:2], {}) for span in words], IN_TERM)

    def _decoding_costs(self, texts: Sequence[str]) -> list[float]:
        sources = self.scorer.measurer.sources(texts)
        return [total_cost(sources[text].guesses) if sources[text].guesses else math.inf for text in texts]


def _without_overlong(spans: Sequence[Span], odds: Sequence[dict[str, float]]) -> list[dict[str, float]]:
    """ズームアウト is no match for "zoom", since a part of it is a better one and the rest adds nothing."""
    matched = [(span, each) for span, each in zip(spans, odds, strict=True) if each]

    def is_overlong(span: Span, key: str, log_odds: float) -> bool:
        return any(
            each.get(key, -math.inf) > log_odds + _CLEARLY_BETTER
            for (start, end, *_), each in matched
            if span.start <= start and end <= span.end and end - start <= span.end - span.start - _SPARE
        )

    return [
        {key: log_odds for key, log_odds in each.items() if not is_overlong(span, key, log_odds)}
        for span, each in zip(spans, odds, strict=True)
    ]


def _posteriors(
    run: Run, spans: Sequence[Span], odds: Sequence[Mapping[str, float]], prices: Prices
) -> Matched:
    size = len(run.text)
    gains = [log_sum([0.0, *each.values()]) for each in odds]
    posteriors, total = log_posteriors(size, spans, gains, prices)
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
    _, unmatched = log_posteriors(size, spans, [0.0] * len(spans), prices)
    return Matched(matches, logit(-math.expm1(unmatched - total)))

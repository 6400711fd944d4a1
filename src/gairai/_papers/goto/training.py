"""Methods A to E of Goto et al. (2004), which add English context to the choice of each unit by steps."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate

from gairai._model.labels import Rule
from gairai._papers.channel import channel_files, one_state_acceptor
from gairai._papers.engine import CHUNKING, TARGETS, TRANSLATION
from gairai._papers.goto.context import (
    ANY_CONDITION,
    chunking_events,
    chunking_features,
    translation_context,
    translation_features,
    unit_cuts,
)
from gairai._papers.goto.letters import letter_acceptor, letter_model
from gairai._papers.goto.maxent import Maxent
from gairai._papers.goto.maxent_training import Event, Events, counted, fit_maxent, relative_frequencies
from gairai._papers.goto.units import well_aligned
from gairai._train.alignment import AlignedWord
from gairai._train.budget import Files

_TRANSLATION_VARIANCE = 1.0
_CHUNKING_VARIANCE = 1.0


class GotoModels:
    """The parts of the five methods, each fitted when a method first needs it.

    `aligned` holds weighted words cut into units, and `listed` more words for the letter model.
    """

    def __init__(self, aligned: Mapping[AlignedWord, float], listed: Iterable[str] = ()) -> None:
        self._aligned = well_aligned(aligned)
        self._words = Counter(set(map(_english, aligned))) + Counter(listed)

    def files(self, method: str) -> Files:
        if method == "goto-a":
            return self._without_context()
        files = channel_files(dict(_rule_costs(self._plain_translation))) | {TARGETS: self._letters}
        if method != "goto-b":
            translation = self._plain_translation if method == "goto-c" else self._translation
            files[TRANSLATION] = translation.to_bytes()
        if method in ("goto-c", "goto-e"):
            files[CHUNKING] = self._chunking.to_bytes()
        return files

    def _without_context(self) -> Files:
        """P(English unit | katakana unit), and no letter model."""
        spellings = relative_frequencies(
            counted((Event(each.outcome, (), each.condition), n) for each, n in self._units.items())
        )
        costs = {rule[::-1]: cost for rule, cost in _rule_costs(spellings)}
        letters = {ord(letter): 0.0 for _, english in costs for letter in english}
        return channel_files(costs) | {TARGETS: one_state_acceptor(letters)}

    @cached_property
    def _letters(self) -> bytes:
        return letter_acceptor(letter_model(self._words))

    @cached_property
    def _units(self) -> Events:
        return counted((event, n) for word, n in self._aligned.items() for event in _unit_events(word))

    @cached_property
    def _plain_translation(self) -> Maxent:
        return relative_frequencies(self._units)

    @cached_property
    def _translation(self) -> Maxent:
        return fit_maxent(self._units, translation_features, _TRANSLATION_VARIANCE)

    @cached_property
    def _chunking(self) -> Maxent:
        events = counted((event, n) for word, n in self._aligned.items() for event in _cut_events(word))
        return fit_maxent(events, chunking_features, _CHUNKING_VARIANCE)


def _english(word: Sequence[Rule]) -> str:
    return "".join(english for _, english in word)


def _unit_events(word: AlignedWord) -> Iterator[Event]:
    text = _english(word)
    for (source, english), end in zip(word, accumulate(len(english) for _, english in word), strict=True):
        yield Event(english, translation_context(text, end - len(english), end), source)


def _cut_events(word: AlignedWord) -> Iterator[Event]:
    cuts = "".join(unit_cuts(len(english)) for _, english in word)
    for letters, past, cut in chunking_events(_english(word), cuts):
        yield Event(ANY_CONDITION, (letters, past), cut)


def _rule_costs(model: Maxent) -> Iterator[tuple[Rule, float]]:
    """Each (outcome, condition) of a model without features, and its cost."""
    for condition, classifier in model.classifiers.items():
        for outcome, cost in classifier.costs(()).items():
            yield (outcome, condition), cost

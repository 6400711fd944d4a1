"""What a model can say about a pair: the measurements that the default scorer weighs."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from typing import NamedTuple

from gairai._decode.alternatives import total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.confidence import confidences, spelling_evidence
from gairai._decode.engine import LAST_RESORT, Beam
from gairai._mine.comparable import Comparable, solid, target_key, unaccented
from gairai._mine.tally import logit
from gairai._model.labels import SPACE, Scored
from gairai._model.parts import Part

_GUESSES = 10
_LONGEST_ACRONYM = 5
_MOST_ACRONYMS = 3  # the words of one target that are tried as letter names
_DEAREST_LETTER = 12.0  # stands in where an n-gram lacks a letter
_USUAL_LETTER = 1.3  # what a letter of a reading costs when no target is given
_CLEAR_MATCH = 3.0  # the likeness above which a word of a phrase raises no suspicion
_CUTS = range(2, 12)  # the letters that are taken off an end; one alone may be silent
_UNLIKE = -5.0  # the likeness below which a pair is not worth cutting
_LEAST_TRUST, _MOST_CONFIDENCE = -4.0, 0.995
_REMEMBERED_SOURCES = 100_000


class Measures(NamedTuple):
    """All but the counts are in nats. "The guess" is the best open-vocabulary answer for the source."""

    bias: float
    likeness: float
    """How much likelier the source is given the target than it is alone."""
    log_likeness: float
    log_doubt: float
    """The doubt is -log P(target | source), among the open-vocabulary answers."""
    trust: float
    """The log odds that decoding gives the target, from a floor. Each model has calibrated its own."""
    lag: float
    """How much better the guess accounts for the source than the target does."""
    worst_rule: float
    """The dearest rule that the target needs."""
    worst_word: float
    """How far the least alike word of a phrase falls short of a clear match."""
    worst_end: float
    """How much more the pair's first or last rules cost than their letters would apart."""
    spare_source: float
    """How much better the target accounts for the source when one end of that is left out."""
    spare_target: float
    """The same for an end of the target."""
    sounds: float
    """What the target saves by how it is pronounced."""
    strain: float
    """The cost of all the answers, per letter. It is high for a word that was never borrowed."""
    log_length: float
    more_words: float
    """The words that the target has beyond those of the guess."""
    more_letters: float
    fewer_letters: float


class _Fit(NamedTuple):
    """How one spelling accounts for one reading of a source."""

    reading: str
    spelling: str
    joint: float
    guide: float
    cost: float
    """On the scale of the decoder's answers."""
    sounds: float
    worst_rule: float
    worst_end: float
    word_costs: list[float]


class Source(NamedTuple):
    readings: list[Scored]
    guesses: list[Scored]
    best: _Fit | None
    confidence: float
    """That one of the guesses is right."""


class Measurer:
    """Measures pairs with a model's generating parts. The dictionary of attested pairs has no say here."""

    def __init__(self, cascade: Cascade, beam: Beam) -> None:
        self._cascade, self._engine, self._beam = cascade, cascade.native, beam
        self._edits_scale = cascade.scales["edits"] / cascade.passes
        self._sources: dict[str, Source] = {}

    def sources(self, words: Sequence[str]) -> dict[str, Source]:
        """The readings and the open-vocabulary answers of each word in the script."""
        remembered = self._sources
        new = [word for word in dict.fromkeys(words) if word not in remembered]
        generate = self._cascade.generate
        for word, guesses in zip(new, generate(new, _GUESSES, self._beam), strict=True):
            guesses = guesses or generate([word], _GUESSES, LAST_RESORT)[0]
            readings = self._cascade.script.readings(word)
            best = self._best_fit(readings, [guesses[0][0]]) if guesses else None
            remembered[word] = Source(readings, guesses, best, self._confidence(word, guesses))
        if len(remembered) > _REMEMBERED_SOURCES:
            self._sources = {}
        return {word: remembered[word] for word in words}

    def measure(self, pairs: Sequence[Comparable]) -> list[Measures | None]:
        """None for a pair that no rules connect."""
        sources = self.sources([pair.word for pair in pairs])
        return [self._measure(sources[word], key) for word, key in pairs]

    def _confidence(self, word: str, guesses: Sequence[Scored]) -> float:
        rows = [spelling_evidence(self._cascade, word, guesses)]
        return min(confidences(rows, self._cascade.confidence)[0], _MOST_CONFIDENCE)

    def _measure(self, source: Source, key: str) -> Measures | None:
        readings, guesses, best, confidence = source
        if not best or not (fit := self._best_fit(readings, list(_spellings(key)))):
            return None
        guess, letters = target_key(guesses[0][0]), solid(key)
        # A target that differs from an answer only in its spaces is that answer.
        cost = min([fit.cost, *(cost for text, cost in guesses if solid(text.lower()) == letters)])
        total = total_cost(guesses)
        doubt, length = max(cost - total, 0.0), len(readings[0][0])
        likeness = fit.guide - fit.joint + min(best.joint, fit.joint)
        surplus = len(letters) - len(solid(guess))
        return Measures(
            bias=1.0,
            likeness=likeness,
            log_likeness=math.asinh(likeness / 4),
            log_doubt=math.log1p(doubt),
            trust=max(logit(confidence * math.exp(-doubt)) - _LEAST_TRUST, 0.0),
            lag=max(fit.joint - fit.guide - best.joint + best.guide, 0.0),
            worst_rule=fit.worst_rule,
            worst_word=max(fit.word_costs) if len(fit.word_costs) > 1 else 0.0,
            worst_end=fit.worst_end,
            spare_source=self._spare_source(fit) if likeness > _UNLIKE else 0.0,
            spare_target=self._spare_target(fit) if likeness > _UNLIKE else 0.0,
            sounds=fit.sounds,
            strain=total / length,
            log_length=math.log(length),
            more_words=max(key.count(SPACE) - guess.count(SPACE), 0),
            more_letters=max(surplus, 0) / math.sqrt(length),
            fewer_letters=max(-surplus, 0) / math.sqrt(length),
        )

    def _best_fit(self, readings: Sequence[Scored], spellings: Sequence[str]) -> _Fit | None:
        choices = list(product(readings, spellings))
        costs = self._engine.edits.costs([(reading, spelling) for (reading, _), spelling in choices])
        cost, (reading, _), spelling = min(
            (cost + self._edits_scale * each[0][1], *each) for cost, each in zip(costs, choices, strict=True)
        )
        return self._fit(reading, spelling, cost) if cost < math.inf else None

    def _fit(self, reading: str, spelling: str, edits: float) -> _Fit:
        engine, words = self._engine, spelling.split(SPACE)
        steps = engine.edits.steps(reading, spelling)
        parts = list(self._parts(steps))
        guides = self._guide_costs(spelling)
        channels = [
            engine.channel_cost(read, word, cost) for (read, cost), word in zip(parts, words, strict=True)
        ]
        return _Fit(
            reading=reading,
            spelling=spelling,
            joint=edits / self._edits_scale,
            guide=sum(guides),
            cost=sum(each.total for each in channels) + sum(map(_finite, engine.lexicon_costs(words), words)),
            sounds=sum(each.saving for each in channels),
            worst_rule=max(cost for _, cost in steps) / self._edits_scale,
            worst_end=self._worst_end(steps, sum(guides) / (len(spelling) + 1)),
            word_costs=[
                max(cost / self._edits_scale - guide - _USUAL_LETTER * len(read) + _CLEAR_MATCH, 0.0)
                for (read, cost), guide in zip(parts, guides, strict=True)
            ],
        )

    def _guide_costs(self, spelling: str) -> list[float]:
        words = spelling.lower().split(SPACE)
        return list(map(_finite, self._engine.costs(Part.GUIDE, words), words))

    def _worst_end(self, steps: Sequence[tuple[int, float]], target_letter: float) -> float:
        """Likeness is a sum, so a long match could otherwise pay for a whole word that has none."""
        rules, excess = self._cascade.rules(), []
        for label, cost in steps:
            read, written = rules[label - 1] if label else ("", SPACE)
            excess.append(cost / self._edits_scale - _USUAL_LETTER * len(read) - target_letter * len(written))
        return max(0.0, *accumulate(excess), *accumulate(reversed(excess)))

    def _spare_source(self, fit: _Fit) -> float:
        cuts = _cut(fit.reading)
        costs = self._engine.edits.costs([(reading, fit.spelling) for reading in cuts])
        rivals = (
            cost / self._edits_scale + _USUAL_LETTER * (len(fit.reading) - len(reading))
            for reading, cost in zip(cuts, costs, strict=True)
        )
        return fit.joint - min([fit.joint, *rivals])

    def _spare_target(self, fit: _Fit) -> float:
        cuts, channel = _cut(fit.spelling), fit.joint - fit.guide
        costs = self._engine.edits.costs([(fit.reading, spelling) for spelling in cuts])
        rivals = (
            cost / self._edits_scale - sum(self._guide_costs(spelling))
            for spelling, cost in zip(cuts, costs, strict=True)
            if cost < math.inf
        )
        return channel - min([channel, *rivals])

    def _parts(self, steps: Sequence[tuple[int, float]]) -> Iterator[tuple[str, float]]:
        """The stretch of the reading that each word accounts for, and its cost."""
        read, paid = "", 0.0
        for label, cost in steps:
            paid += cost
            if label:
                read += self._cascade.rules()[label - 1][0]
            else:
                yield read, paid
                read, paid = "", 0.0


def _spellings(key: str) -> Iterator[str]:
    """The forms in which Edits may know a key. It writes the names of letters as capitals."""
    yield from dict.fromkeys([key, unaccented(key), unaccented(key).replace("'", "")])
    words = unaccented(key).split(SPACE)
    short = [index for index, word in enumerate(words) if len(word) <= _LONGEST_ACRONYM]
    for index in sorted(short, key=lambda index: len(words[index]))[:_MOST_ACRONYMS]:
        yield SPACE.join([*words[:index], words[index].upper(), *words[index + 1 :]])
    if len(words) > 1 and len(short) == len(words):
        yield SPACE.join(words).upper()


def _cut(text: str) -> list[str]:
    """The text without each of its short beginnings and endings."""
    return [rest for size in _CUTS for each in (text[size:], text[:-size]) if (rest := each.strip())]


def _finite(cost: float, word: str) -> float:
    return min(cost, _DEAREST_LETTER * (len(word) + 1))

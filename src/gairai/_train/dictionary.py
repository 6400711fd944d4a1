"""The dictionary of attested pairs, with costs on the scale of the generated answers.

A pair of weight w gets w / NOVELTY times the probability of everything that is generated for its source.
So the answers are those of a Dirichlet process whose base distribution is the rest of the cascade.
A guess gets its odds times that probability instead, so its share is about its confidence.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from gairai._decode.alternatives import total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.confidence import guess_key
from gairai._decode.engine import ONE_BEST, RIVALS
from gairai._model import marks
from gairai._model.labels import SPACE, Scored, fold
from gairai._parallel import in_shards
from gairai._text.pairs import Pair
from gairai._train.clippings import clipping_weights
from gairai._train.corpus import Example
from gairai._train.guesses import MOST_CONFIDENCE, Guess

Entry = tuple[str, str, float]  # key, value, cost

NOVELTY = 0.05
_GROUPS = "common", "word", "name"
ENTRY_FEATURES = (
    "dictionary.weight",
    *(f"dictionary.{g}.{name}" for g in _GROUPS for name in ("share", "lag")),
)
"""What tuning may add to that cost: by the log weight of the source's heaviest target, by this one's share of
that weight, and by how far generation has it behind. The last two have weights for each group of targets."""

_MOST_LAG = 7.0
_LEAST_SHARE = 0.002  # below it, an entry costs more than generating its target would

_RARE_WEIGHT, _COMMON_WEIGHT = 1.0, 4.0  # of a source's heaviest target
# How well generation alone serves a source whose usual target it gives, but for ...
_SERVED_BUT_FOR_CAPITALS, _SERVED_BUT_FOR_NAMES, _SERVED_BUT_IN_COMPOUNDS = 0.7, 0.8, 0.6
_COST_STEP = 1 / 8  # coarse costs let the table's states merge
_WITHOUT_MARKS = str.maketrans("", "", "\0" + "".join(marks.NAMES))


def generated(cascade: Cascade, words: Iterable[str], jobs: int | None) -> dict[str, list[Scored]]:
    """What Edits and the lexicons make of each of those words that are in the script."""
    words = sorted(filter(cascade.script.words.fullmatch, words))
    return dict(
        zip(words, in_shards(lambda some: cascade.generate(some, RIVALS, ONE_BEST), words, jobs), strict=True)
    )


class Attested(NamedTuple):
    """A target with its mark, its cost before tuning, and the value of each of ENTRY_FEATURES."""

    key: str
    value: str
    cost: float
    features: tuple[float, ...]

    def entry(self, weights: Mapping[str, float]) -> Entry:
        cost = self.cost + sum(
            [weights.get(n, 0.0) * x for n, x in zip(ENTRY_FEATURES, self.features, strict=False)]
        )
        return self.key, self.value, round(cost / _COST_STEP) * _COST_STEP


def attested_targets(
    examples: Sequence[Example], cascade: Cascade, jobs: int | None, added: Container[str] = ()
) -> list[list[Attested]]:
    """Those of each source, starting with those `added` to a base, and those that generation serves worst."""
    targets = _grouped([(each.key, _surface(each), each.pair.weight) for each in examples if _is_sure(each)])
    guessed = _guessed([each for each in examples if each.key and not _is_sure(each)], targets)
    untuned = guessed.keys() - targets.keys()
    targets |= {key: targets.get(key, {}) | weights for key, weights in guessed.items()}
    found = generated(cascade, targets, jobs)

    ranked = []
    for key, weights in targets.items():
        spellings = found.get(key, [])
        served = 0.0 if key in added else _served(weights, spellings, cascade)
        entries = _attested(key, weights, spellings, key in added)
        if key in untuned:
            entries = [each._replace(features=()) for each in entries]
        ranked.append(((1 - served) * min(sum(weights.values()), 2), entries))
    return [entries for _, entries in sorted(ranked, key=lambda item: -item[0])]


def _is_sure(example: Example) -> bool:
    return bool(example.key) and not isinstance(example.pair, Guess)


def _guessed(
    guesses: Sequence[Example], sure: Mapping[str, Mapping[str, float]]
) -> dict[str, dict[str, float]]:
    """The weight of each guess. Beside a `sure` target it is no likelier than a generated answer."""
    forms = {guess_key(each.key, each.target): each for each in sorted(guesses, key=lambda e: e.pair.weight)}
    rows = []
    for form, each in forms.items():
        confidence, rivals = min(each.pair.weight, MOST_CONFIDENCE), sure.get(each.key, {})
        if not rivals:
            rows.append((each.key, _surface(each), min(NOVELTY * confidence / (1 - confidence), confidence)))
        elif all(guess_key(each.key, rival) != form for rival in rivals):
            rows.append((each.key, _surface(each), NOVELTY * confidence * min(1, *rivals.values())))
    return _grouped(rows)


def _attested(
    key: str, weights: Mapping[str, float], spellings: Sequence[Scored], is_added: bool
) -> list[Attested]:
    offset, heaviest = total_cost(spellings) if spellings else 0.0, max(weights.values())
    lags = {fold(text): cost - offset for text, cost in reversed(spellings)}
    attested = []
    for target, weight in weights.items():
        lag, mark = (
            min(lags.get(fold(target), math.inf), _MOST_LAG),
            _mark(heaviest, is_added, fold(target) in lags),
        )
        group = "common" if heaviest >= _COMMON_WEIGHT else "name" if target[:1].isupper() else "word"
        grouped = (
            value * (each == group) for each in _GROUPS for value in (math.log(weight / heaviest), lag)
        )
        features = math.log(heaviest), *grouped
        if weight > _LEAST_SHARE * heaviest or is_added:
            attested.append(Attested(key, target + mark, _cost(weight, offset), () if is_added else features))
    return attested


def clipping_entries(
    clippings: Sequence[Pair], pairs: Sequence[Pair], cascade: Cascade, jobs: int | None
) -> list[Entry]:
    table = clipping_weights(clippings, pairs, cascade.script)
    offsets = {key: total_cost(found) for key, found in generated(cascade, table, jobs).items() if found}
    return [
        (key, value, _cost(weight, offsets.get(key, 0.0)))
        for key, weights in table.items()
        for value, weight in weights.items()
    ]


def _mark(heaviest: float, is_added: bool, is_generated: bool) -> str:
    """It goes by the source's heaviest target, so that weight alone decides between a source's targets."""
    if heaviest < _RARE_WEIGHT:
        return marks.RARE
    if is_added:
        return marks.ADDED
    return marks.LOOSE if not is_generated else marks.COMMON if heaviest >= _COMMON_WEIGHT else ""


def _served(weights: Mapping[str, float], spellings: Sequence[Scored], cascade: Cascade) -> float:
    usual = max(weights, key=weights.__getitem__)
    if not spellings or fold(spellings[0][0]) != fold(usual):
        return 0.0
    served = math.exp(total_cost(spellings) - spellings[0][1])
    if cascade.usual_form(spellings[0][0]) != usual:
        served *= _SERVED_BUT_FOR_CAPITALS
    if any(target.istitle() and target != usual for target in weights):
        served *= _SERVED_BUT_FOR_NAMES
    return served if SPACE in usual else served * _SERVED_BUT_IN_COMPOUNDS


def _surface(example: Example) -> str:
    return SPACE.join(example.pair.target.translate(_WITHOUT_MARKS).split())


def _grouped(rows: Sequence[Entry]) -> dict[str, dict[str, float]]:
    """The weight of each value under each key."""
    groups: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for key, value, weight in rows:
        if key.isprintable():
            groups[key][value] = groups[key].get(value, 0.0) + weight
    return groups


def _cost(weight: float, offset: float) -> float:
    return round((offset - math.log(weight / NOVELTY)) / _COST_STEP) * _COST_STEP

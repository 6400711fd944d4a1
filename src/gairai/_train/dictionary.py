"""The dictionary of attested pairs, with costs on the scale of the generated answers.

A pair of weight w gets w / NOVELTY times the probability of everything that is generated for its source.
So the answers are those of a Dirichlet process whose base distribution is the rest of the cascade.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from gairai._decode.forward import Forward
from gairai._decode.options import total_cost
from gairai._decode.script import Script
from gairai._model.labels import SPACE, Scored, fold
from gairai._train.calibration import generated
from gairai._train.corpus import Example

Entry = tuple[str, str, float]  # key, value, cost

NOVELTY = 0.05
Inherited = Callable[[str], list[Scored] | None]
"""A base model's entries for a source: none if it pruned them, and None if they are not to be reused."""

_SERVED_BUT_FOR_CAPITALS, _SERVED_BUT_FOR_NAMES = 0.7, 0.8
_COST_STEP = 1 / 8  # coarse costs let the table's states merge


def dictionary_entries(
    examples: Sequence[Example], forward: Forward, jobs: int | None, inherited: Inherited | None = None
) -> list[list[Entry]]:
    """The entries of each source, starting with the sources that generation serves worst."""
    targets = _grouped([(each.key, _surface(each), each.pair.weight) for each in examples if each.key])
    reused = {key: values for key in targets if inherited and (values := inherited(key)) is not None}
    targets = {key: weights for key, weights in targets.items() if key not in reused}
    found = generated(forward, list(filter(forward.script.words.fullmatch, targets)), jobs)

    ranked = []
    for key, weights in targets.items():
        spellings = found.get(key, [])
        offset = total_cost(spellings) if spellings else 0.0
        usual = max(weights, key=weights.__getitem__)
        served = 0.0
        if spellings and fold(spellings[0][0]) == fold(usual):
            # Right but for its capitals or hyphens is most of the way there.
            served = math.exp(offset - spellings[0][1]) * (
                1 if forward.capitalize(spellings[0][0]) == usual else _SERVED_BUT_FOR_CAPITALS
            )
        entries = [(key, target, _cost(weight, offset)) for target, weight in weights.items()]
        if any(target.istitle() and target != usual for target in weights):
            served *= _SERVED_BUT_FOR_NAMES
        ranked.append(((1 - served) * min(sum(weights.values()), 2), entries))
    fresh = [entries for _, entries in sorted(ranked, key=lambda item: -item[0])]
    return fresh + [[(key, *value) for value in values] for key, values in reused.items() if values]


def reverse_entries(examples: Sequence[Example], script: Script) -> list[list[Entry]]:
    """The entries of each target, single and well-attested words first. Decoding adds the offset."""
    rows = [
        (each.target, script.normalize(each.pair.source), each.pair.weight) for each in examples if each.key
    ]
    sources = _grouped(rows)
    ranked = sorted(
        sources, key=lambda target: (target.count(SPACE), -sum(sources[target].values()), len(target))
    )
    return [[(key, source, _cost(weight, 0)) for source, weight in sources[key].items()] for key in ranked]


def _surface(example: Example) -> str:
    return SPACE.join(example.pair.target.replace("\0", "").split())


def _grouped(rows: Sequence[Entry]) -> dict[str, dict[str, float]]:
    """The weight of each value under each key."""
    groups: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for key, value, weight in rows:
        if key.isprintable():
            groups[key][value] = groups[key].get(value, 0.0) + weight
    return groups


def _cost(weight: float, offset: float) -> float:
    return round((offset - math.log(weight / NOVELTY)) / _COST_STEP) * _COST_STEP

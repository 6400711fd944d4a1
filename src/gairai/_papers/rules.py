"""Context-free rules, which all four papers use: count them, cost them, and hand them to the kernel."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

from gairai import _kernel
from gairai._model.labels import Rule
from gairai._papers.channel import one_state_acceptor


def by_unit(units: Sequence[str], alignment: Iterable[Rule]) -> list[Rule]:
    """Each unit with all that is written by the rules that start in it."""
    starts, written = [0, *accumulate(map(len, units[:-1]))], [""] * len(units)
    unit = read = 0
    for source, target in alignment:
        unit = bisect_right(starts, read) - 1 if source else unit
        written[unit] += target
        read += len(source)
    return list(zip(units, written, strict=True))


def conditional_costs(counts: Counter[Rule], given: int) -> dict[Rule, float]:
    """-log of each rule's share among those with the same source (`given` 0) or target (1)."""
    totals: Counter[str] = Counter()
    for rule, count in counts.items():
        totals[rule[given]] += count
    return {rule: math.log(totals[rule[given]] / count) for rule, count in counts.items()}


def context_free(costs: Mapping[Rule, float]) -> _kernel.PairModel:
    """A pair model of one state, in which a rule costs the same wherever it is used."""
    rules = sorted(rule for rule in costs if any(rule))
    file = one_state_acceptor({label: costs[rule] for label, rule in enumerate(rules, 1)})
    return _kernel.PairModel(_kernel.Acceptor(file), rules)


def log_probability(rules: _kernel.PairModel, readings: Sequence[str], target: str) -> float:
    """Of the best way in which `rules` turn any of the readings into `target`."""
    return -min(rules.costs([(reading, target) for reading in readings]), default=math.inf)

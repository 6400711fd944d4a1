"""Bring pairs into the form that is modelled, and align them."""

import zlib
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gairai._decode.script import Script
from gairai._limits import ITEM_CHARACTERS
from gairai._model.labels import SPACE, Rule, Scored, fold
from gairai._text.pairs import Pair
from gairai._train.alignment import AlignedWord, RuleEstimator, Shapes
from gairai._train.guesses import Guess

_FEWEST_MISMATCHED, _MOST_MISMATCHED = 50, 2000
_LUCKY_SHARE = 0.1


@dataclass(slots=True)
class Example:
    """A distinct pair. `key` is its source in the dictionary's form, and `target` is folded."""

    pair: Pair
    key: str
    target: str
    readings: list[Scored]
    fault: str = ""
    words: list[AlignedWord] = field(default_factory=list)
    log_odds: float = -np.inf

    @property
    def weight(self) -> float:
        return rule_weight(self.pair.weight)

    @property
    def characters(self) -> str:
        """Those that the model's labels may need for it."""
        text = self.key + self.pair.target + self.target + self.target.upper()
        return text.replace("\0", "").encode(errors="ignore").decode()


def rule_weight(weight: float) -> float:
    """A pair's weight for the edit rules: a repeat says little more about how words are spelled."""
    return min(weight, 1.0)


def prepare(pairs: Iterable[Pair], script: Script) -> list[Example]:
    """One example for each distinct pair, in an order that does not depend on theirs."""
    weights: dict[tuple[str, str], float] = {}
    guesses: dict[tuple[str, str], Pair] = {}
    for pair in sorted(pairs):
        texts = pair[:2]
        weights.setdefault(texts, 0)
        if isinstance(pair, Guess):
            guesses[texts] = pair  # the heaviest comes last
        else:
            weights[texts] += pair.weight
    distinct = (
        Pair(*k, weight) if weight or k not in guesses else guesses[k] for k, weight in weights.items()
    )
    return [_example(pair, script) for pair in distinct]


def restricted(examples: Sequence[Example], pairs: Iterable[Pair], script: Script) -> list[Example]:
    """The examples of `pairs`, with their alignments from `examples`, as far as those have them."""
    aligned = {(each.key, each.target): each for each in examples}
    return [
        replace(aligned[each.key, each.target], pair=each.pair)
        for each in prepare(pairs, script)
        if (each.key, each.target) in aligned
    ]


def _example(pair: Pair, script: Script) -> Example:
    if max(len(pair.source), len(pair.target)) > ITEM_CHARACTERS:
        return Example(pair, "", "", [], f"a side has over {ITEM_CHARACTERS} characters")
    key, target = script.key(script.normalize(pair.source)), fold(pair.target)
    if not target or not pair.weight:
        return Example(pair, "", "", [], "the weight is 0" if target else "the target is empty")
    if not script.words.fullmatch(key) or not (readings := script.readings(key)):
        return Example(pair, key, target, [], "the source has characters outside the script")
    return Example(pair, key, target, readings)


def align(
    examples: Sequence[Example],
    seeds: Mapping[Rule, float],
    jobs: int | None,
    report: Callable[[str], None],
    earlier_uses: float = 0,
) -> dict[Rule, float]:
    """Give each example its words or its fault, and return the rules' probabilities."""
    usable = [example for example in examples if not example.fault]
    usual = [(example.readings[0][0], example.target) for example in usable]
    weights = [example.weight for example in usable]
    estimator = RuleEstimator(usual, weights, seeds, Shapes(), jobs, earlier_uses)
    for number, _ in enumerate(estimator.rounds(), 1):
        report(f"aligning {len(usable):,} pair{'s' * (len(usable) != 1)}, round {number}")

    odds = iter(estimator.log_odds([(text, each.target) for each in usable for text, _ in each.readings]))
    chosen = []
    for example in usable:
        example.log_odds, reading = max((next(odds) - cost, text) for text, cost in example.readings)
        chosen.append((reading, example.target))
    luck = _luck(estimator, usual)
    for example, (reading, _), words in zip(usable, chosen, estimator.align(chosen), strict=True):
        if not words:
            example.fault = "no rules lead from the source to the target"
        elif example.log_odds < luck * len(reading):
            example.fault = "the two are no more alike than by chance"
        else:
            example.words = words
    return estimator.probabilities


def _luck(estimator: RuleEstimator, pairs: Sequence[Rule]) -> float:
    """The log odds for each symbol that a tenth of mismatched pairs reach, or else 0.

    From a file with one column out of order, EM learns rules that fit any source to any target.
    """
    sample = pairs[:: len(pairs) // _MOST_MISMATCHED + 1]
    if len(sample) < _FEWEST_MISMATCHED:
        return 0.0
    mismatched = [(source, sample[at - len(sample) // 2][1]) for at, (source, _) in enumerate(sample)]
    odds = estimator.log_odds(mismatched) / [max(len(source), 1) for source, _ in sample]
    return float(np.quantile(np.maximum(odds, 0), 1 - _LUCKY_SHARE))


def _lot(group: Sequence[Example]) -> float:
    """A fixed, random-looking rank, in which pairs of little weight seldom come early."""
    return zlib.crc32(group[0].key.encode()) / max(example.weight for example in group)


def split(
    examples: Sequence[Example], share: float, most: int, first: Container[str] = ()
) -> tuple[list[Example], list[Example]]:
    """The examples to learn from, and those set aside, beginning with the `first` keys.

    Pairs that share a side stay together.
    """
    from scipy.sparse import coo_array  # slow to import, and an update does without it
    from scipy.sparse.csgraph import connected_components

    nodes: dict[tuple[bool, str], int] = {}
    sources = [nodes.setdefault((True, each.key), len(nodes)) for each in examples]
    targets = [nodes.setdefault((False, each.target.replace(SPACE, "")), len(nodes)) for each in examples]
    graph = coo_array((np.ones(len(examples)), (sources, targets)), shape=(len(nodes), len(nodes)))
    group = connected_components(graph, directed=False)[1][sources].tolist()

    members: dict[int, list[Example]] = {}
    for number, example in zip(group, examples, strict=True):
        members.setdefault(number, []).append(example)
    room = min(int(share * len(examples)), most)
    kept: list[Example] = []
    aside: list[Example] = []
    for each in sorted(
        members.values(), key=lambda each: (all(one.key not in first for one in each), _lot(each))
    ):
        (aside if len(aside) + len(each) <= room and len(each) <= max(room // 50, 4) else kept).extend(each)
    return kept, aside

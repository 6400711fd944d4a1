"""The pairs that a harvest takes on trust, and those among them that it holds out to check itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from gairai._decode.script import Script
from gairai._harvest.verdicts import Verdicts, key_of
from gairai._limits import ITEM_CHARACTERS
from gairai._mine.comparable import solid, target_key
from gairai._model.labels import fold
from gairai._text.pairs import Pair
from gairai._train.corpus import Example, split
from gairai._train.guesses import Guess

_SHARE_HELD_OUT = 0.2
MOST_HELD_OUT = 2000
FEWEST_HELD_OUT = 40
_OVER_RIVALS = 10  # the weight of an accepted pair, against that of the seed pairs with its source


class Trusted:
    """The seed pairs as a reviewer has amended them. A guess among them teaches, and vouches for nothing."""

    def __init__(self, seeds: Sequence[Pair], verdicts: Verdicts, script: Script) -> None:
        self.verdicts, self._script = verdicts, script
        examples = [self._example(pair) for pair in seeds if not verdicts.covers(pair)]
        accepted = _outweighing(list(map(self._example, verdicts.accepted)), examples)
        self.accepted = [each.pair for each in accepted]
        self.pairs = [each.pair for each in examples + accepted]

        sure = sorted(filter(_is_sure, examples + accepted), key=lambda each: each.pair)
        self.targets: dict[str, list[str]] = {}
        for each in sure:
            self.targets.setdefault(each.key, []).append(target_key(each.target))

        in_script = [each for each in sure if script.words.fullmatch(each.key)]
        _, aside = split(in_script, _SHARE_HELD_OUT, MOST_HELD_OUT)
        self.held_out: dict[str, set[str]] = defaultdict(set)
        for each in aside if len(aside) >= FEWEST_HELD_OUT else ():
            self.held_out[each.key].add(each.target)
        self._held_out_targets = {key_of(each.pair, script)[1] for each in aside if self.held_out}
        self.kept = [each.pair for each in examples + accepted if self._is_unchecked(each)]
        """The pairs that judges may learn from."""

    def unchecked(self, pairs: Iterable[Pair]) -> list[Pair]:
        """The pairs that share no side with a held-out pair, and so cannot give its answer away."""
        return [pair for pair in pairs if self._is_unchecked(self._example(pair))]

    def has_source(self, source: str) -> bool:
        return self._script.key_of(source) in self.targets

    def _example(self, pair: Pair) -> Example:
        """Without its readings, which a large base would take long to find."""
        return Example(pair, self._script.key_of(pair.source), fold(pair.target), [])

    def _is_unchecked(self, example: Example) -> bool:
        target = solid(target_key(example.target))
        return example.key not in self.held_out and target not in self._held_out_targets


def _is_sure(example: Example) -> bool:
    source, target, weight = example.pair
    is_usable = bool(example.key and example.target and weight)
    return is_usable and max(len(source), len(target)) <= ITEM_CHARACTERS and type(example.pair) is not Guess


def _outweighing(accepted: Sequence[Example], others: Sequence[Example]) -> list[Example]:
    rivals = dict.fromkeys((each.key for each in accepted), 0.0)
    for each in others:
        if each.key in rivals:
            rivals[each.key] += each.pair.weight
    for each in accepted:
        each.pair = each.pair._replace(weight=max(_OVER_RIVALS * rivals[each.key], 1.0))
    return list(accepted)

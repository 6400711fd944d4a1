"""The pairs that a harvest takes on trust, and those among them that it holds out to check itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from gairai._decode.script import Script
from gairai._harvest.verdicts import Verdicts, key_of
from gairai._mine.comparable import target_key
from gairai._text.pairs import Pair
from gairai._train import corpus

_SHARE_HELD_OUT = 0.2
_MOST_HELD_OUT = 2000
FEWEST_HELD_OUT = 40


class Trusted:
    """The seed pairs as a reviewer has amended them."""

    def __init__(self, seeds: Sequence[Pair], verdicts: Verdicts, script: Script) -> None:
        self.verdicts, self._script = verdicts, script
        self.pairs = [pair for pair in seeds if not verdicts.covers(pair)] + verdicts.accepted

        examples = [each for each in corpus.prepare(self.pairs, script) if each.key]
        self.targets: dict[str, list[str]] = defaultdict(list)
        for each in examples:
            self.targets[each.key].append(target_key(each.target))

        _, aside = corpus.split([each for each in examples if each.readings], _SHARE_HELD_OUT, _MOST_HELD_OUT)
        self.held_out: dict[str, set[str]] = defaultdict(set)
        for each in aside if len(aside) >= FEWEST_HELD_OUT else ():
            self.held_out[each.key].add(each.target)
        self._held_out_targets = {key_of(each.pair, script)[1] for each in aside if self.held_out}

    def unchecked(self, pairs: Iterable[Pair]) -> list[Pair]:
        """The pairs that share no side with a held-out pair, and so cannot give its answer away."""
        keyed = ((pair, *key_of(pair, self._script)) for pair in pairs)
        return [
            pair
            for pair, source, target in keyed
            if source not in self.held_out and target not in self._held_out_targets
        ]

    def has_source(self, source: str) -> bool:
        return self._script.key_of(source) in self.targets

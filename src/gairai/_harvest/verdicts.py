"""What a reviewer has decided, applied to pairs however they are written."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from gairai._decode.script import Script
from gairai._harvest.review.decisions import Decision
from gairai._mine.comparable import solid, target_key
from gairai._mine.tally import MinedPair
from gairai._text.pairs import Pair

Key = tuple[str, str]


def key_of(pair: Pair | MinedPair | Decision, script: Script) -> Key:
    """What is left of a pair when the width of its kana, its case and its spaces do not count."""
    return script.key_of(pair.source), solid(target_key(pair.target))


class Verdicts:
    """The decisions in force. Of two on forms of one pair, the later stands."""

    def __init__(self, decisions: Iterable[Decision], script: Script) -> None:
        self._script = script
        self._latest = {key_of(each, script): each for each in decisions}
        self.accepted = [
            Pair(each.source, each.target, 1.0) for each in self._latest.values() if each.accepted
        ]
        self.rejected = frozenset(key for key, each in self._latest.items() if not each.accepted)

    def covers(self, pair: Pair | MinedPair) -> bool:
        return bool(self._latest) and key_of(pair, self._script) in self._latest

    def undecided(self, found: Iterable[MinedPair], *, one_target: bool) -> list[MinedPair]:
        """With `one_target`, accepting a pair also settles every other pair of its source."""
        settled = {self._script.key_of(pair.source) for pair in self.accepted if one_target}
        return [
            pair
            for pair in found
            if not self.covers(pair) and not (settled and self._script.key_of(pair.source) in settled)
        ]

    def applied(self, found: list[MinedPair], *, one_target: bool) -> list[MinedPair]:
        """The accepted pairs as certain, in each form that was sighted, and then the undecided."""
        sightings: defaultdict[str, list[MinedPair]] = defaultdict(list)
        for pair in found if self.accepted else ():
            sightings[self._script.key_of(pair.source)].append(pair)
        certain: dict[tuple[str, str], MinedPair] = {}
        for accepted in self.accepted:
            source, target, _ = accepted
            key = key_of(accepted, self._script)
            of_source = sightings[key[0]]
            # A corrected pair was never sighted, and takes its count and example from the wrong one.
            seen = [pair for pair in of_source if key_of(pair, self._script) == key] or of_source
            for pair in seen or [MinedPair(source, target)]:
                certain.setdefault((pair.source, target), replace(pair, target=target, confidence=1.0))
        return [*certain.values(), *self.undecided(found, one_target=one_target)]

"""What the full model teaches the compact one: the sources of its words, and what each pair costs.

An answer's cost is the sum of its words' costs. So a table of (source, word) pairs at their exact costs,
closed under compounding, agrees with the full model wherever it holds the words of the best answer.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from gairai import _kernel
from gairai._decode.engine import FAST, Beam
from gairai._decode.forward import Forward
from gairai._decode.native import LEXICONS, NativeEngine
from gairai._decode.script import Script
from gairai._grammar.folder import load_grammar
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, SPACE, Rule, Scored, fold
from gairai._parallel import in_shards
from gairai._train.material import Material

# How many sources to find for a word, and how hard to look. The commonest are also met in rarer spellings.
_COMMON_SHARE = 0.3
_FOR_COMMON_WORDS = 20, Beam(24, 2, 8.0, 2.0, 8.0)
_FOR_OTHER_WORDS = 8, Beam(12, 2, 6.0, 2.0, 5.5)
# Undoing a romanization that has several sources is slow, so it is done for fewer.
_IF_AMBIGUOUS, _WORDS_IF_AMBIGUOUS = (2, FAST), 10_000
_SOURCE_SCALE = 1.2  # turns the gap between two sources' costs into their log odds
_ATTESTED_RANK = 2000  # a source that a training pair has counts as that of a word this common


class Lesson(NamedTuple):
    """A word and one of its sources. `channel` is their cost but for the lexicon's part."""

    rarity: float
    source: str
    word: str
    channel: float


class Teacher:
    def __init__(self, model: ModelFolder, jobs: int) -> None:
        self._engine, self._jobs = NativeEngine(model), jobs
        self.script = Script(model.manifest.alphabets, self._engine.transduce)
        self._forward = Forward(self._engine, self.script, model, {})
        self._material = Material.of_model(model)
        self._properties = load_grammar(model.grammar_folder()).romanize.properties
        self.capitalize, self.separators = self._forward.capitalize, model.manifest.alphabets.separators
        read = _kernel.Transducer(model["romanize.fst"]).alphabet()
        self.alphabet = frozenset(filter(self.script.words.match, read))

    @cached_property
    def pairs(self) -> list[Rule]:
        """The training pairs that lie within the script, the heaviest and then the shortest first."""
        ranked = sorted(self._material.pairs, key=lambda pair: (-pair.weight, len(pair.source), pair))
        keyed = ((self.script.key_of(each.source), fold(each.target)) for each in ranked)
        return list(dict.fromkeys(pair for pair in keyed if pair[1] and self.script.words.fullmatch(pair[0])))

    def generated(self, count: int) -> list[Lesson]:
        """The likelier sources of the `count` commonest words. None where a source has many readings."""
        if "functional" not in self._properties:
            return []
        shares: defaultdict[str, float] = defaultdict(float)
        for words in [*self._material.lists, Counter(pair.target for pair in self._material.pairs)]:
            total = sum(words.values()) or 1
            for entry, times in words.items():
                for word in fold(entry).split():
                    shares[word] += times / total
        ranked = list(enumerate(sorted(shares, key=shares.__getitem__, reverse=True)[:count], 1))
        if "invertible" not in self._properties:
            some = ranked[:_WORDS_IF_AMBIGUOUS]
            return in_shards(partial(self._generate, *_IF_AMBIGUOUS), some, self._jobs)
        cut = int(_COMMON_SHARE * count)
        common = in_shards(partial(self._generate, *_FOR_COMMON_WORDS), ranked[:cut], self._jobs)
        return common + in_shards(partial(self._generate, *_FOR_OTHER_WORDS), ranked[cut:], self._jobs)

    def attested(self, pairs: Iterable[Rule]) -> list[Lesson]:
        """Lessons for (source, word) pairs that training saw."""
        times = Counter(pairs)
        return [
            Lesson(math.log(_ATTESTED_RANK / times[pair]), *pair, cost)
            for pair in times
            if (cost := self._channel(*pair)) < math.inf
        ]

    def lexicon_costs(self, words: Sequence[str]) -> tuple[list[float], list[float], list[float]]:
        """What the lexicon charges for each: at the least, solid with the next word, and as a new word."""
        costs = {name: self._engine.costs(name, words) for name in LEXICONS}
        solid = self._engine.costs("words.fst", [word + JOIN for word in words])
        return list(map(min, *costs.values())), solid, costs["letters.fst"]

    def exceptions(self, sources: Sequence[str]) -> list[tuple[str, Scored]]:
        """The dictionary's best entry for each source where the search alone gives something else."""
        found = in_shards(
            lambda some: self._forward.generate(some, 1, FAST, self._engine.spell), sources, self._jobs
        )
        return [
            (source, entry)
            for source, generated in zip(sources, found, strict=True)
            for entry in self._forward.attested(source)[:1]
            if not generated or self.capitalize(generated[0][0]) != entry[0]
        ]

    def _generate(self, n: int, beam: Beam, ranked: Sequence[tuple[int, str]]) -> list[Lesson]:
        found = self._engine.spell_back([word for _, word in ranked], n, beam)
        return [
            Lesson(math.log(rank) + _SOURCE_SCALE * (cost - sources[0][1]), source, word, cost)
            for (rank, word), sources in zip(ranked, found, strict=True)
            for romanized, cost in sources
            for source, _ in self._engine.transduce("romanize.fst", romanized, 1, True)
            if SPACE not in source
        ]

    def _channel(self, source: str, word: str) -> float:
        costs = [math.inf]
        for romanized, extra in self.script.readings(source):
            edits = second = self._engine.edits.costs([(romanized, word)])[0]
            if not self._engine.sounds:
                second = 0.0
            else:
                sounds, pronunciations = self._engine.sounds
                for phones, cost in pronunciations.look_up(word):
                    second = min(second, cost + sounds.costs([(romanized, phones)])[0])
            costs.append(extra + edits + second)
        return min(costs)

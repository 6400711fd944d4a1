"""What the compact model takes from the full one: the sources of its words, and what each pair costs.

An answer's cost is the sum of its words' costs. So a table of (source, word) pairs at their exact costs,
closed under compounding, agrees with the full model wherever it holds the words of the best answer.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from gairai._decode.cascade import Cascade
from gairai._decode.engine import FAST, Beam
from gairai._grammar.folder import load_grammar
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, SPACE, Rule, Scored, fold
from gairai._model.parts import Part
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


class WordPair(NamedTuple):
    """A word and one of its sources. `channel` is their cost but for the lexicon's part."""

    rarity: float
    source: str
    word: str
    channel: float


class WordPairs:
    def __init__(self, model: ModelFolder, jobs: int) -> None:
        self._cascade, self._jobs = Cascade.of(model), jobs
        self._engine, self.script = self._cascade.native, self._cascade.script
        self._material = Material.of_model(model)
        self._properties = load_grammar(model.grammar_folder()).romanize.properties
        self.capitalize, self.separators = self._cascade.usual_form, model.manifest.alphabets.separators
        read = self._engine.transducers[Part.ROMANIZE].alphabet()
        self.alphabet = frozenset(filter(self.script.words.match, read))

    @cached_property
    def pairs(self) -> list[Rule]:
        """The training pairs that lie within the script, the heaviest and then the shortest first."""
        ranked = sorted(self._material.pairs, key=lambda pair: (-pair.weight, len(pair.source), pair))
        keyed = ((self.script.key_of(each.source), fold(each.target)) for each in ranked)
        return list(dict.fromkeys(pair for pair in keyed if pair[1] and self.script.words.fullmatch(pair[0])))

    def generated(self, count: int) -> list[WordPair]:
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

    def attested(self, pairs: Iterable[Rule]) -> list[WordPair]:
        """Those of the (source, word) pairs that training saw."""
        times = Counter(pairs)
        return [
            WordPair(math.log(_ATTESTED_RANK / times[pair]), *pair, cost)
            for pair in times
            if (cost := self._channel(*pair)) < math.inf
        ]

    def lexicon_costs(self, words: Sequence[str]) -> tuple[list[float], list[float], list[float]]:
        """What the lexicon charges for each: at the least, solid with the next word, and as a new word."""
        solid = self._engine.costs(Part.WORDS, [word + JOIN for word in words])
        return self._engine.lexicon_costs(words), solid, self._engine.costs(Part.LETTERS, words)

    def exceptions(self, sources: Sequence[str]) -> list[tuple[str, Scored]]:
        """The dictionary's best entry for each source where the search alone gives something else."""
        found = in_shards(lambda some: self._cascade.generate(some, 1, FAST), sources, self._jobs)
        return [
            (source, entry)
            for source, generated in zip(sources, found, strict=True)
            for entry in self._cascade.attested(source)[:1]
            if not generated or self.capitalize(generated[0][0]) != entry[0]
        ]

    def _generate(self, n: int, beam: Beam, ranked: Sequence[tuple[int, str]]) -> list[WordPair]:
        found = self._engine.spell_back([word for _, word in ranked], n, beam)
        return [
            WordPair(math.log(rank) + _SOURCE_SCALE * (cost - sources[0][1]), source, word, cost)
            for (rank, word), sources in zip(ranked, found, strict=True)
            for romanized, cost in sources
            for source, _ in self._engine.transduce(Part.ROMANIZE, romanized, 1, True)
            if SPACE not in source
        ]

    def _channel(self, source: str, word: str) -> float:
        readings = self.script.readings(source)
        return min(
            (extra + self._engine.channel_cost(text, word).total for text, extra in readings),
            default=math.inf,
        )

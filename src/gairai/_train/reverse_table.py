"""The table of listed readings, with the odds of each attested one."""

import math
from collections.abc import Iterable, Mapping, Sequence

from gairai import _kernel
from gairai._decode.alternatives import by_cost, merged
from gairai._decode.backward import LONGEST_SPAN, Backward
from gairai._decode.cascade import Cascade
from gairai._decode.engine import FAST
from gairai._decode.readings import chosen, dot
from gairai._decode.tokens import key_of
from gairai._model.labels import Scored
from gairai._model.parts import Part
from gairai._train.attestations import NEXT_STATED_COST, Attestations, Attested
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.dictionary import NOVELTY, Entry
from gairai._train.language import Language
from gairai._train.rule_table import RuleTable
from gairai._train.vocabulary import Counts

# The log odds that an attested reading of a word is the right one, for a unit of each feature.
LISTED = {
    "reverse.listed": 1.0,
    "reverse.listed.edits": -0.5,
    "reverse.listed.share_alone": 1.0,
    "reverse.listed.share_in_phrases": 1.3,
    "reverse.listed.weight_in_phrases": 0.3,
    "reverse.listed.used": 0.4,
    "reverse.listed.usage": 0.25,
}

_COST_STEP = 1 / 2  # coarse costs let the table's states merge
_USAGE_EXPONENT = 0.2
_WIDEST_GAP = 8.0
_LIKELY_SOUNDS = 3


class Listing:
    """Weighs what `examples` attest. `files` has the generating parts."""

    def __init__(
        self, language: Language, examples: Sequence[Example], lists: Sequence[Counts], files: Files
    ) -> None:
        self._language, self.size = language, len(examples)
        self._cascade, self._parts = language.cascade(files), Files()
        self._engine, backward = self._cascade.native, self.backward({})
        self._reader, self._tokenizer = backward.reader, backward.tokenizer
        self.attested = Attestations(language, examples, lists, backward)
        self._parts |= self.usage_files(len(self.attested.usage))

    def backward(self, weights: Mapping[str, float]) -> Backward:
        return Backward(
            self._cascade.replace(files={**self._cascade.files, **self._parts}, confidence=weights)
        )

    def usage_files(self, count: int) -> Files:
        """How common the `count` commonest source words are, but for the uses that listed targets explain."""
        if count == len(self.attested.usage) and Part.USAGE in self._parts:
            return {Part.USAGE: self._parts[Part.USAGE]}
        commonest = sorted(self.attested.usage, key=self.attested.usage.__getitem__, reverse=True)[:count]
        rows = [(source, -round(self.attested.log_usage(source, 0.0))) for source in commonest]
        return {Part.USAGE: _kernel.build_trie(rows)} if rows else {}

    def listed(self, keys: Iterable[str], weights: Mapping[str, float]) -> dict[str, list[Scored]]:
        """The readings of attested keys, but for those that the grammar states."""
        keys = [key for key in keys if key not in self.attested.stated]
        scales, listed = chosen(LISTED, weights), {}
        for key in keys:
            sources = self.attested.sources[key]
            if not (key.isalpha() and key.islower()) or self.attested.is_spelled(key):
                listed[key] = self._by_weight(sources)
                continue
            features = self.features(key)
            costs = sorted(((text, -dot(scales, each)) for text, each in features.items()), key=by_cost)
            if not costs:
                continue
            # A pair of full weight is given back, however odd it is.
            lift = max(costs[0][1] + _COST_STEP, 0) if sources[costs[0][0]].alone >= 1 else 0
            listed[key] = [(text, cost - lift) for text, cost in costs]
        return listed

    def added_to(self, base: Cascade, weights: Mapping[str, float]) -> Files:
        """The base's table, with these targets listed ahead of its own readings of them."""
        added = {}
        for key, readings in self.listed(self.attested.sources, weights).items():
            known = base.native.look_up(Part.REVERSE_DICTIONARY, key)
            # The words of a phrase that the base knows are not what the user set out to teach.
            if readings and not (
                known and not any(each.alone for each in self.attested.sources[key].values())
            ):
                lift = max(readings[0][1] - known[0][1] + NEXT_STATED_COST, 0.0) if known else 0.0
                added[key] = [(text, cost - lift) for text, cost in readings]
        table = rule_table(added)
        return table.added_to(base) if added and Part.REVERSE_RULES in base else table.files()

    def list_for(self, texts: Iterable[str], weights: Mapping[str, float]) -> None:
        """Give `backward` a table of only the entries that reading `texts` may look up."""
        wanted = set[str]()
        for pieces in map(self._tokenizer.pieces, texts):
            for start, piece in enumerate(pieces):
                wanted.update(key_of(pieces[start : start + n + 1]) for n in range(LONGEST_SPAN))
                word = piece.text.lower()
                wanted.update(*((word[:cut], word[cut:]) for cut in range(len(word))))
        listed = self.attested.stated | self.listed(
            [key for key in wanted if key in self.attested.sources], weights
        )
        self._parts |= rule_table(listed).files()

    def features(self, word: str) -> dict[str, tuple[float, ...]]:
        """The features of LISTED, for each source of a word."""
        sources = self.attested.sources[word]
        alone = sum([each.alone for each in sources.values()])
        in_phrases = sum([each.in_phrases for each in sources.values()])
        unlike = self._unlike_its_sound(word)
        return {
            source: (
                1.0,
                gap,
                each.alone / (alone + 0.3),
                each.in_phrases / (in_phrases + 0.5),
                math.log1p(each.in_phrases),
                source in self.attested.usage,
                self.attested.log_usage(source, each.alone + each.in_phrases),
            )
            for (source, each), gap in zip(sources.items(), self._gaps(word), strict=True)
            if source not in unlike
        }

    def _by_weight(self, sources: Mapping[str, Attested]) -> list[Scored]:
        """Readings that no channel can judge: those of phrases, of initialisms and of tokens with signs."""
        costs = (
            (
                source,
                -math.log(each.alone / NOVELTY)
                - _USAGE_EXPONENT * self.attested.log_usage(source, each.alone),
            )
            for source, each in sources.items()
            if each.alone
        )
        return merged(sorted(costs, key=by_cost), key=self._language.script.key)

    def _gaps(self, word: str) -> list[float]:
        """How far each source of a word trails the cheapest of them in Edits."""
        if len(self.attested.sources[word]) < 2:
            return [0.0] * len(self.attested.sources[word])
        letters, readings = (
            self._reader.spellable(word),
            map(self._language.script.readings, self.attested.sources[word]),
        )
        costs = self._engine.edits.costs([(each[0][0] if each else "", letters) for each in readings])
        return [min(cost - min(costs), _WIDEST_GAP) if cost < math.inf else _WIDEST_GAP for cost in costs]

    def _unlike_its_sound(self, word: str) -> set[str]:
        """The sources of an ordinary word that Sounds would not give, and that only names or phrases attest.

        So the name Said does not decide how the word is read.
        """
        doubtful = [source for source, each in self.attested.sources[word].items() if not each.is_of_the_word]
        if not doubtful or word not in self.attested.ordinary_words or not self._engine.sounds:
            return set()
        heard, written = self._reader.heard, self._reader.written
        likely = {
            heard(written(text))
            for phones in self._language.pronunciations.get(word, ())
            for text, _ in self._engine.read_back("sounds", phones, _LIKELY_SOUNDS, FAST)
        }
        return {source for source in doubtful if likely and heard(source) not in likely}


def rule_table(listed: Mapping[str, Iterable[Scored]], *, aligned: bool = False) -> RuleTable:
    return RuleTable([_entries(key, readings) for key, readings in listed.items()], aligned=aligned)


def _entries(key: str, readings: Iterable[Scored]) -> list[Entry]:
    """The costs are rounded, but the first stays the least."""
    entries: list[Entry] = []
    for text, cost in readings:
        rounded = round(cost / _COST_STEP) * _COST_STEP
        entries.append((key, text, max(rounded, entries[0][2] + _COST_STEP / 4) if entries else rounded))
    return entries

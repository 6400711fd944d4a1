"""The table of listed readings: what the grammar states, and what the pairs attest of words and phrases."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain

from gairai import _kernel
from gairai._decode.alternatives import by_cost, merged
from gairai._decode.backward import LONGEST_SPAN, Backward
from gairai._decode.cascade import Cascade
from gairai._decode.engine import FAST, FASTEST, ONE_BEST
from gairai._decode.readings import GENERATED, chosen, dot, has_vowel
from gairai._decode.tokens import key_of, unaccented
from gairai._model.labels import SPACE, Scored, words_of
from gairai._model.parts import Part
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.dictionary import NOVELTY, Entry
from gairai._train.language import Language
from gairai._train.rule_table import RuleTable
from gairai._train.sounds import FEWEST_WORDS
from gairai._train.vocabulary import Counts, Vocabulary, usual_capitals
from gairai._train.word_model import sides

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

_STATED_COST, _NEXT_STATED_COST = -7.0, 3.0
_COST_STEP = 1 / 2  # coarse costs let the table's states merge
_USAGE_EXPONENT = 0.2
_WIDEST_GAP = 8.0
_LIKELY_SOUNDS = 3
_COMMON_WEIGHT = 3.0
_LONGEST_AMBIGUOUS = 3  # an ordinary word of more letters is shouted, whatever it may also stand for
_UNCLAIMED_WEIGHT = 0.02

# Under a size limit. An entry is worth the log of how often it is met, less these.
_FREQUENCY_EXPONENT = 0.7
_IF_PREDICTABLE, _IF_PHRASE, _IF_CAPITALS = 2.5, 2.0, 0.5
_COMMON_WORDS, _UNATTESTED_COST, _LEAST_DOUBT = 40_000, 0.5, 0.03
_DEAREST_VARIANT, _MOST_VARIANTS = 2.0, 3


class Attested:
    """How much weight one source has under one key. It is of the word if attested alone, in lower case."""

    __slots__ = "alone", "in_phrases", "is_of_the_word"

    def __init__(self) -> None:
        self.alone, self.in_phrases, self.is_of_the_word = 0.0, 0.0, False


class Attestations:
    """What `examples` say of each target. `files` has the generating parts."""

    def __init__(
        self, language: Language, examples: Sequence[Example], lists: Sequence[Counts], files: Files
    ) -> None:
        self._language, self._lists, self.size = language, lists, len(examples)
        self._cascade, self._parts = language.cascade(files), Files()
        self._engine = self._cascade.native
        backward = self.backward({})
        self._reader, self._tokenizer = backward.reader, backward.tokenizer
        self.sources: defaultdict[str, defaultdict[str, Attested]] = defaultdict(
            lambda: defaultdict(Attested)
        )
        self.capitals: dict[str, bool] = {}
        """Whether each word in capitals is spelled out."""
        self._add(example for example in examples if example.readings)
        self._add_parts(examples)
        self.said_in_lower_case = set(self.sources)
        self._lend_capitals()
        self.usage = language.usage if len(examples) >= FEWEST_WORDS else {}
        self._claims = defaultdict[str, float](float)
        for sources in self.sources.values():
            for source, each in sources.items():
                self._claims[source] += each.alone
        self._parts |= self.usage_files(len(self.usage))

    def backward(self, weights: Mapping[str, float]) -> Backward:
        return Backward(
            replace(self._cascade, files={**self._cascade.files, **self._parts}, confidence=weights)
        )

    def usage_files(self, count: int) -> Files:
        """How common the `count` commonest source words are, but for the uses that listed targets explain."""
        if count == len(self.usage) and Part.USAGE in self._parts:
            return {Part.USAGE: self._parts[Part.USAGE]}
        commonest = sorted(self.usage, key=self.usage.__getitem__, reverse=True)[:count]
        rows = [(source, -round(self._log_usage(source, 0.0))) for source in commonest]
        return {Part.USAGE: _kernel.build_trie(rows)} if rows else {}

    def added_to(self, base: Cascade, weights: Mapping[str, float]) -> Files:
        """The base's parts for reverse, with these targets listed ahead of its own readings of them."""
        entries = []
        for key, readings in self._listed(list(self.sources), weights).items():
            known = base.native.look_up(Part.REVERSE_DICTIONARY, key)
            # The words of a phrase that the base knows are not what the user set out to teach.
            if readings and not (known and not any(each.alone for each in self.sources[key].values())):
                lift = max(readings[0][1] - known[0][1] + _NEXT_STATED_COST, 0.0) if known else 0.0
                entries.append(_entries(key, [(text, cost - lift) for text, cost in readings]))
        usage: Files = {Part.USAGE: bytes(base[Part.USAGE])} if Part.USAGE in base else {}
        return usage | RuleTable(entries, aligned=False).added_to(base)

    def list_for(self, texts: Iterable[str], weights: Mapping[str, float]) -> None:
        """Give `backward` a table of only the entries that reading `texts` may look up."""
        wanted = set[str]()
        for pieces in map(self._tokenizer.pieces, texts):
            for start, piece in enumerate(pieces):
                wanted.update(key_of(pieces[start : start + n + 1]) for n in range(LONGEST_SPAN))
                word = piece.text.lower()
                wanted.update(*((word[:cut], word[cut:]) for cut in range(len(word))))
        listed = self._stated | self._listed([key for key in wanted if key in self.sources], weights)
        self._parts |= RuleTable([_entries(key, listed[key]) for key in listed], aligned=False).files()

    def table(self, weights: Mapping[str, float], vocabulary: Vocabulary, *, pruned: bool) -> RuleTable:
        """The entries of each key. If they are to be `pruned`, those that matter most come first."""
        listed = self._listed(list(self.sources), weights)
        if pruned:
            rarest = float(vocabulary.frequency.min(initial=0))
            worth = {key: self._worth(key, listed, vocabulary, rarest) for key in listed}
            for word, readings in self._pronounced(vocabulary, listed, weights):
                listed[word] = readings
                frequency = float(vocabulary.frequency[vocabulary.index[word]])
                worth[word] = _FREQUENCY_EXPONENT * frequency - _IF_PREDICTABLE
            ranked = sorted(worth, key=lambda key: (-worth[key], key))
            listed = {key: _usual(listed[key]) for key in ranked if worth[key] > -math.inf}
        rows = chain(self._stated.items(), listed.items())
        return RuleTable([_entries(*row) for row in rows], aligned=pruned)

    def features(self, word: str) -> dict[str, tuple[float, ...]]:
        """The features of LISTED, for each source of a word."""
        sources = self.sources[word]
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
                source in self.usage,
                self._log_usage(source, each.alone + each.in_phrases),
            )
            for (source, each), gap in zip(sources.items(), self._gaps(word), strict=True)
            if source not in unlike
        }

    def _add(self, examples: Iterable[Example]) -> None:
        script = self._language.script
        for example in examples:
            source, target, weight = example.pair
            is_plain = target.isascii() and target.isalpha() and target[1:].islower()
            pieces = () if is_plain else self._tokenizer.pieces(target)
            key = target.lower() if is_plain else key_of(pieces) if pieces else ""
            if not key or not key.isprintable() or len(pieces) > LONGEST_SPAN:
                continue
            source = self._reader.repaired(script.normalize(source) if SPACE in key else example.key)
            attested = self.sources[key][source]
            attested.alone += weight
            attested.is_of_the_word |= target.islower()
            if key.isupper() and key.isalpha() and len(key) > 1:
                self.capitals[key] = self.capitals.get(key, False) or self._spells(source, key)

    def _add_parts(self, examples: Iterable[Example]) -> None:
        """A phrase often clips or translates a word, so a word that is attested alone gains no new source."""
        written, attested_alone = cache(self._reader.written), set(self.sources)
        for example in examples:
            if len(example.words) < 2 or len(forms := words_of(example.pair.target)) != len(example.words):
                continue
            for form, (romanized, word) in zip(forms, map(sides, example.words), strict=True):
                if not (word.isalpha() and form[1:].islower() and (source := written(romanized))):
                    continue
                if word not in attested_alone or source in self.sources[word]:
                    self.sources[word][source].in_phrases += example.weight

    def _lend_capitals(self) -> None:
        """People also type nasa and usb, and shout STOP."""
        for key, is_spelled in self.capitals.items():
            word = key.lower()
            if word in self._ordinary_words or word in self._stated:
                uses = sum(each.alone + each.in_phrases for each in self.sources.get(word, {}).values())
                is_common = uses >= _COMMON_WEIGHT and len(key) == _LONGEST_AMBIGUOUS
                if len(key) > _LONGEST_AMBIGUOUS or word in self._stated or is_common or not is_spelled:
                    del self.sources[key]
            elif word not in self.sources and has_vowel(word):
                self.sources[word] = self.sources[key]
        for key in [key for key in self.sources if not key.isascii()]:  # and cafe
            self.sources.setdefault(unaccented(key), self.sources[key])

    def _listed(self, keys: Sequence[str], weights: Mapping[str, float]) -> dict[str, list[Scored]]:
        keys = [key for key in keys if key not in self._stated]
        scales, listed = chosen(LISTED, weights), {}
        for key in keys:
            sources = self.sources[key]
            if not (key.isalpha() and key.islower()) or self._is_spelled(key):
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

    def _pronounced(
        self, vocabulary: Vocabulary, listed: Container[str], weights: Mapping[str, float]
    ) -> Iterator[tuple[str, list[Scored]]]:
        """Readings of ordinary words that no pair attests, whose pronunciations a pruned model may lack."""
        # If the source language used such a word, a dictionary would list it. So a used source is another's.
        by_sound = dict.fromkeys(
            ("reverse.used", "reverse.usage", "reverse.romanized", "reverse.borrowed"), 0.0
        )
        by_sound["reverse.sounds"] = weights.get("reverse.edits", GENERATED["reverse.edits"])
        reader, pronunciations = self.backward({**weights, **by_sound}).reader, self._language.pronunciations
        common = vocabulary.commonest(_COMMON_WORDS) if self._engine.sounds else ()
        for word in filter(self._ordinary_words.__contains__, common):
            if word in listed or word in self._stated or word not in pronunciations or not has_vowel(word):
                continue
            for text, cost in reader.generated(word, 1, ONE_BEST, pronunciations[word])[:1]:
                odds = -cost - math.log(max(-math.expm1(-cost), _LEAST_DOUBT))
                yield word, [(text, min(_UNATTESTED_COST - odds, 0.0))]

    def _by_weight(self, sources: Mapping[str, Attested]) -> list[Scored]:
        """Readings that no channel can judge: those of phrases, of initialisms and of tokens with signs."""
        costs = (
            (source, -math.log(each.alone / NOVELTY) - _USAGE_EXPONENT * self._log_usage(source, each.alone))
            for source, each in sources.items()
            if each.alone
        )
        return merged(sorted(costs, key=by_cost), key=self._language.script.key)

    def _worth(
        self, key: str, listed: Mapping[str, list[Scored]], vocabulary: Vocabulary, rarest: float
    ) -> float:
        heard, words, readings = self._reader.heard, key.lower().split(), listed[key]
        if not readings or not words:
            return -math.inf
        numbers = [vocabulary.index.get(word) for word in words]
        frequency = min(
            rarest if number is None else float(vocabulary.frequency[number]) for number in numbers
        )
        weight = sum(each.alone + each.in_phrases for each in self.sources[key].values())
        worth = _FREQUENCY_EXPONENT * frequency + math.log(min(weight, 10.0)) / 2
        if len(words) > 1:
            parts = (self._stated.get(word) or listed.get(word) for word in words)
            joined = heard("".join([each[0][0] if each else SPACE for each in parts]))
            if joined in [heard(text) for text, _ in readings]:
                return -math.inf
            return min(worth, _FREQUENCY_EXPONENT * rarest + 3 + math.log(weight)) - _IF_PHRASE
        if key in self.capitals:
            odds = self._reader.odds_of_spelling(key, is_listed=False)
            is_plain = (
                odds > 2 and key.lower() not in self.said_in_lower_case and self._spells(readings[0][0], key)
            )
            return -math.inf if is_plain else worth - _IF_CAPITALS
        generated = self._engine.read_back("edits", self._reader.spellable(key), 1, FASTEST)
        predicted = self._reader.written(generated[0][0]) if generated else ""
        return worth - _IF_PREDICTABLE * (heard(predicted) == heard(readings[0][0]))

    def _gaps(self, word: str) -> list[float]:
        """How far each source of a word trails the cheapest of them in Edits."""
        if len(self.sources[word]) < 2:
            return [0.0] * len(self.sources[word])
        letters, readings = (
            self._reader.spellable(word),
            map(self._language.script.readings, self.sources[word]),
        )
        costs = self._engine.edits.costs([(each[0][0] if each else "", letters) for each in readings])
        return [min(cost - min(costs), _WIDEST_GAP) if cost < math.inf else _WIDEST_GAP for cost in costs]

    def _unlike_its_sound(self, word: str) -> set[str]:
        """The sources of an ordinary word that Sounds would not give, and that only names or phrases attest.

        So the name Said does not decide how the word is read.
        """
        doubtful = [source for source, each in self.sources[word].items() if not each.is_of_the_word]
        if not doubtful or word not in self._ordinary_words or not self._engine.sounds:
            return set()
        heard, written = self._reader.heard, self._reader.written
        likely = {
            heard(written(text))
            for phones in self._language.pronunciations.get(word, ())
            for text, _ in self._engine.read_back("sounds", phones, _LIKELY_SOUNDS, FAST)
        }
        return {source for source in doubtful if likely and heard(source) not in likely}

    def _log_usage(self, source: str, weight: float) -> float:
        """How common a source is as the reading of a target that attests it with `weight`."""
        claims = max(self._claims.get(source, 0.0), weight)
        share = (weight + _UNCLAIMED_WEIGHT) / (claims + _UNCLAIMED_WEIGHT)
        return math.log1p(self.usage.get(source, 0.0) * share)

    def _is_spelled(self, word: str) -> bool:
        return self.capitals.get(word.upper(), False) and word not in self.said_in_lower_case

    def _spells(self, source: str, letters: str) -> bool:
        """Whether `source` is the names of the letters."""
        ends = {0}
        for letter in letters:
            names = self._names.get(letter, ())
            ends = {end + len(name) for end in ends for name in names if source.startswith(name, end)}
        return len(source) in ends

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for name, letter in self._language.grammar.spelled:
            names[letter].append(self._language.script.key_of(name))
        return names

    @cached_property
    def _stated(self) -> dict[str, list[Scored]]:
        stated = defaultdict[str, list[Scored]](list)
        for target, source in self._language.grammar.readings:
            if pieces := self._tokenizer.pieces(target):
                readings = stated[target if target.isalpha() and target.islower() else key_of(pieces)]
                cost = _STATED_COST + _NEXT_STATED_COST * len(readings)
                readings.append((self._language.script.normalize(source), cost))
        for letter, names in self._names.items():
            for key in (letter, letter.lower()) if letter.isalpha() else ():
                stated.setdefault(key, [(names[0], _STATED_COST + _NEXT_STATED_COST)])
        return dict(stated)

    @cached_property
    def _ordinary_words(self) -> set[str]:
        """Those that a list with capitals usually has without any."""
        cased = [each for each in self._lists if not all(map(str.islower, each))]
        return {word for each in cased for word in each if word.islower()} - usual_capitals(cased).keys()


def _entries(key: str, readings: Iterable[Scored]) -> list[Entry]:
    """The costs are rounded, but the first stays the least."""
    entries: list[Entry] = []
    for text, cost in readings:
        rounded = round(cost / _COST_STEP) * _COST_STEP
        entries.append((key, text, max(rounded, entries[0][2] + _COST_STEP / 4) if entries else rounded))
    return entries


def _usual(readings: list[Scored]) -> list[Scored]:
    return [each for each in readings[:_MOST_VARIANTS] if each[1] <= readings[0][1] + _DEAREST_VARIANT]

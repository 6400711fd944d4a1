"""The reference engine: eager composition in OpenFst, pruned between stages, without the kernel's search.

Back-off arcs are plain epsilons here, so a path may take one where the kernel would not, and cost less.
`_export/notes/decode.sh` takes the same steps with OpenFst's command-line tools.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import pynini

from gairai._decode.alternatives import total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.composition import BREAKS, Stages, compose, erased, inputs, outputs
from gairai._decode.engine import Answer, Beam, Channel, Found
from gairai._grammar.algebra import any_character, any_label, delete, insert, literal
from gairai._model import marks
from gairai._model.labels import SPACE, Rule, Scored, fold
from gairai._model.parts import Part

# Edits is pruned before any lexicon has spoken, so it needs more room than the kernel's search.
_EDITS_ROOM = 1.4
_SECOND_PASS_ROOM = 1.5
_STATES_PER_ENTRY = 100
_ANSWERS_MARGIN = 30.0  # an answer that trails the best by more has no probability to speak of
_CASINGS = 4  # of one answer, that the n best may hold
# Private-use characters, which stand in for those of an item that the stages do not know.
_STAND_INS = "".join(map(chr, range(0xF0000, 0xF0100)))
_PIECE = re.compile(f"[^{marks.GAPS}{marks.CARRIED_CASES}]+")
_ENTRY = re.compile(f"([^{''.join(marks.NAMES)}]+){marks.OVERRULING}?([{marks.ENTRIES}])")


@dataclass(frozen=True)
class Pruning:
    """How far, in nats, a path may trail after Edits and after the lexicon, and how many entries go on."""

    edits: float
    lexicon: float
    entries: int

    @classmethod
    def like(cls, beam: Beam, cascade: Cascade) -> "Pruning":
        return cls(
            _EDITS_ROOM * beam.threshold / cascade.passes, beam.margin + _SECOND_PASS_ROOM, 2 * beam.width
        )

    @property
    def states(self) -> int:
        return _STATES_PER_ENTRY * self.entries


class OpenFstEngine:
    def __init__(self, cascade: Cascade) -> None:
        self._cascade, self.stages = cascade, Stages(cascade, _STAND_INS)
        self._table_rules = cache(cascade.table_rules)

    def transduce(self, part: Part, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        fst = self.stages.part(part)
        return _strings(inputs(fst, literal(text)) if inverse else outputs(literal(text), fst), n)

    def look_up(self, part: Part, key: str) -> list[Scored]:
        if rules := self._table_rules(part):
            return _listed(_values(key, self.stages.part(part), rules))
        return _listed(outputs(self.stages.table(part, literal(key)))) if key.isprintable() else []

    def costs(self, part: Part, texts: Sequence[str]) -> list[float]:
        return [_cost(literal(text) @ self.stages.part(part)) for text in texts]

    def search(self, items: Sequence[str], n: int, rivals: int, beam: Beam, derive: bool) -> list[Found]:
        return [self._search(item, n, rivals, beam) if item else ([], math.inf) for item in items]

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        spaces = [(ord(marks.UNSEPARATED), ord(SPACE)), *erased(marks.ENTRIES + marks.PREFIXED)]
        paths = (self._joined(each, self._generated(each, beam)) for each in romanized)
        return [
            _strings(outputs(each.relabel_pairs(spaces, spaces), self.stages.anything), n) for each in paths
        ]

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        # Letters and phones are distinct labels, so the word itself picks its channel.
        stages, end = self.stages, literal(BREAKS[0])
        weights = stages.channels if self._cascade.has_sounds else stages.edits
        rules = pynini.prune(outputs(literal(word) + end, stages.written) @ weights, weight=beam.threshold)
        return _strings(outputs(rules, stages.sources, stages.part(Part.ROMANIZED) + delete(end)), n)

    def _search(self, item: str, n: int, rivals: int, beam: Beam) -> Found:
        unknown = "".join(set(item) - self.stages.characters - marks.NAMES.keys())
        stand_ins = _STAND_INS[: len(unknown)]
        entries = self._entries(item.translate(str.maketrans(unknown, stand_ins)), beam)
        answers = self._weighed(entries) @ self.stages.phrase.styles
        if unknown:
            answers.relabel_pairs(opairs=[(ord(a), ord(b)) for a, b in zip(stand_ins, unknown, strict=True)])
        if Part.CONSTRAINT in self._cascade:
            answers @= self.stages.part(Part.CONSTRAINT)
        cheapest: dict[str, Scored] = {}
        for text, cost in _strings(outputs(answers), _CASINGS * rivals):
            cheapest.setdefault(fold(text), (text, cost))
        found = list(cheapest.values())[:rivals]
        found = [each for each in found if each[1] < found[0][1] + _ANSWERS_MARGIN]
        return [_answer(*each, answers, entries) for each in found[:n]], total_cost(found)

    def _entries(self, item: str, beam: Beam) -> pynini.Fst:
        """The paths that spell an item, at the costs of their entries."""
        phrase = self.stages.phrase
        stretches = outputs(literal(item), phrase.stretches).optimize()
        attested = self._attested(outputs(stretches, phrase.key), list(self._cascade.dictionaries))
        separated = stretches @ phrase.overruling
        entries = compose(separated, phrase.key, attested, phrase.one_word)
        entries |= compose(stretches - separated, phrase.key, attested)
        for piece in dict.fromkeys(_PIECE.findall(item)):
            is_other = piece.startswith(marks.OTHER)
            paths = literal(piece[1:] + marks.OTHER) if is_other else self._piece_entries(piece, beam)
            entries |= delete(literal(piece)) + insert(paths)
        case, gap = any_character(marks.CARRIED_CASES).ques, any_character(marks.GAPS)
        return outputs(literal(item + marks.END), (case + entries + gap).plus)

    def _piece_entries(self, piece: str, beam: Beam) -> pynini.Fst:
        stages, cascade = self.stages, self._cascade
        keys = outputs(literal(piece), stages.phrase.substrings).optimize()
        dictionaries = [part for part in cascade.dictionaries if part is not Part.USER_DICTIONARY]
        romanized_keys = pynini.arcmap(keys @ stages.part(Part.ROMANIZE), map_type="rmweight")
        attested = pynini.invert(romanized_keys) @ self._attested(keys, dictionaries)
        paths = pynini.Fst()
        for romanized, cost in cascade.script.readings(piece):
            generated = self._generated(romanized, beam)
            words = outputs(generated, stages.unmarked)
            usual = self._by_priority(words, cascade.usual_capitals, lambda rest: rest)
            entries = generated @ (usual + stages.ending).arcsort() | attested
            paths |= pynini.accep("", cost) + self._joined(romanized, entries)
        return paths

    def _generated(self, romanized: str, beam: Beam) -> pynini.Fst:
        """From stretches of a romanized piece to their likelier words, each with its lexicon's mark."""
        stages, cascade, pruning = self.stages, self._cascade, Pruning.like(beam, self._cascade)
        cuts = outputs(literal(romanized), stages.breaks)
        rules = pynini.prune(outputs(cuts, stages.read) @ stages.edits, weight=pruning.edits)
        # Removing epsilons joins arcs into many that trail too far, so the words are pruned again.
        spelled = outputs(rules, stages.write).prune(weight=pruning.edits)
        # Until the second pass has spoken, Edits stands in for it and counts twice.
        spelled = pynini.arcmap(spelled, map_type="power", power=cascade.passes)
        words = compose(spelled, stages.spaces, stages.lexicon).project("input")
        words.prune(weight=pruning.lexicon, nstate=pruning.states)
        entries = _unweighted(best(outputs(words, stages.entry), pruning.entries))

        spans = outputs(cuts, stages.entry).optimize()
        span_rules = outputs(spans, stages.read).arcsort()
        entries = _cheapest(inputs(entries, stages.written, span_rules, stages.edits))
        if cascade.has_sounds:
            entries = _cheapest(
                inputs(entries, stages.pronounce, stages.written, span_rules, stages.channels)
            )
        sources = (spans @ stages.spans).relabel_pairs(ipairs=erased(BREAKS))
        return compose(sources, pynini.invert(entries @ stages.spans), stages.spaces, stages.lexicon)

    def _attested(self, keys: pynini.Fst, dictionaries: Sequence[Part]) -> pynini.Fst:
        found = pynini.Fst()
        for part in dictionaries:
            found |= self.stages.entries(part, _unweighted(keys))
        return found.arcsort()

    def _joined(self, romanized: str, entries: pynini.Fst) -> pynini.Fst:
        return outputs(literal(romanized), entries.rmepsilon().plus.arcsort(), self.stages.phrase.join)

    def _weighed(self, entries: pynini.Fst) -> pynini.Fst:
        """The same paths after each kind's mark, with the costs of Kinds and of the word n-grams added."""
        stages, cascade = self.stages, self._cascade
        paths = any_character(marks.KINDS[name] for name in cascade.kinds) + entries
        words = outputs(paths, stages.phrase.cases, stages.phrase.words)

        def read_as(part: Part, unknown: str) -> pynini.Fst:
            labels = self._by_priority(words, [part], lambda rest: delete(rest) + insert(literal(unknown)))
            return compose(
                paths,
                stages.phrase.cases,
                (any_character(marks.CASES) + labels | stages.phrase.unworded).star,
            )

        paths = inputs(read_as(Part.TAGS, ""), stages.part(Part.KINDS))
        for table, ngram in cascade.word_ngrams:
            labels = read_as(table, marks.UNKNOWN_WORD).relabel_pairs(opairs=erased([SPACE, *marks.NAMES]))
            paths = inputs(labels, stages.part(ngram))
        return paths

    def _by_priority(
        self, words: pynini.Fst, tables: Sequence[Part], otherwise: Callable[[pynini.Fst], pynini.Fst]
    ) -> pynini.Fst:
        """Rewrites each word by the first of `tables` that lists it, and the rest as `otherwise` has them."""
        rest, rewrites = _unweighted(words), pynini.Fst()
        for table in tables:
            rewrites |= (listed := self.stages.table(table, rest))
            rest = (rest - _unweighted(inputs(listed))).optimize()
        return rewrites | otherwise(rest)


def best(acceptor: pynini.Fst, n: int) -> pynini.Fst:
    """The `n` cheapest distinct strings."""
    return pynini.shortestpath(acceptor.rmepsilon(), nshortest=n, unique=True).rmepsilon()


def _answer(text: str, cost: float, answers: pynini.Fst, entries: pynini.Fst) -> Answer:
    [(path, _)] = _strings(inputs(answers, literal(text)), 1)
    spelled = _ENTRY.findall(path)
    read = "".join(mark * len(words) for words, mark in spelled if mark != marks.OTHER)
    return text, cost, _cost(literal(path[1:]) @ entries), read, len(spelled), None


def _unweighted(acceptor: pynini.Fst) -> pynini.Fst:
    return pynini.determinize(pynini.arcmap(acceptor, map_type="rmweight").rmepsilon()).minimize().arcsort()


def _cheapest(acceptor: pynini.Fst) -> pynini.Fst:
    """One path for each string."""
    return pynini.determinize(acceptor, delta=1e-5)


def _cost(fst: pynini.Fst) -> float:
    return next((cost for _, cost in _listed(pynini.shortestpath(fst))), math.inf)


def _values(key: str, table: pynini.Fst, rules: Sequence[Rule]) -> pynini.Fst:
    """The values of a key in a table whose rules each read one character."""
    choices = {character: pynini.Fst() for character in key}
    for label, (character, chunk) in enumerate(rules, 1):
        if character in choices:
            choices[character] |= pynini.cross(literal(chunk), any_label([label]))
    return inputs(sum(map(choices.__getitem__, key), literal("")), table)


def _strings(acceptor: pynini.Fst, n: int) -> list[Scored]:
    return _listed(best(acceptor, n))


def _listed(acceptor: pynini.Fst) -> list[Scored]:
    paths, strings = acceptor.paths(), []
    while not paths.done():
        strings.append(("".join(map(chr, filter(None, paths.olabels()))), float(paths.weight())))
        paths.next()
    return sorted(strings, key=lambda each: (each[1], each[0]))

"""The search as plain composition. The `openfst` engine runs it, and `export` writes the same FSTs.

A model's parts each accept one word, so here they are closed over sequences of words. Every word ends in a
break that is numbered by its position in the source. That ties a word to its stretch of the source, so the
second pass can price the same stretch again by another channel.
"""

import sys
from collections.abc import Iterable
from functools import cached_property, reduce

import pynini
import pywrapfst

from gairai._errors import ModelError
from gairai._grammar.algebra import any_character, compact, delete, insert, literal, mapping
from gairai._model.folder import Files
from gairai._model.labels import JOIN, SPACE, TAB, Rule, read_rules, read_symbols
from gairai._model.manifest import REMEDY

# Private-use characters, far above any rule's label. Positions that are this many apart share one.
BREAKS = "".join(map(chr, range(0x100000, 0x100040)))


class Parts:
    """A model's files as FSTs, each read when first asked for."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self._read: dict[str, pynini.Fst] = {}

    def __getitem__(self, name: str) -> pynini.Fst:
        if name not in self._read:
            try:
                self._read[name] = pynini.Fst.read_from_string(bytes(self.files[name]))
            except pywrapfst.FstError as error:
                raise ModelError(f"{name}: OpenFst cannot read it; {REMEDY}") from error
        return self._read[name]

    def rules(self, name: str) -> list[Rule]:
        return read_rules(bytes(self.files[name])) if name in self.files else []

    @cached_property
    def characters(self) -> frozenset[str]:
        labels = read_symbols(bytes(self.files["characters.syms"]))
        return frozenset(chr(label) for label in labels if 0 < label <= sys.maxunicode)


class Stages:
    """The FSTs of the search. The rules of Sounds are numbered after those of Edits."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._edit_rules, self._sound_rules = parts.rules("edits.syms"), parts.rules("sounds.syms")
        self.rules = self._edit_rules + self._sound_rules
        self.has_sounds = "sounds.fst" in parts.files
        self.passes = 2 if self.has_sounds else 1
        self._letters = set("".join(target for _, target in self._edit_rules))
        self._break = any_character(BREAKS)

    @cached_property
    def breaks(self) -> pynini.Fst:
        """Cuts a romanized source into words in every way, and always at a space."""
        symbols = set("".join(source for source, _ in self.rules))
        fst, cycle = pynini.Fst(), len(BREAKS)
        fst.add_states(2 * cycle)  # for each position, one before a word and one inside it
        for at, label in enumerate(map(ord, BREAKS)):
            for state in at, cycle + at:
                for symbol in map(ord, symbols):
                    fst.add_arc(state, pynini.Arc(symbol, symbol, 0, cycle + (at + 1) % cycle))
            fst.add_arc(cycle + at, pynini.Arc(0, label, 0, at)).set_final(at)
            fst.add_arc(cycle + at, pynini.Arc(ord(SPACE), label, 0, at))
            fst.add_arc(at, pynini.Arc(ord(SPACE), 0, 0, at))
        return fst.set_start(0).arcsort()

    @cached_property
    def read(self) -> pynini.Fst:
        """From romanized words to every sequence of rules that reads them."""
        return self._rules_of(source for source, _ in self.rules)

    @cached_property
    def sources(self) -> pynini.Fst:
        """The inverse of `read`, but with each rule before its text, as composing from the left needs."""
        return self._chunks_of(source for source, _ in self.rules)

    @cached_property
    def written(self) -> pynini.Fst:
        """From words, in letters or in phones, to every sequence of rules that writes them."""
        return self._rules_of(target for _, target in self.rules)

    @cached_property
    def edits(self) -> pynini.Fst:
        return _words(self._parts["edits.fst"], self._break)

    @cached_property
    def write(self) -> pynini.Fst:
        """From rules to words, of which any but the last may be marked as solid with the next."""
        word = any_character(self._letters).plus
        words = (word + insert(literal(JOIN)).ques + self._break).star + word + self._break
        return (self._chunks_of(target for _, target in self._edit_rules) @ words.optimize()).arcsort()

    @cached_property
    def spaces(self) -> pynini.Fst:
        """Breaks become spaces, as the lexicon has them."""
        kept = any_character({*self._letters, JOIN})
        return (kept | mapping((each, SPACE) for each in BREAKS)).star.optimize().arcsort()

    @cached_property
    def lexicon(self) -> pynini.Fst:
        entries = (self._parts[name] for name in ("words.fst", "letters.fst", "acronyms.fst"))
        return _words(pynini.union(*entries), literal(SPACE))

    @cached_property
    def pronounce(self) -> pynini.Fst:
        """Each word stays as it is spelled, or becomes one of its pronunciations."""
        phones = set("".join(target for _, target in self._sound_rules))
        spoken = self._parts["pronunciations.fst"].copy()
        spoken.relabel_pairs(_erased({TAB, *phones}), _erased({TAB, *self._letters}))
        spelled = any_character(self._letters).plus.optimize()
        return _words(spelled | spoken, (delete(literal(JOIN)).ques + self._break).optimize())

    @cached_property
    def channels(self) -> pynini.Fst:
        """Each word pays Edits or Sounds."""
        first = len(self._edit_rules)
        shifted = [(label, first + label) for label in range(1, len(self._sound_rules) + 1)]
        sounds = self._parts["sounds.fst"].copy().relabel_pairs(shifted, shifted)
        return _words(self._parts["edits.fst"] | sounds, self._break)

    @cached_property
    def join(self) -> pynini.Fst:
        """From words with their breaks to the answer."""
        word = any_character(self._letters).plus
        gap = delete(literal(JOIN) + self._break) | pynini.cross(self._break, literal(SPACE))
        return ((word + gap).star + word + delete(self._break)).rmepsilon().arcsort()

    def _rules_of(self, chunks: Iterable[str]) -> pynini.Fst:
        return self._any_of((pynini.escape(chunk), f"[{label}]") for label, chunk in enumerate(chunks, 1))

    def _chunks_of(self, chunks: Iterable[str]) -> pynini.Fst:
        return self._any_of((f"[{label}]", pynini.escape(chunk)) for label, chunk in enumerate(chunks, 1))

    def _any_of(self, rows: Iterable[tuple[str, str]]) -> pynini.Fst:
        """Any sequence of breaks and of `rows`, where a number in brackets is a label."""
        row = pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")
        return compact((row | self._break).star).arcsort()


def compose(*fsts: pynini.Fst) -> pynini.Fst:
    """The composition of `fsts` from left to right, so that the first keeps every result small."""
    return reduce(pynini.compose, fsts)


def outputs(*fsts: pynini.Fst) -> pynini.Fst:
    """The acceptor of what the composition writes."""
    return compose(*fsts).project("output").rmepsilon()


def inputs(*fsts: pynini.Fst) -> pynini.Fst:
    """The acceptor of what the composition reads."""
    return compose(*fsts).project("input").rmepsilon()


def _words(word: pynini.Fst, end: pynini.Fst) -> pynini.Fst:
    return (word + end).closure(1).arcsort()


def _erased(characters: Iterable[str]) -> list[tuple[int, int]]:
    return [(ord(character), 0) for character in characters]

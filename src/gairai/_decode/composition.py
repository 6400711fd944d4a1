"""The cascade's stages as FSTs for plain composition, which the `openfst` engine runs and `export` writes.

Composition cannot tell from a word which stretch of the source it spells, so each word ends in a break that
is numbered by its position in the romanized source. An entry with the breaks on both its sides can then be
priced again, by another channel, on the same stretch.
"""

import string
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, reduce

import pynini
import pywrapfst

from gairai._decode.cascade import Cascade
from gairai._decode.phrase_stages import PhraseStages
from gairai._errors import ModelError
from gairai._grammar.algebra import (
    any_character,
    compact,
    delete,
    input_alphabet,
    insert,
    literal,
    mapping,
    star,
)
from gairai._model import marks
from gairai._model.labels import JOIN, SPACE, TAB, read_symbols
from gairai._model.manifest import REMEDY
from gairai._model.parts import Part

# Private-use characters, far above any rule's label. Positions that are this many apart share one.
BREAKS = "".join(map(chr, range(0x100000, 0x100080)))

# The stages in the order in which they apply, and the optional ones with the part that each needs.
_NAMES = """normalize cased split romanize breaks read edits write spaces lexicon entry written pronounce
    channels spans unmarked capitals ending substrings dictionary clippings join stretches key one-word
    overruling cases words unworded tags kinds vocabulary phrases styles"""
_NEEDS = {
    "cased": Part.CASED,
    "pronounce": Part.SOUNDS,
    "channels": Part.SOUNDS,
    "vocabulary": Part.PHRASES,
    "phrases": Part.PHRASES,
}
_TABLES = {
    "capitals": Part.CAPITALS,
    "dictionary": Part.DICTIONARY,
    "clippings": Part.CLIPPINGS,
    "tags": Part.TAGS,
    "vocabulary": Part.VOCABULARY,
}
_STORED = {"romanize": Part.ROMANIZE, "kinds": Part.KINDS, "phrases": Part.PHRASES}


class Stages(Mapping[str, pynini.Fst]):
    """Each stage by name, built when first asked for. Sounds' rules are numbered after those of Edits."""

    def __init__(self, cascade: Cascade, more_characters: str = "") -> None:
        self._cascade, self._more_characters = cascade, more_characters
        self._parts: dict[Part, pynini.Fst] = {}
        self._names = [name for name in _NAMES.split() if name not in _NEEDS or _NEEDS[name] in cascade]
        self._break = any_character(BREAKS)

    def __getitem__(self, name: str) -> pynini.Fst:
        if name not in self._names:
            raise KeyError(name)
        if name in _TABLES:
            return self.entries(_TABLES[name], self.anything).arcsort()
        if name in _STORED:
            return self.part(_STORED[name]).copy()
        return getattr(self if hasattr(Stages, name) else self.phrase, name.replace("-", "_")).copy()

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def part(self, part: Part) -> pynini.Fst:
        if part not in self._parts:
            try:
                self._parts[part] = pynini.Fst.read_from_string(bytes(self._cascade[part]))
            except pywrapfst.FstError as error:
                raise ModelError(f"{part}: OpenFst cannot read it; {REMEDY}") from error
        return self._parts[part]

    def table(self, part: Part, keys: pynini.Fst) -> pynini.Fst:
        """A table as a transducer from those of `keys` that it has."""
        if part not in self._cascade:
            return pynini.Fst()
        rows = (keys + insert(literal(TAB) + self._any_value)).rmepsilon() @ self.part(part)
        return rows @ self._value

    def entries(self, part: Part, keys: pynini.Fst) -> pynini.Fst:
        """The same, but each value of a dictionary ends in its mark."""
        values = self.table(part, keys)
        return values @ self._marked(mark) if (mark := self._cascade.dictionaries.get(part)) else values

    @cached_property
    def characters(self) -> frozenset[str]:
        """Those that may stand in an item or in an answer."""
        labels = read_symbols(bytes(self._cascade[Part.CHARACTERS]))
        stored = {chr(label) for label in labels if ord(SPACE) <= label <= sys.maxunicode}
        written = stored.union(string.printable.rstrip(), self._cascade.letters, self._more_characters, SPACE)
        return frozenset(
            {*written, *(c.upper() for c in written if len(c.upper()) == 1)} - marks.NAMES.keys()
        )

    @cached_property
    def anything(self) -> pynini.Fst:
        return star(any_character(self.characters))

    @cached_property
    def rules(self) -> list[tuple[str, str]]:
        return self._cascade.rules("edits") + self._cascade.rules("sounds")

    @cached_property
    def phrase(self) -> PhraseStages:
        minor = self.part(Part.MINOR_WORDS) if Part.MINOR_WORDS in self._cascade else pynini.Fst()
        return PhraseStages(self._cascade, self.characters, minor)

    @cached_property
    def normalize(self) -> pynini.Fst:
        return self._on_runs(self.part(Part.NORMALIZE))

    @cached_property
    def cased(self) -> pynini.Fst:
        """Takes the place of `normalize` before `split`, where the source has capitals."""
        return self._on_runs(self.part(Part.CASED))

    def _on_runs(self, clean: pynini.Fst) -> pynini.Fst:
        """A stage of the grammar on each run of the characters that it reads. Others stay as they are."""
        others = any_character(c for c in self.characters if not self._cascade.script.is_typed(c)).plus
        return ((clean + others).star + clean).rmepsilon().arcsort()

    @cached_property
    def breaks(self) -> pynini.Fst:
        """Cuts a romanized piece into words in every way."""
        symbols = set("".join(source for source, _ in self.rules))
        fst, cycle = pynini.Fst(), len(BREAKS)
        fst.add_states(2 * cycle)  # for each position, one before a word and one inside it
        for at, label in enumerate(map(ord, BREAKS)):
            for state in at, cycle + at:
                for symbol in map(ord, symbols):
                    fst.add_arc(state, pynini.Arc(symbol, symbol, 0, cycle + (at + 1) % cycle))
            fst.add_arc(cycle + at, pynini.Arc(0, label, 0, at)).set_final(at)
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
    def edits(self) -> pynini.Fst:
        return self._words(self.part(Part.EDITS))

    @cached_property
    def write(self) -> pynini.Fst:
        """From rules to words, of which any but the last may be marked as a prefix of the next."""
        words = (self._word + insert(literal(JOIN)).ques + self._break).star + self._word + self._break
        return (self._chunks_of(target for _, target in self._cascade.rules()) @ words.optimize()).arcsort()

    @cached_property
    def spaces(self) -> pynini.Fst:
        """Each break after a word becomes a space, as the lexicon has it. An opening break is dropped."""
        word = self._word + literal(JOIN).ques + mapping((each, SPACE) for each in BREAKS)
        return compact((delete(self._break).ques + word.plus).rmepsilon()).arcsort()

    @cached_property
    def lexicon(self) -> pynini.Fst:
        """Each word pays a lexicon, and that lexicon's mark replaces the space after it."""
        lexicons = (self.part(part) + mapping([(SPACE, mark)]) for part, mark, _ in self._cascade.lexicons)
        return pynini.union(*lexicons).closure(1).arcsort()

    @cached_property
    def entry(self) -> pynini.Fst:
        """From words with their breaks to any one of them, with the break before it too."""
        inside = any_character({*self._symbols, JOIN}).plus
        skipped = delete((inside + self._break).star)
        opening = insert(literal(BREAKS[0])) | skipped + delete(inside) + self._break
        return compact((opening + inside + self._break + skipped).rmepsilon()).arcsort()

    @cached_property
    def written(self) -> pynini.Fst:
        """From words, in letters or in phones, to every sequence of rules that writes them."""
        return self._rules_of((target for _, target in self.rules), (JOIN, ""))

    @cached_property
    def pronounce(self) -> pynini.Fst:
        """An entry stays as it is spelled, or becomes one of its pronunciations."""
        phones = set("".join(target for _, target in self._cascade.rules("sounds")))
        spoken = self.part(Part.PRONUNCIATIONS).copy()
        spoken.relabel_pairs(erased({TAB, *phones}), erased({TAB, *self._cascade.letters}))
        return (self._break + (self._word | spoken) + literal(JOIN).ques + self._break).arcsort()

    @cached_property
    def channels(self) -> pynini.Fst:
        """Each word pays Edits or Sounds."""
        first = len(self._cascade.rules())
        shifted = [(label - first, label) for label in range(first + 1, len(self.rules) + 1)]
        return self._words(
            self.part(Part.EDITS) | self.part(Part.SOUNDS).copy().relabel_pairs(shifted, shifted)
        )

    @cached_property
    def spans(self) -> pynini.Fst:
        """From an entry to its two breaks."""
        return (
            (self._break + delete(any_character({*self._symbols, JOIN}).plus) + self._break)
            .rmepsilon()
            .arcsort()
        )

    @cached_property
    def ending(self) -> pynini.Fst:
        """What follows the word of a generated entry."""
        return (literal(JOIN).ques + any_character(marks.GENERATED)).optimize()

    @cached_property
    def unmarked(self) -> pynini.Fst:
        """From a generated entry to its word."""
        return (self._word + delete(self.ending)).rmepsilon().arcsort()

    @cached_property
    def _word(self) -> pynini.Fst:
        return any_character(self._cascade.letters).plus.optimize()

    @cached_property
    def _symbols(self) -> set[str]:
        return set("".join(map("".join, self.rules)))

    @cached_property
    def table_labels(self) -> set[str]:
        """Every label that a table's values may have: characters, marks, tags and the numbers of words."""
        tables = [part for part in (Part.TAGS, *dict(self._cascade.word_ngrams)) if part in self._cascade]
        labels = set[str]().union(*(input_alphabet(self.part(part)) for part in tables))
        return {*labels, *self.characters, *marks.NAMES, marks.UNKNOWN_WORD} - {TAB}

    @cached_property
    def _any_value(self) -> pynini.Fst:
        return star(any_character(self.table_labels))

    @cached_property
    def _value(self) -> pynini.Fst:
        return (delete(self.anything + literal(TAB)) + self._any_value).rmepsilon().arcsort()

    def _marked(self, mark: str) -> pynini.Fst:
        """Adds `mark` to a value that has none, and drops the comment after one."""
        own = any_character(marks.ENTRIES) + delete(self.anything)
        return (self.anything + (insert(literal(mark)) | own)).rmepsilon().arcsort()

    def _words(self, word: pynini.Fst) -> pynini.Fst:
        return (self._break.ques + (word + self._break).closure(1)).arcsort()

    def _rules_of(self, chunks: Iterable[str], *more: tuple[str, str]) -> pynini.Fst:
        return self._any_of([*((pynini.escape(chunk), f"[{n}]") for n, chunk in enumerate(chunks, 1)), *more])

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
    return pynini.project(compose(*fsts), "output").rmepsilon()


def inputs(*fsts: pynini.Fst) -> pynini.Fst:
    """The acceptor of what the composition reads."""
    return pynini.project(compose(*fsts), "input").rmepsilon()


def erased(characters: Iterable[str]) -> list[tuple[int, int]]:
    """The pairs that relabel each character as epsilon."""
    return [(ord(character), 0) for character in characters]

"""The cascade as FSTs that stock tools can compose, in OpenFst's binary forms and as AT&T text."""

import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import pynini
import pywrapfst

from gairai._decode.composition import BREAKS, Parts, Stages
from gairai._decode.engine import ONE_BEST
from gairai._decode.model import RIVALS
from gairai._decode.openfst import Pruning
from gairai._errors import InputError
from gairai._grammar.algebra import any_character, delete, insert, literal, star
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, SPACE, TAB, character_symbols, read_symbols, rule_symbols

_SECOND_PASS = ("pronounce", "written", "channels")
# The tapes whose labels are rules. All others are characters.
_READS_RULES = frozenset({"edits", "write", "channels"})
_WRITES_RULES = frozenset({"read", "edits", "written", "channels"})
# Enough to lose a tie. Subtracting the listed words instead would take an arc a character at each state.
_UNCASED_COST = 0.001
_BREAK_NAMES = {ord(each): f"<break{number}>" for number, each in enumerate(BREAKS)}
_ATT_NAMES = {"\0": "@0@", SPACE: "@_SPACE_@", TAB: "@_TAB_@", JOIN: "<join>"}


class Cascade:
    """A model's stages by name, in the order in which they apply."""

    def __init__(self, model: ModelFolder) -> None:
        self._model, self._parts = model, Parts(model)
        self._stages = Stages(self._parts)
        second_pass = _SECOND_PASS if self._stages.has_sounds else ()
        first_pass = "normalize", "romanize", "breaks", "read", "edits", "write", "spaces", "lexicon"
        self.names = (*first_pass, *second_pass, "join", "capitals", "dictionary")

    def __getitem__(self, name: str) -> pynini.Fst:
        if name in ("normalize", "romanize"):
            return self._parts[f"{name}.fst"]
        fst: pynini.Fst = getattr(self if name in ("capitals", "dictionary") else self._stages, name)
        return fst

    @property
    def capitals(self) -> pynini.Fst:
        """Each word takes the capitals that it usually has."""
        uncased = pynini.accep("", _UNCASED_COST) + self._any_but(SPACE).plus.optimize()
        word = self._table("capitals.fst") | uncased
        return (word + (literal(SPACE) + word).star).arcsort()

    @property
    def dictionary(self) -> pynini.Fst:
        """From a normalized source to its attested targets."""
        separators = self._model.manifest.alphabets.separators
        key = (self._any_but(separators) | delete(any_character(separators))).star.optimize()
        return (key @ self._table("dictionary.fst").arcsort()).arcsort()

    def script_settings(self) -> dict[str, object]:
        pruning = Pruning.like(ONE_BEST, self._stages)
        return {
            **vars(pruning),
            "states": pruning.states,
            "answers": RIVALS,
            "readings": self._model.manifest.alphabets.readings,
            "passes": self._stages.passes,
        }

    def symbol_files(self, *, att: bool = False) -> dict[str, bytes]:
        tables = {"characters.syms": self._character_names(att), "rules.syms": self._rule_names(att)}
        return {
            file: "".join(f"{name}\t{label}\n" for label, name in names.items()).encode()
            for file, names in tables.items()
        }

    def att(self, name: str) -> bytes:
        """A stage as text for HFST and `fstcompile`."""
        characters, rules = _symbol_table(self._character_names(True)), _symbol_table(self._rule_names(True))
        # HFST and foma take state 0 for the start.
        fst = (pynini.accep("") + self[name]).connect()
        text: str = fst.print(
            isymbols=rules if name in _READS_RULES else characters,
            osymbols=rules if name in _WRITES_RULES else characters,
        )
        return text.encode()

    def _character_names(self, att: bool) -> dict[int, str]:
        characters = self._parts.characters.union(*map("".join, self._stages.rules))
        names = read_symbols(character_symbols(characters))
        if att:
            names |= {ord(each): each for each in characters if each > SPACE}
            names |= {ord(each): name for each, name in _ATT_NAMES.items()}
        return names | _BREAK_NAMES

    def _rule_names(self, att: bool) -> dict[int, str]:
        epsilon = {0: _ATT_NAMES["\0"]} if att else {}
        return read_symbols(rule_symbols(self._stages.rules)) | epsilon | _BREAK_NAMES

    def _table(self, name: str) -> pynini.Fst:
        """A table as a transducer from key to value."""
        if name not in self._model:
            return pynini.Fst()
        text, tab = star(self._any_but(TAB)), literal(TAB)
        key, value = (text + insert(tab + text)).rmepsilon(), (delete(text + tab) + text).rmepsilon()
        return key @ self._parts[name] @ value.arcsort()

    def _any_but(self, characters: str) -> pynini.Fst:
        return any_character(self._parts.characters.difference(characters))


def for_foma(att: bytes) -> bytes | None:
    """AT&T text as foma reads it, with a space as itself; None if it has weights, which foma would drop."""
    if any(line.count(b"\t") in (1, 4) for line in att.split(b"\n")):
        return None
    return att.replace(_ATT_NAMES[SPACE].encode(), SPACE.encode())


def archive(fsts: Mapping[str, pynini.Fst]) -> bytes:
    """A FAR file of the FSTs under their keys."""
    with suppress(OSError, pywrapfst.FstError), tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "archive.far")
        with pynini.Far(str(path), "w", far_type="sttable") as far:
            for key in sorted(fsts):
                far[key] = fsts[key]
        # OpenFst does not report every failed write. A whole archive ends with its number of entries.
        if (content := path.read_bytes()).endswith(len(fsts).to_bytes(8, sys.byteorder)):
            return content
    raise InputError("the archive's temporary file cannot be written; free some space, or set TMPDIR")


def _symbol_table(names: Mapping[int, str]) -> pynini.SymbolTable:
    table = pynini.SymbolTable()
    for label, name in names.items():
        table.add_symbol(name, label)
    return table

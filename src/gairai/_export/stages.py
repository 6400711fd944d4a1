"""The cascade as FSTs that stock tools can compose, in OpenFst's binary forms and as AT&T text."""

import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import pynini
import pywrapfst

from gairai._decode.cascade import Cascade
from gairai._decode.composition import BREAKS, Stages
from gairai._decode.openfst import Pruning
from gairai._errors import InputError
from gairai._model import marks
from gairai._model.labels import JOIN, SPACE, TAB, character_symbols, read_symbols, rule_symbols

# The tapes whose labels are rules. All others are characters.
_READS_RULES = frozenset({"edits", "write", "channels"})
_WRITES_RULES = frozenset({"read", "edits", "written", "channels"})
_BREAK_NAMES = {ord(each): f"<break{number}>" for number, each in enumerate(BREAKS)}
_ATT_NAMES = {"\0": "@0@", SPACE: "@_SPACE_@", TAB: "@_TAB_@", JOIN: "<join>"}


class ExportedStages:
    """A model's stages, with what other tools need to read them."""

    def __init__(self, cascade: Cascade) -> None:
        self._cascade, self.stages = cascade, Stages(cascade)

    def script_settings(self) -> dict[str, object]:
        cascade, pruning = self._cascade, Pruning.like(self._cascade.beam(1), self._cascade)
        labels = {name: ord(mark) for mark, name in marks.NAMES.items()}
        ranges = {
            "gaps": marks.GAPS,
            "cases": marks.CASES,
            "kinds": "".join(marks.KINDS.values()),
            "breaks": BREAKS,
        }
        ranges["marks"] = "".join(marks.NAMES)
        return {
            **vars(pruning),
            **{f"{name}_mark": label for name, label in labels.items()},
            **{name: f"{ord(each[0])} {ord(each[-1])}" for name, each in ranges.items()},
            "states": pruning.states,
            "readings": cascade.alphabets.readings,
            "passes": cascade.passes,
        }

    def tapes(self, name: str) -> tuple[str, str]:
        """The symbol table that names each tape of a stage."""
        reads, writes = (
            "rules" if name in names else "characters" for names in (_READS_RULES, _WRITES_RULES)
        )
        return f"{reads}.syms", f"{writes}.syms"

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
        fst = (pynini.accep("") + self.stages[name]).connect()
        text: str = fst.print(
            isymbols=rules if name in _READS_RULES else characters,
            osymbols=rules if name in _WRITES_RULES else characters,
        )
        return text.encode()

    def _character_names(self, att: bool) -> dict[int, str]:
        characters = self.stages.characters.union(*map("".join, self.stages.rules), TAB, JOIN)
        names = read_symbols(character_symbols(characters))
        if att:
            names |= {ord(each): each for each in characters if each > SPACE}
            names |= {ord(each): name for each, name in _ATT_NAMES.items()}
        numbered = {ord(each): f"<{ord(each):X}>" for each in self.stages.table_labels - characters}
        return (
            names | numbered | {ord(mark): f"<{name}>" for mark, name in marks.NAMES.items()} | _BREAK_NAMES
        )

    def _rule_names(self, att: bool) -> dict[int, str]:
        epsilon = {0: _ATT_NAMES["\0"]} if att else {}
        return read_symbols(rule_symbols(self.stages.rules)) | epsilon | _BREAK_NAMES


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

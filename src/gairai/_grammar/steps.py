"""The steps that a stage is composed of: rule tables, Unicode normal forms, pynini code and compiled FSTs."""

import runpy
import traceback
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol, cast

import pynini

from gairai._errors import GrammarError
from gairai._grammar.algebra import any_character, input_alphabet, star
from gairai._grammar.foreign_fst import read_foreign_fst
from gairai._grammar.notation import Classes, is_code_point
from gairai._grammar.rewrite import compile_rewrites
from gairai._grammar.rules import RewriteRule, read_rewrites
from gairai._text.chunks import read_chunks


class Step(Protocol):
    @property
    def name(self) -> str: ...

    def reads(self) -> frozenset[str]:
        """The characters that the step is known to rewrite."""

    def mentions(self) -> frozenset[str]:
        """Those, and the characters that it writes or looks at."""

    def compile(self, alphabet: frozenset[str]) -> pynini.Fst:
        """The step as a transducer over strings of `alphabet`."""


@dataclass(frozen=True)
class TableStep:
    name: str
    rules: tuple[RewriteRule, ...]

    def reads(self) -> frozenset[str]:
        return frozenset().union(*(rule.source for rule in self.rules))

    def mentions(self) -> frozenset[str]:
        slots = {slot.characters for rule in self.rules for slot in rule.left + rule.right}
        return self.reads().union(*slots, *(rule.target for rule in self.rules))

    def compile(self, alphabet: frozenset[str]) -> pynini.Fst:
        return compile_rewrites(self.rules, alphabet)


class _OpaqueStep:
    """A step that takes its alphabet from the rest of the stage."""

    def reads(self) -> frozenset[str]:
        return frozenset()

    def mentions(self) -> frozenset[str]:
        return frozenset()


@dataclass(frozen=True)
class UnicodeStep(_OpaqueStep):
    """A normal form, applied to one character at a time."""

    name: Literal["NFD", "NFKD", "NFKC"]

    def compile(self, alphabet: frozenset[str]) -> pynini.Fst:
        forms = {character: unicodedata.normalize(self.name, character) for character in sorted(alphabet)}
        return compile_rewrites((RewriteRule(old, new) for old, new in forms.items() if old != new), alphabet)


@dataclass(frozen=True)
class CodeStep(_OpaqueStep):
    """A Python file whose `build(sigma_star)` returns an FST. Compiling it runs the file."""

    name: str
    path: Path

    def compile(self, alphabet: frozenset[str]) -> pynini.Fst:
        try:
            with pynini.default_token_type("utf8"):
                build = runpy.run_path(str(self.path)).get("build")
                fst = build(star(any_character(alphabet))) if callable(build) else None
        except (Exception, SystemExit) as error:
            raise GrammarError(
                f"{self._place(error)}: {type(error).__name__}: {error}; correct the code"
            ) from error
        if not isinstance(fst, pynini.Fst):
            raise GrammarError(f"{self.path}: define build(sigma_star), and have it return a pynini.Fst")
        return _usable(fst, self.path)

    def _place(self, error: BaseException) -> str:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(self.path)]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        return f"{self.path}, line {line}" if line else str(self.path)


@dataclass(frozen=True)
class CompiledStep:
    """An OpenFst file whose labels are code points."""

    name: str
    fst: pynini.Fst

    def reads(self) -> frozenset[str]:
        return input_alphabet(self.fst)

    def mentions(self) -> frozenset[str]:
        return self.reads()

    def compile(self, alphabet: frozenset[str]) -> pynini.Fst:
        return star(any_character(alphabet)) @ self.fst


def read_step(source: Path | str, classes: Classes) -> Step:
    if isinstance(source, str):
        return UnicodeStep(cast(Literal["NFD", "NFKD", "NFKC"], source))
    if source.suffix == ".py":
        return CodeStep(source.name, source)
    if source.suffix == ".fst":
        return CompiledStep(source.name, _usable(_read_fst(source), source))
    return TableStep(source.name, tuple(read_rewrites(source, classes)))


def _read_fst(path: Path) -> pynini.Fst:
    fst = read_foreign_fst(b"".join(read_chunks(path)))
    if fst is None:
        raise GrammarError(f"{path}: not an OpenFst binary file, or a damaged one; write it with fstcompile")
    return fst


def _usable(fst: pynini.Fst, path: Path) -> pynini.Fst:
    """`fst` without symbol tables, once it is known to meet what the decoder expects."""
    if fst.arc_type() != "standard":
        raise GrammarError(f"{path}: the arcs are of type {fst.arc_type()}; use fstmap --map_type=to_std")
    labels = {
        label for state in fst.states() for arc in fst.arcs(state) for label in (arc.ilabel, arc.olabel)
    }
    if not all(map(is_code_point, labels)) or _has_other_numbering(fst):
        raise GrammarError(f'{path}: the labels are not code points; compile it with token_type="utf8"')
    return fst.copy().set_input_symbols(None).set_output_symbols(None)


def _has_other_numbering(fst: pynini.Fst) -> bool:
    tables = filter(None, (fst.input_symbols(), fst.output_symbols()))
    return any(
        label and len(symbol) == 1 and ord(symbol) != label for table in tables for label, symbol in table
    )

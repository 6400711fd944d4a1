"""Compile the stages of a grammar by composing their steps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial, reduce

import pynini
import pywrapfst

from gairai._errors import GrammarError
from gairai._grammar.algebra import any_character, compact, has_epsilon_cycle, output_alphabet, star
from gairai._grammar.folder import Grammar, Stage
from gairai._grammar.latin import TOKENIZED
from gairai._grammar.manifest import MANIFEST
from gairai._grammar.notation import quoted
from gairai._grammar.sharing import share_arcs
from gairai._grammar.steps import Step, read_step


@dataclass(frozen=True)
class BuiltStep:
    """A step, the characters that can reach it, and its transducer over them."""

    step: Step
    alphabet: frozenset[str]
    fst: pynini.Fst


@dataclass(frozen=True)
class BuiltStage:
    name: str
    properties: tuple[str, ...]
    alphabet: frozenset[str] = field(repr=False)
    steps: tuple[BuiltStep, ...] = field(repr=False)
    fst: pynini.Fst = field(repr=False)

    def to_bytes(self) -> bytes:
        """The stage as a `const` FST file, which the kernel can map into memory."""
        return bytes(pywrapfst.convert(self.fst, "const").write_to_string())


@dataclass(frozen=True)
class BuiltGrammar:
    grammar: Grammar
    normalize: BuiltStage
    romanize: BuiltStage
    optional_stages: tuple[BuiltStage, ...]

    @property
    def stages(self) -> tuple[BuiltStage, ...]:
        return self.normalize, self.romanize, *self.optional_stages


def compile_grammar(grammar: Grammar) -> BuiltGrammar:
    """Every stage, compiled from the folder. This runs any Python code that the grammar has."""
    normalize, romanize, *optional = compile_stages(grammar, grammar.stages)
    return BuiltGrammar(grammar, normalize, romanize, tuple(optional))


def compile_stages(grammar: Grammar, stages: Iterable[Stage]) -> Iterator[BuiltStage]:
    """Those of the grammar's stages."""
    read = cache(partial(read_step, classes=grammar.classes))
    script = grammar.romanize.alphabet or read(grammar.romanize.steps[0]).reads()
    if not script:
        raise GrammarError(
            f"{grammar.folder / MANIFEST}: Romanize reads no characters; "
            'add rules to its first step, or list them under [romanize], as in alphabet = "а..я"'
        )
    for capital, small in grammar.capitals.items():
        if capital in script or small not in script:
            raise GrammarError(
                f"{grammar.normalize.steps[-1]}: {quoted(capital)} → {quoted(small)} does not lead into the "
                "script; have Romanize read the small letter, and not the capital"
            )
    for stage in stages:
        steps = list(map(read, stage.steps))
        alphabet = TOKENIZED if stage.name == "tokenize" else script
        if stage.name in ("normalize", "cased"):
            alphabet = script.union(stage.alphabet, *(step.mentions() for step in steps))
        yield _compile_stage(grammar, stage, steps[:-1] if stage.name == "cased" else steps, alphabet)


def _compile_stage(grammar: Grammar, stage: Stage, steps: list[Step], alphabet: frozenset[str]) -> BuiltStage:
    place = f"{grammar.folder / MANIFEST}, [{stage.name}]"
    built, reaching = [], alphabet
    for step in steps:
        fst = _smallest(step.compile(reaching))
        built.append(BuiltStep(step, reaching, fst))
        reaching = output_alphabet(fst)
        if not reaching:
            raise GrammarError(f"{place}: {step.name} lets no character through; check its rules")
        if has_epsilon_cycle(fst):
            raise GrammarError(
                f"{place}: {step.name} can write without end; make each of its loops read input"
            )
    whole = reduce(_then, (step.fst for step in built), star(any_character(alphabet)))
    return BuiltStage(
        stage.name, stage.properties, alphabet, tuple(built), share_arcs(whole).arcsort("ilabel")
    )


def _then(first: pynini.Fst, second: pynini.Fst) -> pynini.Fst:
    # This filter has `second` finish writing before `first` deletes more, which needs far fewer states.
    return _smallest(pynini.compose(first, second, compose_filter="alt_sequence"))


def _smallest(fst: pynini.Fst) -> pynini.Fst:
    return compact(compact(fst).rmepsilon())

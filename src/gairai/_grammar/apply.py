"""Run text through the stages, as the decoder does."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby

import pynini

from gairai._errors import InputError
from gairai._grammar.algebra import literal
from gairai._grammar.stages import BuiltGrammar, BuiltStage
from gairai._limits import ANSWERS, ITEM_CHARACTERS
from gairai._text.stand_ins import StandIns


@dataclass(frozen=True)
class Reading:
    text: str
    cost: float


@dataclass(frozen=True)
class Snapshot:
    """The cheapest readings after a stage, and the best one after each of its steps."""

    stage: str
    readings: tuple[Reading, ...]
    steps: tuple[tuple[str, str], ...]


def trace(built: BuiltGrammar, text: str, n: int = 1, *, reverse: bool = False) -> Iterator[Snapshot]:
    """`text` after each stage. The best reading goes on; a stage that has none ends the trace.

    In `reverse` the one stage is Tokenize.
    """
    if any(unicodedata.category(character) == "Cs" for character in text):
        raise InputError(f"{text!a}: not valid Unicode; set the terminal to UTF-8")
    if len(text) > ITEM_CHARACTERS:
        raise InputError(f"the text has over {ITEM_CHARACTERS} characters; give a word or a short phrase")
    if not 1 <= n <= ANSWERS:
        raise InputError(f"{n} readings were asked for; ask for 1 to {ANSWERS}")
    tokenize = [stage for stage in built.optional_stages if stage.name == "tokenize"]
    if reverse and not tokenize:
        raise InputError(f"{built.grammar.name} has no Tokenize; add [tokenize] with its steps")
    for stage in tokenize if reverse else (built.normalize, built.romanize):
        results = readings(stage, text, n)
        yield Snapshot(stage.name, results, tuple(_after_each_step(stage, text)))
        if not results:
            return
        text = results[0].text


def readings(stage: BuiltStage, text: str, n: int = 1) -> tuple[Reading, ...]:
    """The `n` cheapest distinct outputs of the stage."""
    stand_ins = _stand_ins(stage.alphabet)
    found = cheapest(outputs(stage, stand_ins.shown(text)), n)
    restored = [Reading(real, each.cost) for each in found if (real := stand_ins.restored(each.text, text))]
    return tuple(restored) if len(restored) == len(found) else cheapest(outputs(stage, text), n)


def outputs(stage: BuiltStage, text: str) -> pynini.Fst:
    """Every output of the stage. It rewrites each run of its alphabet, and other characters pass."""
    return _joined([literal(run) @ stage.fst if ours else literal(run) for ours, run in _runs(stage, text)])


def cheapest(lattice: pynini.Fst, n: int) -> tuple[Reading, ...]:
    paths = pynini.shortestpath(lattice, nshortest=n, unique=True).paths("utf8", "utf8")
    found = (Reading(text, float(weight)) for _, text, weight in paths.items())
    return tuple(sorted(found, key=lambda reading: (reading.cost, reading.text)))


def _after_each_step(stage: BuiltStage, text: str) -> Iterator[tuple[str, str]]:
    stand_ins = _stand_ins(stage.alphabet)
    pieces = [(ours, literal(run)) for ours, run in _runs(stage, stand_ins.shown(text))]
    for built in stage.steps:
        pieces = [(ours, piece @ built.fst if ours else piece) for ours, piece in pieces]
        best = cheapest(_joined([piece for _, piece in pieces]), 1)
        if not best:
            return
        yield built.step.name, stand_ins.restored(best[0].text, text) or best[0].text


@cache
def _stand_ins(alphabet: frozenset[str]) -> StandIns:
    return StandIns(re.escape("".join(alphabet)))


def _runs(stage: BuiltStage, text: str) -> list[tuple[bool, str]]:
    return [(ours, "".join(run)) for ours, run in groupby(text, stage.alphabet.__contains__)]


def _joined(pieces: list[pynini.Fst]) -> pynini.Fst:
    return sum(pieces, literal("")).project("output").rmepsilon()

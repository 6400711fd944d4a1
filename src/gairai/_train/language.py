"""What training takes from a grammar: its stages, its seed rules and its pronouncing dictionary."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from os import PathLike
from pathlib import Path

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._decode.script import Script
from gairai._errors import GrammarError
from gairai._grammar.build import compiled_stages
from gairai._grammar.folder import Grammar, load_grammar
from gairai._grammar.rules import EditRule, Status
from gairai._model.folder import ModelFolder
from gairai._model.labels import SPACE, Rule, fold
from gairai._model.manifest import Alphabets
from gairai._model.parts import Part
from gairai._text.tables import read_rows
from gairai._text.words import read_words

_READINGS = 4
_SILENCE = 0.25  # stands in for the probability of an empty target
_DEAREST_SEED = 50.0
_FIRST_PHONE = 0xE000  # each phone is one private-use character


@dataclass(frozen=True)
class Language:
    grammar: Grammar
    stages: Mapping[str, bytes]
    alphabets: Alphabets
    script: Script

    @classmethod
    def load(cls, name_or_folder: str | PathLike[str]) -> "Language":
        grammar = load_grammar(name_or_folder if isinstance(name_or_folder, str) else Path(name_or_folder))
        return cls.of(grammar, {f"{name}.fst": file for name, file in compiled_stages(grammar).items()})

    @classmethod
    def of_model(cls, model: ModelFolder) -> "Language":
        """The grammar that a model carries. Its stages come compiled, so none of its code runs."""
        grammar = replace(load_grammar(model.grammar_folder()), name=model.manifest.grammar)
        stages = Part.NORMALIZE, Part.CASED, Part.ROMANIZE, Part.TOKENIZE, Part.REPAIR, Part.VARIANTS
        return cls.of(grammar, {name: bytes(model[name]) for name in stages if name in model})

    @classmethod
    def of(cls, grammar: Grammar, stages: Mapping[str, bytes]) -> "Language":
        romanize = _kernel.Transducer(stages[Part.ROMANIZE])
        script = romanize.alphabet()
        separators = [c for c in script if [text for text, _ in romanize.transduce(c)] == [SPACE]]
        alphabets = Alphabets(
            typed=_character_class(_kernel.Transducer(stages[Part.NORMALIZE]).alphabet()),
            script=_character_class(c for c in script if c not in separators),
            separators="".join(sorted(separators, key=str.isspace)),
            readings=1 if "functional" in grammar.romanize.properties else _READINGS,
            capitals="".join(map("".join, grammar.capitals.items())),
        )
        return cls(grammar, stages, alphabets, Cascade(stages, alphabets).script)

    def is_that_of(self, model: ModelFolder) -> bool:
        """Whether the model was trained with this very grammar."""
        files = {f"grammar/{name}": path for name, path in self.grammar.files.items()}
        return all(name in model and bytes(model[name]) == path.read_bytes() for name, path in files.items())

    def cascade(self, files: Mapping[str, bytes]) -> Cascade:
        """The cascade of the grammar's stages and of the parts that training has built so far."""
        return Cascade({**self.stages, **files}, self.alphabets)

    def stage_characters(self) -> list[str]:
        return [_kernel.Transducer(file).alphabet() for file in self.stages.values()]

    def letters(self, targets: Iterable[str]) -> dict[str, float]:
        return letter_shares(targets, self.grammar.edits)

    def seeds(self, letters: Mapping[str, float]) -> dict[Rule, float]:
        return seed_probabilities(self.grammar.edits, letters)

    def spelled_rules(self) -> list[Rule]:
        """Each letter's romanized names, the usual one first."""
        names = ((self.script.normalize(name), letter) for name, letter in self.grammar.spelled)
        return [(text, letter) for name, letter in names for text, _ in self.script.readings(name)[:1]]

    @cached_property
    def usage(self) -> dict[str, float]:
        """How often the source language uses each of its words."""
        return read_words(self.grammar.usage) if self.grammar.usage else {}

    @cached_property
    def pronunciations(self) -> dict[str, list[str]]:
        """Each word's pronunciations, with a character for each phone."""
        phones: dict[str, str] = {}
        pronunciations: dict[str, list[str]] = {}
        path = self.grammar.pronunciations
        for row in read_rows(path) if path else ():
            if len(row.cells) < 2:
                raise GrammarError(
                    f"{path}, line {row.line}: give a word, a tab, and its phones with spaces between"
                )
            # Stress marks split the counts and gain nothing.
            names = (name.rstrip("012") for name in row.cells[1].split())
            sounds = "".join([phones.setdefault(name, chr(_FIRST_PHONE + len(phones))) for name in names])
            known = pronunciations.setdefault(fold(row.cells[0]), [])
            if sounds and sounds not in known:
                known.append(sounds)
        return {word: each for word, each in pronunciations.items() if each}


def letter_shares(targets: Iterable[str], seeds: Iterable[EditRule]) -> dict[str, float]:
    """How often each letter occurs in `targets`, smoothed toward the letters that the seeds write."""
    counts = Counter("".join(targets) + "".join(rule.target for rule in seeds))
    del counts[SPACE]
    total = counts.total()
    return {letter: count / total for letter, count in sorted(counts.items())}


def seed_probabilities(seeds: Iterable[EditRule], letters: Mapping[str, float]) -> dict[Rule, float]:
    """A seed's cost is that of its source given its target; the target's probability makes it joint."""
    weights: dict[Rule, float] = {}
    for rule in seeds:
        if rule.status is not Status.FORBIDDEN:
            target = math.prod(letters[letter] for letter in rule.target) if rule.target else _SILENCE
            weight = math.exp(-min(max(rule.cost, 0), _DEAREST_SEED)) * target
            weights[rule.source, rule.target] = max(weight, weights.get((rule.source, rule.target), 0))
    total = sum(weights.values())
    return {rule: weight / total for rule, weight in weights.items()}


def _character_class(characters: Iterable[str]) -> str:
    ranges = []
    for _, run in groupby(enumerate(sorted(characters)), lambda item: ord(item[1]) - item[0]):
        first, *rest = (re.escape(character) for _, character in run)
        ranges.append(f"{first}-{rest[-1]}" if rest else first)
    return "".join(ranges)

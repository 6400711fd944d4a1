"""Alignments as text, with a character for each rule. That is small to store, and quick to count."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from gairai._model.labels import SPACE, Rule
from gairai._train.alignment import AlignedWord

FIRST_CHARACTER = ord(SPACE) + 1

_Rule = TypeVar("_Rule")


class RuleCode(dict[_Rule, str]):
    """The character of each rule. A rule that has none gets the next."""

    def __init__(self, rules: Iterable[_Rule] = ()) -> None:
        super().__init__((rule, chr(number)) for number, rule in enumerate(rules, FIRST_CHARACTER))

    def __missing__(self, rule: _Rule) -> str:
        return self.setdefault(rule, chr(FIRST_CHARACTER + len(self)))

    def text(self, *words: Iterable[_Rule]) -> str:
        return SPACE.join(["".join([self[rule] for rule in word]) for word in words])

    def targets(self: "RuleCode[Rule]", texts: Iterable[str]) -> list[str]:
        """What the rules of each text write."""
        table = [*map(chr, range(FIRST_CHARACTER)), *(target for _, target in self)]
        return [text.translate(table) for text in texts]


@dataclass(frozen=True)
class CodedWords:
    """The weight of each aligned word, as the text that `code` gives it."""

    code: RuleCode[Rule]
    weights: Mapping[str, float]

    @classmethod
    def of(cls, words: Mapping[AlignedWord, float]) -> "CodedWords":
        code = RuleCode[Rule]()
        return cls(code, {code.text(word): weight for word, weight in words.items()})

"""`gairai.rules`: the edit rules that a model uses, counted over its own training pairs."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from gairai._decode.cascade import Cascade
from gairai._decode.engine import require_kernel
from gairai._errors import InputError
from gairai._grammar.folder import load_grammar
from gairai._grammar.notation import BOUNDARY, Classes, code_point, legible
from gairai._grammar.rules import EditContext, EditRule, Status
from gairai._limits import ITEM_CHARACTERS
from gairai._model.data import stored_pairs
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.labels import Rule, fold
from gairai._model.manifest import DEFAULT_METHOD
from gairai._text.inputs import File

_UNUSED_COUNT = 0.5  # of a rule that no pair needs, at no cost in the grammar
_UNUSED_COST = 8.0  # of such a rule, if the grammar does not have it either


@dataclass(frozen=True)
class LearnedRule:
    """A row of a grammar's table of edits, and how training used it.

    `probability` is that of the target given the source. `cost` is as a grammar reads it: that of the source
    given the target, in nats. `left` and `right` are in the tables' notation.
    """

    source: str
    target: str
    cost: float
    status: str
    left: str
    right: str
    probability: float
    count: int
    examples: list[tuple[str, str]]


def rules(model: File = DEFAULT_MODEL, *, examples: int = 3) -> list[LearnedRule]:
    """A model's edit rules by source, the likeliest first, each with a few short pairs that use it."""
    folder = ModelFolder(model)
    if folder.manifest.method != DEFAULT_METHOD:
        raise InputError(f"the method {folder.manifest.method} has no table of edits; name a default model")
    require_kernel("listing rules")
    grammar, counts = load_grammar(folder.grammar_folder()), Counter[EditRule]()
    authored: defaultdict[Rule, list[EditRule]] = defaultdict(list)
    for row in sorted(grammar.edits, key=_precedence, reverse=True):
        authored[row.source, row.target].append(row)
    # The names of letters are the only rules that write capitals, and have a table of their own.
    known = [rule for rule in Cascade.of(folder).rules() if rule[1] == rule[1].lower()]
    learned = {rule: EditRule(*rule, math.inf) for rule in known}

    shown: defaultdict[EditRule, dict[str, str]] = defaultdict(dict)
    for pair, rule, word, start in _uses(folder):
        if rule in learned:
            row = next((each for each in authored[rule] if each.fits(word, start)), learned[rule])
            counts[row] += 1
            if len(shown[row]) < examples:
                shown[row].setdefault(*pair)

    rows = {*grammar.edits, *counts, *(row for rule, row in learned.items() if not authored[rule])}
    weights = {row: _weight(row, counts[row]) for row in sorted(rows, key=_order)}
    by_source, by_target = defaultdict[str, float](float), defaultdict[str, float](float)
    for row, weight in weights.items():
        by_source[row.source] += weight
        by_target[row.target] += weight
    return [
        LearnedRule(
            row.source,
            row.target,
            math.log(by_target[row.target] / weight) if counts[row] and not _is_fixed(row) else _stated(row),
            row.status.value if _is_fixed(row) else "",
            _notation(row.left, grammar.classes),
            _notation(row.right, grammar.classes),
            weight and weight / by_source[row.source],
            counts[row],
            list(shown[row].items()),
        )
        for row, weight in sorted(weights.items(), key=lambda item: (item[0].source, -item[1]))
    ]


def _uses(model: ModelFolder) -> Iterator[tuple[tuple[str, str], Rule, str, int]]:
    """Each step of each pair's best path, short pairs first, with its romanized word and its place there."""
    cascade = Cascade.of(model)
    engine, script = cascade.native, cascade.script
    pairs = {pair[:2] for pair in stored_pairs(model) if max(map(len, pair[:2])) <= ITEM_CHARACTERS}
    for source, target in sorted(pairs, key=lambda pair: (max(len(pair[0]), 4), pair)):
        readings = script.readings(script.key_of(source))
        paths = [steps for text, _ in readings if (steps := engine.edits.steps(text, fold(target)))]
        word: list[Rule] = []
        for label, _ in min(paths, key=lambda steps: sum(cost for _, cost in steps), default=()):
            if label:
                word.append(cascade.rules()[label - 1])
                continue
            text, start = "".join(read for read, _ in word), 0
            for rule in word:
                yield (source, target), rule, text, start
                start += len(rule[0])
            word = []


def _precedence(rule: EditRule) -> tuple[int, int]:
    return list(Status).index(rule.status), len(rule.left) + len(rule.right)


def _order(rule: EditRule) -> tuple[str, str, int]:
    return rule.source, rule.target, rule.place.line


def _is_fixed(rule: EditRule) -> bool:
    return rule.status is not Status.ORDINARY


def _stated(rule: EditRule) -> float:
    return rule.cost if rule.cost < math.inf else _UNUSED_COST


def _weight(rule: EditRule, count: int) -> float:
    return 0.0 if rule.status is Status.FORBIDDEN else count or _UNUSED_COUNT * math.exp(-_stated(rule))


def _notation(context: EditContext, classes: Classes) -> str:
    names = {members: f"{{{name}}}" for name, members in classes.items()}
    return " ".join(names[slot] if len(slot) > 1 else _character(*slot) for slot in context)


def _character(character: str) -> str:
    return (
        "#" if character == BOUNDARY else code_point(character) if character in "#{}*" else legible(character)
    )

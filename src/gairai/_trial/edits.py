"""A model's Edits under another grammar's edit rules.

Pins, bans and contexts apply as they do in training. With no pairs to re-estimate it from, an ordinary row is
taken at its word: a new cost moves every arc of the rule by the difference, and a deleted rule is gone.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gairai._decode.cascade import Cascade
from gairai._grammar.rules import EditContext, EditRule, Status
from gairai._model.acceptors import EPSILON
from gairai._model.labels import Rule
from gairai._model.parts import Part
from gairai._train.acceptors import Arcs, Floats, Ints
from gairai._train.budget import Files
from gairai._train.edits import Edits
from gairai._train.language import Language
from gairai._trial.ngram import bare_ngram

_UNIGRAMS = 0  # their state
_RAREST_LETTER = 1e-6


class Row(NamedTuple):
    """What identifies a row of a table of edits, and the label that stands for it."""

    source: str
    target: str
    left: EditContext = ()
    right: EditContext = ()

    @classmethod
    def of(cls, row: EditRule) -> "Row":
        return cls(row.source, row.target, row.left, row.right)


def edit_files(cascade: Cascade, old: Language, new: Language) -> Files:
    """The Edits of `cascade`, which was trained with `old`, amended to `new`."""
    scale = cascade.scales["edits"] / cascade.passes
    before, after = ordinary_costs(old), ordinary_costs(new)
    ngram, stored = _stored_ngram(cascade, old)
    unigrams = ngram.only((ngram.state == _UNIGRAMS) & (ngram.label > EPSILON))
    joint = dict(zip(map(stored.__getitem__, unigrams.label), unigrams.cost / scale, strict=True))
    targets = _TargetCosts((row.target, cost) for row, cost in joint.items())
    stated = {row: cost + targets.cost(row.target) for row, cost in after.items()}

    kept = {label: row for label, row in stored.items() if row in after or row not in before}
    edits = _constraints(new, [row for row in (*kept.values(), *after) if not (row.left or row.right)])
    labels = {
        Row.of(row): label for label, row in enumerate(edits.rows, 1) if row and row.status is Status.ORDINARY
    }
    relabelled, shifts = np.zeros(len(cascade.rules()) + 1, np.int64), np.zeros(len(cascade.rules()) + 1)
    for label, row in kept.items():
        relabelled[label] = labels.get(row, 0)
        if row in before:
            shifts[label] = after[row] - before[row]
        elif row in after and row in joint:  # the model had learned it, and may already charge less
            shifts[label] = min(stated[row] - joint[row], 0)

    added = [row for row in after if row in labels and row not in joint]
    ngram = _amended(ngram, relabelled, scale * shifts).plus(
        _UNIGRAMS, [labels[row] for row in added], [scale * stated[row] for row in added], _UNIGRAMS
    )
    return {Part.EDITS: edits.constrained(ngram, cascade.passes), Part.EDIT_RULES: edits.symbols()}


def ordinary_costs(language: Language) -> dict[Row, float]:
    return {Row.of(row): row.cost for row in language.grammar.edits if row.status is Status.ORDINARY}


def _constraints(language: Language, free: Iterable[Row]) -> Edits:
    """The labels of the grammar's pins, contexts and letter names, and of the rules that need no context."""
    rules = [*language.grammar.edits, *(EditRule(row.source, row.target, 0) for row in free)]
    prior = {(rule.source, rule.target): 1.0 for rule in rules}
    return Edits({}, prior, rules, language.spelled_rules())


def _stored_ngram(cascade: Cascade, language: Language) -> tuple[Arcs, dict[int, Row]]:
    """The n-gram, and the row that each of its labels stands for."""
    rules = cascade.rules()
    # Any rule might have a bare label, which comes before its others; the number of its labels tells.
    edits = _constraints(language, [Row(*rule) for rule in rules])
    rows = defaultdict[Rule, list[EditRule | None]](list)
    for rule, row in zip(edits.rules, edits.rows, strict=True):
        rows[rule].append(row)
    stored, pinned, names = {}, [], []
    for label, rule in reversed(list(enumerate(rules, 1))):
        row = rows[rule].pop() if rows[rule] else EditRule(*rule, 0)
        if row is None:
            names.append(label)
        elif row.status is Status.PINNED:
            pinned.append(label)
        else:
            stored[label] = Row.of(row)
    return bare_ngram(Arcs.of_bytes(cascade[Part.EDITS]), pinned, names), stored


def _amended(ngram: Arcs, labels: Ints, shifts: Floats) -> Arcs:
    """Each rule under its new label, or dropped where that is 0, and its cost shifted, though not below 0."""
    ngram = ngram.only((ngram.label <= EPSILON) | (labels[ngram.label] > 0))
    is_rule = ngram.label > EPSILON
    return replace(
        ngram,
        label=np.where(is_rule, labels[ngram.label], ngram.label),
        cost=np.where(is_rule, np.maximum(ngram.cost + shifts[ngram.label], 0), ngram.cost),
    )


class _TargetCosts:
    """-ln P(target), which turns a table's cost of a source given its target into the n-gram's joint one."""

    def __init__(self, unigrams: Iterable[tuple[str, float]]) -> None:
        self._shares = defaultdict[str, float](float)
        for target, cost in unigrams:
            self._shares[target] += math.exp(-cost)

    def cost(self, target: str) -> float:
        by_letters = math.prod(self._shares.get(letter, _RAREST_LETTER) for letter in target or " ")
        return -math.log(max(self._shares.get(target, 0.0), by_letters))

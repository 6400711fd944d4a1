"""Context-free rules, and the acceptors of one state that hold their costs."""

from collections.abc import Mapping

from gairai._model.acceptors import FINAL, acceptor_file
from gairai._model.labels import Rule, rule_symbols
from gairai._model.parts import Part


def channel_files(costs: Mapping[Rule, float]) -> dict[str, bytes]:
    """Edits in which a rule costs the same wherever it applies."""
    rules = sorted(costs)
    by_label = {label: costs[rule] for label, rule in enumerate(rules, 1)}
    return {Part.EDITS: one_state_acceptor(by_label), Part.EDIT_RULES: rule_symbols(rules)}


def one_state_acceptor(costs: Mapping[int, float]) -> bytes:
    """The acceptor of any string of the labels, at the sum of their costs."""
    return acceptor_file([[(FINAL, 0.0, FINAL), *((label, cost, 0) for label, cost in costs.items())]])

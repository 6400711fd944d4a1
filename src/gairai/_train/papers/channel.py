"""Context-free rules, and the acceptors of one state that hold their costs."""

from collections.abc import Mapping

import numpy as np

from gairai._model.labels import Rule, rule_symbols
from gairai._train.acceptors import FINAL, Arcs
from gairai._train.budget import Files


def channel_files(costs: Mapping[Rule, float]) -> Files:
    """Edits in which a rule costs the same wherever it applies."""
    rules = sorted(costs)
    by_label = {label: costs[rule] for label, rule in enumerate(rules, 1)}
    return {"edits.fst": one_state_acceptor(by_label), "edits.syms": rule_symbols(rules)}


def one_state_acceptor(costs: Mapping[int, float]) -> bytes:
    """The acceptor of any string of the labels, at the sum of their costs."""
    labels = np.array([FINAL, *costs])
    loops = np.where(labels == FINAL, FINAL, 0)
    return Arcs(1, 0, np.zeros_like(labels), labels, np.array([0.0, *costs.values()]), loops).to_bytes()

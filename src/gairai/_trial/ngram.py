"""Recover the n-gram over rules from a model's Edits, without what its grammar added to it."""

from collections.abc import Collection

import numpy as np

from gairai._model.acceptors import EPSILON, FINAL
from gairai._train.acceptors import Arcs, Ints


def bare_ngram(edits: Arcs, pinned: Collection[int], spelled: Collection[int]) -> Arcs:
    """The n-gram without those labels, and with one state for each history. State 0 has the unigrams.

    Confining rules to their contexts made a copy of a state for each state of the filter, with some of its
    arcs. Joining the copies gives back every arc that any context allowed.
    """
    is_pinned, is_spelled = np.isin(edits.label, list(pinned)), np.isin(edits.label, list(spelled))
    arcs = edits.only(~is_pinned & ~is_spelled & ~np.isin(edits.state, edits.next[is_spelled]))
    backoff = np.full(arcs.states, -1)
    backoff[arcs.state[arcs.label == EPSILON]] = arcs.next[arcs.label == EPSILON]
    start = int(backoff[arcs.start]) if spelled else arcs.start
    history = _histories(arcs.only(arcs.label > EPSILON), edits.only(is_pinned), backoff, start)

    arcs = arcs.only(history[arcs.state] >= 0)
    state, ahead = history[arcs.state], np.where(arcs.label == FINAL, FINAL, history[arcs.next])
    _, first = np.unique(state << 32 | arcs.label - FINAL, return_index=True)
    states = int(history.max()) + 1
    return Arcs(states, int(history[start]), state[first], arcs.label[first], arcs.cost[first], ahead[first])


def _histories(rules: Arcs, pins: Arcs, backoff: Ints, start: int) -> Ints:
    """A number for each state's history, or -1. A history is a shorter one and the rule that follows it."""
    level = backoff < 0  # the states whose histories have the length in hand
    history = np.where(level, 0, -1)
    if not level[start]:
        history[start] = 1
    while (longer := level[backoff] & (backoff >= 0)).any():
        steps = rules.only(level[rules.state] & longer[rules.next] & (history[rules.state] >= 0))
        _, numbers = np.unique(history[steps.state] << 32 | steps.label, return_inverse=True)
        history[steps.next] = history.max() + 1 + numbers
        # A pinned rule leaves the history as it was.
        while (passed := (history[pins.state] >= 0) & (history[pins.next] < 0)).any():
            history[pins.next[passed]] = history[pins.state[passed]]
        level = longer
    return history

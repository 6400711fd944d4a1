"""Shrink an FST whose states have most of their arcs in common."""

from collections import defaultdict

import pynini

# Each shared bundle costs a search one more epsilon arc to follow, so small savings are not taken.
_WORTHWHILE_SAVING = 500

_Arc = tuple[int, int, float, int]


def share_arcs(fst: pynini.Fst, least_saving: int = _WORTHWHILE_SAVING) -> pynini.Fst:
    """An equivalent FST in which a large bundle of arcs that several states have is stored once.

    Every context in a grammar makes another state with an arc for each character, and nearly all of those
    arcs ignore the context. This undoes epsilon removal for them; OpenFst has no such operation.
    """
    owners: defaultdict[_Arc, list[int]] = defaultdict(list)
    for state in fst.states():
        for arc in fst.arcs(state):
            owners[arc.ilabel, arc.olabel, float(arc.weight), arc.nextstate].append(state)
    bundles: defaultdict[tuple[int, ...], list[_Arc]] = defaultdict(list)
    for arc, states in owners.items():
        bundles[tuple(states)].append(arc)

    shared = fst.copy()
    for state in shared.states():
        shared.delete_arcs(state)
    for holders, arcs in bundles.items():
        if (len(holders) - 1) * len(arcs) >= least_saving:
            hub = shared.add_state()
            for state in holders:
                shared.add_arc(state, pynini.Arc(0, 0, 0, hub))
            holders = (hub,)
        for state in holders:
            for arc in arcs:
                shared.add_arc(state, pynini.Arc(*arc))
    return shared

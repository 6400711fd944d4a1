"""Make a cascade's acceptors from Python values, without numpy: by the kernel, or else by OpenFst."""

import struct
from array import array
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from itertools import accumulate
from typing import Any

from gairai._model.labels import TAB, Scored

EPSILON = 0
FINAL = -1  # the label and the next state of an "arc" that holds its state's final cost

Arc = tuple[int, float, int]  # label, cost, next state


def has_kernel() -> bool:
    return find_spec("gairai._kernel") is not None


def acceptor_file(states: Sequence[Sequence[Arc]], start: int = 0) -> bytes:
    """The `compact_acceptor` file in which each state has the given arcs."""
    if not has_kernel():
        return _by_openfst(states, start)
    from gairai import _kernel

    pack = struct.Struct("<ifi").pack
    records = b"".join([pack(*arc) for arcs in states for arc in sorted(arcs)])
    return _kernel.acceptor_file(
        start, array("I", accumulate(map(len, states), initial=0)).tobytes(), records
    )


def trie_file(entries: Sequence[Scored]) -> bytes:
    """The file of the deterministic acceptor of `entries`."""
    if has_kernel():
        from gairai import _kernel

        return _kernel.build_trie(entries)
    import pynini

    rows = [(pynini.escape(text), pynini.escape(text), str(cost)) for text, cost in entries]
    return fst_file(pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8").optimize())


def table_file(rows: Iterable[tuple[str, str, float]]) -> bytes:
    """The file of a table: the acceptor of each key, a tab and its value, at the row's cost."""
    return trie_file([(key + TAB + value, cost) for key, value, cost in rows])


def fst_file(fst: Any) -> bytes:
    """The file of an acceptor that OpenFst built."""
    import pywrapfst

    if fst.start() == pywrapfst.NO_STATE_ID:
        fst.set_start(fst.add_state())
    return bytes(pywrapfst.convert(fst.arcsort(), "compact_acceptor").write_to_string())


def _by_openfst(states: Sequence[Sequence[Arc]], start: int) -> bytes:
    import pynini

    fst = pynini.Fst()
    fst.add_states(len(states))
    for state, arcs in enumerate(states):
        for label, cost, ahead in arcs:
            if label == FINAL:
                fst.set_final(state, cost)
            else:
                fst.add_arc(state, pynini.Arc(label, label, cost, ahead))
    return fst_file(fst.set_start(start))

"""A stored acceptor as arrays."""

import struct
from dataclasses import replace

import numpy as np

from gairai._errors import ModelError
from gairai._model.acceptors import FINAL
from gairai._model.folder import Content
from gairai._model.manifest import REMEDY
from gairai._train.acceptors import Arcs, Floats, Ints

HEADER_BYTES = 76  # they end with the start state and the numbers of states and of arcs

_TYPE = b"\x10\0\0\0compact_acceptor\x08\0\0\0standard"
_RECORD = np.dtype([("label", "<i4"), ("cost", "<f4"), ("next", "<i4")])
_LONGEST_ENTRY = 4096


def is_acceptor(content: Content) -> bool:
    return content[4 : 4 + len(_TYPE)] == _TYPE


def arcs_of(content: Content) -> Arcs:
    """The rows of a `compact_acceptor` file, in the file's order."""
    try:
        start, states, _ = struct.unpack_from("<qqq", content, HEADER_BYTES - 24)
        offsets = np.frombuffer(content, "<u4", states + 1, HEADER_BYTES).astype(np.int64)
        records = np.frombuffer(content, _RECORD, offset=HEADER_BYTES + 4 * len(offsets))
        state = np.repeat(np.arange(states), np.diff(offsets))
        if len(state) != len(records) or records["next"].max(initial=FINAL) >= states:
            raise ValueError
    except (ValueError, struct.error):
        raise ModelError(f"an FST of the model is damaged; {REMEDY}") from None
    label, ahead = records["label"].astype(np.int64), records["next"].astype(np.int64)
    return Arcs(states, start, state, label, records["cost"].astype(np.float64), ahead)


def offsets_of(arcs: Arcs) -> Ints:
    """The rows of state `i` are those from `offsets[i]` up to `offsets[i + 1]`."""
    return np.searchsorted(arcs.state, np.arange(arcs.states + 1))


def rows_of(offsets: Ints, states: Ints) -> tuple[Ints, Ints]:
    """The rows of all `states`, and for each row the index of its state among them."""
    counts = offsets[states + 1] - offsets[states]
    owner = np.repeat(np.arange(len(states)), counts)
    return np.arange(len(owner)) + (offsets[states] - np.cumsum(counts) + counts)[owner], owner


def rounded(content: Content, step: float) -> bytes:
    """The acceptor with each cost at the nearest multiple of `step`."""
    arcs = arcs_of(content)
    return replace(arcs, cost=np.round(arcs.cost / step) * step + 0.0).to_bytes()  # -0.0 + 0.0 is 0.0


def entries_of(content: Content) -> tuple[list[str], Floats]:
    """Every string of an acyclic acceptor, by length and then by label, and the cost of each."""
    arcs = arcs_of(content)
    offsets = offsets_of(arcs)
    texts: list[str] = []
    totals = [np.zeros(0)]
    states, costs, labels = np.array([arcs.start]), np.zeros(1), np.zeros((1, 0), "<u4")
    while len(states) and arcs.start >= 0:
        if (length := labels.shape[1]) > _LONGEST_ENTRY:
            raise ModelError(f"a table of the model has a cycle; {REMEDY}")
        rows, path = rows_of(offsets, states)
        costs, ends = costs[path] + arcs.cost[rows], arcs.label[rows] == FINAL
        joined = labels[path[ends]].tobytes().decode("utf-32-le", "surrogatepass")
        texts += [joined[number * length : (number + 1) * length] for number in range(ends.sum())]
        totals.append(costs[ends])
        rows, path, costs = rows[~ends], path[~ends], costs[~ends]
        states, labels = arcs.next[rows], np.column_stack([labels[path], arcs.label[rows].astype("<u4")])
    return texts, np.concatenate(totals)

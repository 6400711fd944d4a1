"""Make OpenFst `compact_acceptor` files, without a Python call for each arc."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gairai import _kernel
from gairai._model.acceptors import EPSILON, FINAL
from gairai._model.folder import Content

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# A magic number, two names, version, flags and properties; the start, and the numbers of states and arcs.
_HEADER = struct.Struct(f"<ii{len('compact_acceptor')}si{len('standard')}siiQqqq")
_ARC = np.dtype([("label", "<i4"), ("cost", "<f4"), ("next", "<i4")])


@dataclass(frozen=True)
class Strings:
    """Label strings laid end to end."""

    labels: Ints
    lengths: Ints

    @classmethod
    def of_text(cls, texts: Sequence[str]) -> "Strings":
        labels = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), "<u4")
        return cls(labels.astype(np.int64), np.fromiter(map(len, texts), np.int64, len(texts)))

    @classmethod
    def of_labels(cls, strings: Sequence[Sequence[int]]) -> "Strings":
        labels = np.fromiter((label for string in strings for label in string), np.int64)
        return cls(labels, np.fromiter(map(len, strings), np.int64, len(strings)))

    def without(self, label: int) -> "Strings":
        dropped = np.searchsorted(np.cumsum(self.lengths), np.flatnonzero(self.labels == label), "right")
        lengths = self.lengths - np.bincount(dropped, minlength=len(self.lengths))
        return Strings(self.labels[self.labels != label], lengths)


@dataclass(frozen=True)
class Arcs:
    """An acceptor as columns, with an arc in each row, in any order."""

    states: int
    start: int
    state: Ints
    label: Ints
    cost: Floats
    next: Ints

    @classmethod
    def of_bytes(cls, file: Content) -> "Arcs":
        *_, start, states, _ = _HEADER.unpack_from(file)
        offsets = np.frombuffer(file, "<u4", states + 1, _HEADER.size)
        arcs = np.frombuffer(file, _ARC, offsets[-1], _HEADER.size + offsets.nbytes)
        columns = arcs["label"].astype(np.int64), arcs["cost"].astype(float), arcs["next"].astype(np.int64)
        return cls(states, start, np.repeat(np.arange(states), np.diff(offsets)), *columns)

    def only(self, rows: NDArray[np.bool_] | Ints) -> "Arcs":
        return Arcs(
            self.states, self.start, self.state[rows], self.label[rows], self.cost[rows], self.next[rows]
        )

    def plus(self, state: ArrayLike, label: ArrayLike, cost: ArrayLike, next: ArrayLike) -> "Arcs":
        """These arcs and more, given as arrays that broadcast. A new state is the next free number."""
        old = self.state, self.label, self.cost, self.next
        new = (column.ravel() for column in np.broadcast_arrays(state, label, cost, next))
        columns = [np.concatenate([a, b.astype(a.dtype)]) for a, b in zip(old, new, strict=True)]
        return Arcs(max(self.states, int(columns[0].max(initial=0)) + 1), self.start, *columns)

    def entered_at(self, cost: float) -> "Arcs":
        """The same acceptor behind a new start state, which backs off to the old one at `cost`."""
        return replace(self.plus(self.states, EPSILON, cost, self.start), start=self.states)

    def to_bytes(self) -> bytes:
        order = np.argsort(self.state << 32 | self.label - FINAL, kind="stable")
        arcs = np.empty(len(order), _ARC)
        arcs["label"], arcs["cost"], arcs["next"] = self.label[order], self.cost[order], self.next[order]
        offsets = np.cumsum(np.bincount(self.state + 1, minlength=self.states + 1)).astype("<u4")
        return _kernel.acceptor_file(self.start, offsets.tobytes(), arcs.tobytes())

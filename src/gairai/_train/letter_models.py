"""Read a letter n-gram that another toolkit estimated: ARPA text, or a back-off FST as OpenGrm writes it."""

import math
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pynini

from gairai._errors import InputError
from gairai._grammar.foreign_fst import SIGNATURE, read_foreign_fst
from gairai._grammar.notation import is_code_point
from gairai._limits import NGRAM_ORDER
from gairai._model.acceptors import EPSILON, FINAL
from gairai._model.labels import SPACE, unescaped
from gairai._text.arpa import read_arpa
from gairai._text.broken import without_flags
from gairai._text.chunks import Previewed
from gairai._train.acceptors import Arcs, Floats, Ints
from gairai._train.ngram import LetterModel

Row = tuple[int, int, float, int]  # state, label, cost, next state
Gram = tuple[int, ...]

_BEGIN = -2
_MARKS = {"<s>": _BEGIN, "</s>": FINAL}
_NATS = -math.log(10)
_MOST_BACKOFFS = NGRAM_ORDER - 1
_LARGEST_COST = 1e6
_LEAST_MASS = 1e-9
_REFUSAL = "neither ARPA text nor an OpenFst binary; give a letter n-gram as one of those"


def read_letter_model(path: Path) -> LetterModel:
    """The model of one word at a time. Tokens that are not single letters, such as <unk>, are left out."""
    file = Previewed(path)
    is_fst = file.head.startswith(SIGNATURE)
    with without_flags("give ARPA text in UTF-8, or an OpenFst binary"):
        start, rows = _fst_rows(b"".join(file.chunks()), path) if is_fst else _arpa_rows(file, path)
    rows = [row for row in rows if row[2] < _LARGEST_COST]
    if any(row[2] < -_LARGEST_COST for row in rows):
        raise InputError(f"{path}: a weight is too large to come from a probability; write the file again")
    if not any(label > 0 for _, label, _, _ in rows) or not any(label == FINAL for _, label, _, _ in rows):
        raise InputError(
            f"{path}: it spells no word; give an n-gram whose tokens are single letters, with </s>"
        )
    state, label, cost, ahead = map(np.array, zip(*rows, strict=True))
    letters = "".join(map(chr, np.unique(label[label > 0])))
    if letters.isupper():  # targets are modelled in lower case
        label = np.array([ord(chr(each).lower()[0]) if each > 0 else each for each in label.tolist()])
    arcs = Arcs(int(max(state.max(), ahead.max(), start)) + 1, start, state, label, cost, ahead)
    if len(np.unique(_keys(state, label))) < len(label) or _depths(arcs).max() > _MOST_BACKOFFS:
        raise InputError(f"{path}: not a back-off n-gram; make it deterministic, with no cycle of epsilons")
    return _GivenModel(arcs)


class _GivenModel:
    """A deterministic acceptor whose epsilon arcs back off."""

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self._arcs.label != EPSILON))

    def arcs(self, scale: float = 1, label_cost: float = 0) -> Arcs:
        return replace(self._arcs, cost=scale * self._arcs.cost + label_cost * (self._arcs.label > 0))

    def prune(self, size: int) -> None:
        """Keep about `size` n-grams, the likeliest to be used. The mass of the others goes to backing off."""
        if size >= self.size:
            return
        arcs = self._arcs
        # A back-off weight above one costs less than nothing, and on a cycle the search would never end.
        paid = replace(arcs, cost=np.maximum(arcs.cost, 0))
        reach = pynini.shortestdistance(pynini.Fst.read_from_string(paid.to_bytes()))
        rarity = np.array([*map(float, reach), *[math.inf] * arcs.states])[arcs.state] + arcs.cost
        rarity[_depths(arcs)[arcs.state] == 0] = -math.inf  # nothing could stand in for these
        limit = np.sort(rarity[arcs.label != EPSILON])[size]
        self._arcs = _renormalized(
            _reachable(arcs.only((rarity < limit) | np.isneginf(rarity) | (arcs.label == EPSILON)))
        )


def _reachable(arcs: Arcs) -> Arcs:
    reached, count = np.arange(arcs.states) == arcs.start, 0
    while count < (count := int(reached.sum())):
        reached[arcs.next[reached[arcs.state] & (arcs.label != FINAL)]] = True
    arcs, number = arcs.only(reached[arcs.state]), np.cumsum(reached) - 1
    ahead = np.where(arcs.label == FINAL, FINAL, number[arcs.next])
    return Arcs(count, int(number[arcs.start]), number[arcs.state], arcs.label, arcs.cost, ahead)


def _renormalized(arcs: Arcs) -> Arcs:
    """With the back-off weights under which each state sums to one, set from the shortest histories up."""
    arcs, depths = replace(arcs, cost=arcs.cost.copy()), _depths(arcs)[arcs.state]
    for depth in range(1, int(depths.max()) + 1):
        own, backoff = (
            (depths == depth) & (arcs.label != EPSILON),
            (depths == depth) & (arcs.label == EPSILON),
        )
        below = _costs(arcs, _backoffs(arcs)[0][arcs.state[own]], arcs.label[own])
        left, left_below = (
            np.maximum(1 - np.bincount(arcs.state[own], np.exp(-costs), arcs.states), _LEAST_MASS)
            for costs in (arcs.cost[own], below)
        )
        arcs.cost[backoff] = np.log(left_below / left)[arcs.state[backoff]]
    return arcs


def _costs(arcs: Arcs, states: Ints, labels: Ints) -> Floats:
    """The cost of each label at its state, backing off on failure."""
    order = np.argsort(_keys(arcs.state, arcs.label))
    keys, (shorter, backoff) = _keys(arcs.state, arcs.label)[order], _backoffs(arcs)
    costs, paid = np.full(len(states), math.inf), np.zeros(len(states))
    while (seeking := np.isinf(costs) & (states >= 0)).any():
        at = np.minimum(np.searchsorted(keys, _keys(states, labels)), len(keys) - 1)
        costs = np.where(seeking & (keys[at] == _keys(states, labels)), paid + arcs.cost[order[at]], costs)
        states, paid = shorter[states], paid + backoff[states]
    return costs


def _keys(states: Ints, labels: Ints) -> Ints:
    return states << 32 | labels - FINAL


def _backoffs(arcs: Arcs) -> tuple[Ints, Floats]:
    """Where each state backs off to, or -1, and at what cost. A last entry keeps -1 at -1."""
    shorter, cost, backoff = np.full(arcs.states + 1, -1), np.zeros(arcs.states + 1), arcs.label == EPSILON
    shorter[arcs.state[backoff]], cost[arcs.state[backoff]] = arcs.next[backoff], arcs.cost[backoff]
    return shorter, cost


def _depths(arcs: Arcs) -> Ints:
    """How many times each state can back off."""
    shorter, states, depths = _backoffs(arcs)[0], np.arange(arcs.states), np.zeros(arcs.states, np.int64)
    for _ in range(_MOST_BACKOFFS + 1):
        states = shorter[states]
        depths += states >= 0
    return depths


def _label(token: str) -> int | None:
    token = unescaped(token)
    return ord(token) if len(token) == 1 and token > SPACE else _MARKS.get(token)


def _check_tokens(tokens: list[str], path: Path) -> None:
    others = [token for token in tokens if _label(token) is None and token[:1] + token[-1:] != "<>"]
    if 2 * len(others) > len(tokens):
        raise InputError(
            f"{path}: its tokens, such as {others[0]!r}, are not letters; give an n-gram of letters"
        )


def _fst_rows(content: bytes, path: Path) -> tuple[int, list[Row]]:
    fst = read_foreign_fst(content)
    if fst is None:
        raise InputError(f"{path}: OpenFst cannot read it; write it again as a vector FST")
    if not fst.properties(pynini.ACCEPTOR, True) or fst.start() == pynini.NO_STATE_ID:
        raise InputError(f"{path}: not an acceptor with a start state; keep one side with fstproject")
    try:
        names = dict(fst.input_symbols() or ())
    except UnicodeDecodeError:
        raise InputError(f"{path}: its symbols are not in UTF-8; write it again with ones that are") from None
    _check_tokens(list(names.values()), path)

    def letter(label: int) -> int | None:
        if label == EPSILON:
            return EPSILON
        if not names:
            return label if label > ord(SPACE) and is_code_point(label) else None
        return None if names.get(label) in _MARKS else _label(names.get(label, ""))

    rows = [(state, FINAL, float(fst.final(state)), FINAL) for state in fst.states()]
    rows += [
        (state, label, float(arc.weight), arc.nextstate)
        for state in fst.states()
        for arc in fst.arcs(state)
        if (label := letter(arc.ilabel)) is not None
    ]
    return fst.start(), rows


def _arpa_rows(file: Previewed, path: Path) -> tuple[int, list[Row]]:
    costs: dict[Gram, float] = {}
    backoffs: defaultdict[Gram, float] = defaultdict(float)
    unigrams: list[str] = []
    for tokens, probability, backoff in read_arpa(path, _REFUSAL, file):
        unigrams += tokens if len(tokens) == 1 else ()
        gram = tuple(filter(None, map(_label, tokens)))
        if len(gram) == len(tokens) and FINAL not in gram[:-1] and _BEGIN not in gram[1:]:
            costs[gram] = _NATS * probability
            if backoff and gram[-1] != FINAL:
                backoffs[gram] = _NATS * backoff
    _check_tokens(unigrams, path)
    histories = dict.fromkeys([(), *(gram[:-1] for gram in costs), *backoffs])
    states = {history: number for number, history in enumerate(histories)}

    def state(gram: Gram) -> int:
        return states[gram] if gram in states else state(gram[1:])

    rows = [(number, EPSILON, backoffs[each], state(each[1:])) for each, number in states.items() if each]
    rows += [
        (states[gram[:-1]], gram[-1], cost, FINAL if gram[-1] == FINAL else state(gram))
        for gram, cost in costs.items()
        if gram[-1] != _BEGIN
    ]
    return state((_BEGIN,)), rows

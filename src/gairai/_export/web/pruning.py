"""Keep a share of a model: its commonest words, what concerns them, and its best-attested n-grams."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._export.web.acceptors import arcs_of, entries_of, offsets_of, rows_of
from gairai._model import marks
from gairai._model.acceptors import EPSILON, FINAL
from gairai._model.data import stored_kinds, stored_ngrams
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, TAB
from gairai._model.parts import Part
from gairai._model.word_ngrams import DEFAULT_SCALE, PHRASES, WordNgram
from gairai._train.acceptors import Arcs, Floats
from gairai._train.budget import Files

# Of a share s, a part keeps s to this power. So one with a low power, which matters more, shrinks slowly.
# Those of the parts that decode forward even out the accuracy that a byte buys, on set-aside training pairs.
POWERS = {
    Part.WORDS: 1.0,
    Part.DICTIONARY: 0.8,
    Part.CLIPPINGS: 1.0,
    Part.TAGS: 1.3,
    Part.CAPITALS: 0.7,
    Part.PRONUNCIATIONS: 0.7,
    Part.REVERSE_DICTIONARY: 0.7,
    Part.USAGE: 0.7,
    Part.UNBORROWED_WORDS: 0.7,
    Part.PHRASES: 1.0,
    Part.EDITS: 0.3,
    Part.SOUNDS: 0.7,
    Part.LETTERS: 1.2,
    Part.GUIDE: 1.0,
    Part.BORROWED: 0.7,
    Part.UNBORROWED: 0.7,
}
_BACK_OFF_NGRAMS = Part.EDITS, Part.SOUNDS, Part.LETTERS, Part.GUIDE, Part.BORROWED, Part.UNBORROWED
# An entry with one of these marks counts as if its rarest word's rank were this many times its own.
_RANK_FACTORS = {marks.ADDED: 0.0, marks.CLIPPING: 0.0, marks.COMMON: 0.1, marks.LOOSE: 0.1, marks.RARE: 3.0}
_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)*")
_LONGEST_HISTORY = 32


class Pruner:
    """Ranks the entries of each part once, to write the part at any size."""

    def __init__(self, model: ModelFolder) -> None:
        self._model, self._cascade = model, Cascade.of(model)
        self._ranks: dict[str, int] = {}
        self._parts: dict[Part, Callable[[float], Files]] = {Part.WORDS: self._words()}
        for part in POWERS:
            if part in model and part not in self._parts:
                self._parts[part] = self._ranked(part)

    def files(self, share: float) -> Files:
        """The files that change. An empty one stands for a part of which nothing is left."""
        return {
            name: content
            for part, write in self._parts.items()
            for name, content in write(share ** POWERS[part]).items()
        }

    def _ranked(self, part: Part) -> Callable[[float], Files]:
        if part in _BACK_OFF_NGRAMS:
            arcs = arcs_of(self._model[part])
            return lambda share: {part: with_fewer_histories(arcs, share).to_bytes()}
        if part is Part.PHRASES:
            return self._phrases()
        texts, costs = entries_of(self._model[part])
        if part is Part.USAGE:
            return _trie_writer(part, texts, costs, costs)
        if part is Part.UNBORROWED_WORDS:  # first those that are also loans, which would look most certain
            return _trie_writer(part, texts, costs, np.where(costs > 0, 0, list(map(len, texts))))
        return _trie_writer(part, texts, costs, self._entry_ranks(part, texts))

    def _words(self) -> Callable[[float], Files]:
        """A word is ranked by its cost without the terms that depend on its spelling."""
        scales, guide = self._cascade.scales, self._cascade.native.acceptors[Part.GUIDE]
        guides, by_letter = [(guide, scales.get("word.guide", 0.0))], scales.get("word.letter", 0.0)
        build = partial(_kernel.build_trie, guides=guides, letter_cost=by_letter)
        texts, costs = entries_of(self._model[Part.WORDS])
        costs -= entries_of(build([(text, 0.0) for text in texts]))[1]
        lengths = np.array([len(text.removesuffix(JOIN)) for text in texts])
        rarity = costs - scales.get("word.log_length", 0.0) * np.log1p(lengths)
        self._ranks = {texts[number]: rank for rank, number in enumerate(np.argsort(rarity).tolist(), 1)}
        return _trie_writer(Part.WORDS, texts, costs, rarity, build)

    def _phrases(self) -> Callable[[float], Files]:
        counts, scale = stored_ngrams(self._model), stored_kinds(self._model)[2].get(PHRASES, DEFAULT_SCALE)

        def write(share: float) -> Files:
            ngram = WordNgram.estimated(counts, int(share * len(counts)))
            files = ngram.files(scale) if ngram.costs else (b"", b"")
            return dict(zip((Part.VOCABULARY, Part.PHRASES), files, strict=True))

        return write

    def _entry_ranks(self, part: Part, entries: Sequence[str]) -> Floats:
        """The rank of the rarest word of each entry. The entries of one key share the best of their ranks."""
        if rules := self._cascade.table_rules(part):
            letters = {label: letter for label, (letter, _) in enumerate(rules, 1)}
            entries = [entry.translate(letters) for entry in entries]
        best: dict[str, float] = {}
        for entry in entries:
            key, _, value = entry.partition(TAB)
            words = _WORD.findall((value if part in self._cascade.dictionaries else key).lower())
            rank = max([self._ranks.get(word, len(self._ranks)) for word in words], default=0)
            best[key] = min(rank * _RANK_FACTORS.get(value[-1:], 1.0), best.get(key, np.inf))
        order = {key: number for number, key in enumerate(sorted(best, key=lambda key: (best[key], key)))}
        return np.array([order[entry.partition(TAB)[0]] for entry in entries], float)


def _trie_writer(
    part: Part,
    texts: Sequence[str],
    costs: Floats,
    ranks: Floats,
    build: Callable[[list[tuple[str, float]]], bytes] = _kernel.build_trie,
) -> Callable[[float], Files]:
    def write(share: float) -> Files:
        last = np.quantile(ranks, share, method="lower") if texts else 0
        kept = np.flatnonzero(ranks <= last).tolist()
        return {part: build([(texts[number], float(costs[number])) for number in kept])}

    return write


def with_fewer_histories(ngram: Arcs, share: float) -> Arcs:
    """The n-gram with about `share` of its arcs. An arc to a dropped history leads to where that backs off.

    The counts are gone, so a history is judged by the arcs of all the histories that end in it.
    """
    states, backs_off = np.arange(ngram.states), ngram.label == EPSILON
    shorter = states.copy()
    shorter[ngram.state[backs_off]] = ngram.next[backs_off]
    has_shorter = shorter != states
    own = np.bincount(ngram.state, minlength=ngram.states).astype(float)
    worth = own
    for _ in range(_LONGEST_HISTORY):
        worth = own + np.bincount(shorter[has_shorter], worth[has_shorter], ngram.states)
    is_kept = ~has_shorter | (worth > np.quantile(worth[ngram.state], 1 - share))
    is_kept[ngram.start] = True
    stand_in = np.where(is_kept, states, shorter)
    for _ in range(_LONGEST_HISTORY):
        stand_in = stand_in[stand_in]
    ahead = np.where(ngram.label == FINAL, FINAL, stand_in[ngram.next])
    return _connected(Arcs(ngram.states, ngram.start, ngram.state, ngram.label, ngram.cost, ahead))


def _connected(arcs: Arcs) -> Arcs:
    """Without the states that cannot be reached from the start."""
    offsets, is_reached, newest = offsets_of(arcs), np.zeros(arcs.states, bool), np.array([arcs.start])
    while len(newest):
        is_reached[newest] = True
        ahead = np.unique(arcs.next[rows_of(offsets, newest)[0]])
        newest = ahead[(ahead != FINAL) & ~is_reached[ahead]]
    numbers, rows = np.append(np.cumsum(is_reached) - 1, FINAL), is_reached[arcs.state]
    columns = numbers[arcs.state[rows]], arcs.label[rows], arcs.cost[rows], numbers[arcs.next[rows]]
    return Arcs(int(is_reached.sum()), int(numbers[arcs.start]), *columns)

"""A table whose labels are rules: one character of a key, and the chunk of the value that goes with it."""

from collections.abc import Sequence
from itertools import chain, pairwise

import pynini

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._model.acceptors import fst_file
from gairai._model.labels import SPACE, Rule, rule_symbols
from gairai._model.parts import Part
from gairai._train.alignment import AlignedWord, RuleEstimator, Shapes
from gairai._train.budget import Files
from gairai._train.dictionary import Entry

_SHAPES = Shapes(longest_source=1, longest_target=3, penalty=0.5)
_SAMPLE = 15_000


class RuleTable:
    """The entries of some keys. Having them `aligned` takes time, and lets far more of them share states."""

    def __init__(self, entries: Sequence[Sequence[Entry]], *, aligned: bool) -> None:
        pairs = [(key, value) for key, value, _ in chain.from_iterable(entries)]
        paths = iter(align(pairs) if aligned else map(_in_step, pairs))
        self._entries = [[(next(paths), cost) for *_, cost in each] for each in entries]

    def __len__(self) -> int:
        return len(self._entries)

    def files(self, count: int | None = None) -> Files:
        """The table of the first `count` keys, and the names of its labels."""
        entries = list(chain.from_iterable(self._entries[:count]))
        rules = sorted({rule for path, _ in entries for rule in path})
        return (
            {Part.REVERSE_DICTIONARY: _trie(entries, rules), Part.REVERSE_RULES: rule_symbols(rules)}
            if rules
            else {}
        )

    def added_to(self, base: Cascade) -> Files:
        """The union of this table and the base's."""
        entries, old = list(chain.from_iterable(self._entries)), base.table_rules(Part.REVERSE_DICTIONARY)
        rules = sorted({rule for path, _ in entries for rule in path}.union(old))
        labels = {rule: label for label, rule in enumerate(rules, 1)}
        moved = [(label, labels[rule]) for label, rule in enumerate(old, 1)]
        table = pynini.Fst.read_from_string(bytes(base[Part.REVERSE_DICTIONARY])).relabel_pairs(moved, moved)
        if entries:
            table = table.union(pynini.Fst.read_from_string(_trie(entries, rules))).rmepsilon()
        return {Part.REVERSE_DICTIONARY: fst_file(table), Part.REVERSE_RULES: rule_symbols(rules)}


def _trie(entries: Sequence[tuple[AlignedWord, float]], rules: Sequence[Rule]) -> bytes:
    labels = {rule: chr(label) for label, rule in enumerate(rules, 1)}
    return _kernel.build_trie([("".join(map(labels.__getitem__, path)), cost) for path, cost in entries])


def align(pairs: Sequence[Rule]) -> list[AlignedWord]:
    """For each pair, rules that read one character each."""
    sample = pairs[:: len(pairs) // _SAMPLE + 1]
    if not sample:
        return []
    estimator = RuleEstimator(sample, [1.0] * len(sample), {}, _SHAPES)
    for _ in estimator.rounds():
        pass
    # The aligner takes a space in a value for the end of a word.
    return [
        words[0] if words and SPACE not in pair[1] else _in_step(pair)
        for pair, words in zip(pairs, estimator.align(pairs), strict=True)
    ]


def _in_step(pair: Rule) -> AlignedWord:
    key, value = pair
    cuts = [len(value) * at // len(key) for at in range(len(key) + 1)]
    return tuple(zip(key, [value[start:end] for start, end in pairwise(cuts)], strict=True))

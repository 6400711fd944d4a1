"""Transducers over UTF-8 bytes, held as acceptors of (read, written) pairs until they are minimal."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import zip_longest

import pynini

from gairai import _kernel
from gairai._grammar.algebra import any_label
from gairai._model.labels import Rule, Scored
from gairai._train.acceptors import Arcs

_FIRST_PAIR = 0x10000  # the pair of nothing and nothing; those after it are never surrogates
_COST_STEP = 1 / 4  # coarse costs let a table's states merge


@cache
def pair_string(rule: Rule) -> str:
    """A label for each step of the rule.

    The last byte is read last. So if rules read one character each, none is a prefix of another.
    """
    read, written = (list(side.encode()) for side in rule)
    read[-1:-1] = [0] * (len(written) - len(read))
    steps = reversed(list(zip_longest(reversed(read), reversed(written), fillvalue=0)))
    return "".join([chr(_FIRST_PAIR + (byte << 8) + output) for byte, output in steps])


def table(entries: Iterable[tuple[Sequence[Rule], float]]) -> pynini.Fst:
    """The smallest transducer of the aligned entries."""
    strings: list[Scored] = [
        ("".join(map(pair_string, rules)), round(cost / _COST_STEP) * _COST_STEP) for rules, cost in entries
    ]
    return _transducer(pynini.Fst.read_from_string(_kernel.build_trie(strings))) if strings else pynini.Fst()


def ngram(arcs: Arcs, rules: Sequence[Rule]) -> pynini.Fst:
    """The transducer of an n-gram whose labels number `rules` from 1."""
    # Under a label of its own, a back-off arc stays between rules.
    model = pynini.Fst.read_from_string(arcs.to_bytes()).relabel_pairs(opairs=[(0, len(rules) + 1)])
    strings = [*map(pair_string, rules), chr(_FIRST_PAIR)]
    spelling = pynini.Fst()
    spelling.set_start(spelling.add_state()).set_final(0)
    for label, string in enumerate(strings, 1):
        states = [0, *(spelling.add_state() for _ in string[1:]), 0]
        for at, pair in enumerate(string):
            spelling.add_arc(states[at], pynini.Arc(0 if at else label, ord(pair), 0, states[at + 1]))
    return _transducer(pynini.determinize((model @ spelling).project("output")))


def any_text_character() -> pynini.Fst:
    """The acceptor of any one character in UTF-8."""
    more = any_label(range(0x80, 0xC0))
    leads = range(1, 0x80), range(0xC0, 0xE0), range(0xE0, 0xF0), range(0xF0, 0xF8)
    return pynini.union(*(any_label(lead) + more**count for count, lead in enumerate(leads))).optimize()


def one_of(characters: Iterable[str]) -> pynini.Fst:
    return pynini.string_map(map(pynini.escape, characters), "standard", "byte", "byte").optimize()


def _transducer(pairs: pynini.Fst) -> pynini.Fst:
    numbers = range(1 << 16)
    return pairs.relabel_pairs(
        [(_FIRST_PAIR + number, number >> 8) for number in numbers],
        [(_FIRST_PAIR + number, number & 0xFF) for number in numbers],
    )

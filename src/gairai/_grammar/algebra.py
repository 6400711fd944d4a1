"""Small pieces of FST algebra over Unicode code points."""

from collections.abc import Iterable

import pynini


def literal(text: str) -> pynini.Fst:
    """The acceptor of `text`, in which no character is special."""
    return pynini.accep(pynini.escape(text), token_type="utf8")


def mapping(pairs: Iterable[tuple[str, str]]) -> pynini.Fst:
    """The transducer of the given string pairs."""
    escaped = [(pynini.escape(source), pynini.escape(target)) for source, target in pairs]
    return pynini.string_map(escaped, input_token_type="utf8", output_token_type="utf8")


def any_label(labels: Iterable[int]) -> pynini.Fst:
    """The acceptor of any one of `labels`, which need not be characters."""
    fst = pynini.Fst()
    start, end = fst.add_state(), fst.add_state()
    fst.set_start(start).set_final(end)
    for label in sorted(labels):
        fst.add_arc(start, pynini.Arc(label, label, 0, end))
    return fst


def any_character(characters: Iterable[str]) -> pynini.Fst:
    return any_label(map(ord, characters))


def star(fst: pynini.Fst) -> pynini.Fst:
    """The closure of an acceptor, as a minimal automaton."""
    return pynini.closure(fst).optimize()


def delete(fst: pynini.Fst) -> pynini.Fst:
    return pynini.cross(fst, "")


def insert(fst: pynini.Fst) -> pynini.Fst:
    return pynini.cross("", fst)


def compact(fst: pynini.Fst) -> pynini.Fst:
    """`fst` with its equivalent states merged. No label or weight moves.

    It is not determinized: a state that stood for both "inside a rule" and "between rules" would need an arc
    for every character, and there would be one for each rule.
    """
    encoder = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    return fst.copy().connect().encode(encoder).minimize(allow_nondet=True).decode(encoder)


def image(language: pynini.Fst, transducer: pynini.Fst) -> pynini.Fst:
    """The minimal unweighted acceptor of what `transducer` makes of the strings of `language`."""
    return pynini.arcmap(language @ transducer, map_type="rmweight").project("output").optimize()


def is_empty(fst: pynini.Fst) -> bool:
    return bool(pynini.connect(fst).num_states() == 0)


def input_labels(fst: pynini.Fst) -> set[int]:
    return {arc.ilabel for state in fst.states() for arc in fst.arcs(state)} - {0}


def input_alphabet(fst: pynini.Fst) -> frozenset[str]:
    return frozenset(map(chr, input_labels(fst)))


def output_alphabet(fst: pynini.Fst) -> frozenset[str]:
    return input_alphabet(pynini.invert(fst))


def has_epsilon_cycle(fst: pynini.Fst) -> bool:
    """Whether some cycle reads no input."""
    unread = pynini.Fst()
    unread.add_states(fst.num_states())
    unread.set_start(fst.start())
    for state in fst.states():
        for arc in fst.arcs(state):
            if not arc.ilabel:
                unread.add_arc(state, arc)
    return bool(unread.properties(pynini.CYCLIC, True) == pynini.CYCLIC)

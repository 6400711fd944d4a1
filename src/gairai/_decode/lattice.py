"""An item's answers as one acceptor."""

import math
from collections.abc import Sequence

import pynini

from gairai._decode.results import Candidate


def answer_lattice(answers: Sequence[Candidate]) -> pynini.Fst:
    """The minimal acceptor of the answers, each at -log of its probability."""
    costs = {pynini.escape(each.target): -math.log(each.probability) for each in answers if each.probability}
    rows = [(text, text, str(cost)) for text, cost in costs.items()]
    trie = pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")
    return pynini.determinize(trie.rmepsilon(), delta=1e-6).minimize(delta=1e-6)


def with_shares(lattice: pynini.Fst) -> pynini.Fst:
    """The same in the log semiring, where the arcs that leave a state share its probability."""
    return pynini.arcmap(lattice, map_type="to_log").push(remove_total_weight=True).minimize()

"""The builders that `train` uses, for work in pynini. Labels are code points, and costs are in nats."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model.acceptors import trie_file
from gairai._model.labels import Rule
from gairai._text.inputs import File

if TYPE_CHECKING:
    import pynini

    from gairai._train.alignment import RuleEstimator

Strings = Mapping[str, float] | Iterable[str]
StringPairs = Mapping[tuple[str, str], float] | Iterable[tuple[str, str]]

_MOST_RULES = 1_000_000


def letter_model(strings: Strings, order: int = 5) -> "pynini.Fst":
    """The Kneser-Ney character n-gram of `strings`, as an acceptor whose epsilon arcs back off.

    Args:
        strings: The strings alone, or a count for each.
    """
    with needs_extra("train", "building an n-gram"):
        from gairai._train.ngram import letter_ngram
    if order < 1:
        raise InputError(f"the order {order} is too low; give 1 or more")
    return _fst(letter_ngram(_counts(strings, "strings"), order, {}).arcs().to_bytes())


def word_list(counts: Strings) -> "pynini.Fst":
    """The deterministic acceptor in which each word costs -log of its share of the counts.

    Args:
        counts: A count for each word, or the words alone.
    """
    counts = _counts(counts, "words")
    total = sum(counts.values())
    return _fst(trie_file([(word, math.log(total / count)) for word, count in counts.items()]))


def edit_model(pairs: StringPairs = (), *, rules: File | None = None) -> "pynini.Fst":
    """The transducer of any sequence of edit rules, each at -log of its joint probability.

    With `pairs`, EM proposes the rules and estimates their probabilities, starting from any `rules`.

    Args:
        pairs: (source, target) strings, or a count for each pair. Rules read up to two characters and write
            up to three, so romanize the sources first. No rule spans a space in a target.
        rules: A table with the columns from, to and cost, as a grammar's edits have. Contexts are ignored.
    """
    with needs_extra("train", "building an edit model"):
        from gairai._grammar.rules import read_edits
        from gairai._train.language import letter_shares, seed_probabilities

    counted = Counter(pairs)
    edits = list(read_edits(Path(rules), {})) if rules is not None else []
    seeds = seed_probabilities(edits, letter_shares((target for _, target in counted), edits))
    if not counted and seeds:
        return _transducer(seeds)
    estimator = _estimator(counted, seeds)
    for _ in estimator.rounds():
        pass
    return _transducer(estimator.probabilities)


def reestimate(edits: "pynini.Fst", pairs: StringPairs) -> "pynini.Fst":
    """One step of EM: the same rules, by their expected counts in `pairs`, smoothed toward the old weights.

    Args:
        edits: What `edit_model` or this function returned, or any closure of rules that each start and end in
            its start state.
    """
    estimator = _estimator(Counter(pairs), _rule_probabilities(edits))
    estimator.step(propose=False)
    return _transducer(estimator.probabilities)


def _counts(strings: Strings, what: str) -> dict[str, float]:
    counts = {text: count for text, count in Counter(strings).items() if count}
    if isinstance(strings, str) or not counts or not all(0 < count < math.inf for count in counts.values()):
        raise InputError(f"give several {what}, or a mapping from each to a finite count above 0")
    return dict[str, float](counts)


def _estimator(pairs: Mapping[Rule, float], seeds: Mapping[Rule, float]) -> "RuleEstimator":
    with needs_extra("train", "estimating an edit model"):
        from gairai._train.alignment import RuleEstimator, Shapes
    if not pairs or not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        raise InputError("there is nothing to learn from; give (source, target) pairs, or a table of rules")
    return RuleEstimator(list(pairs), list(pairs.values()), seeds, Shapes())


def _fst(file: bytes) -> "pynini.Fst":
    with needs_extra("train", "building an FST"):
        import pynini
    return pynini.Fst.read_from_string(file)


def _transducer(probabilities: Mapping[Rule, float]) -> "pynini.Fst":
    """Each rule is a cycle through the one final state."""
    import pynini

    rows = [(*map(pynini.escape, rule), str(-math.log(p))) for rule, p in probabilities.items()]
    fst = pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")
    for state in fst.states():
        if (cost := float(fst.final(state))) < math.inf:
            fst.add_arc(state, pynini.Arc(0, 0, cost, fst.start())).set_final(state, math.inf)
    return fst.set_final(fst.start()).arcsort()


def _rule_probabilities(edits: "pynini.Fst") -> dict[Rule, float]:
    """Those of the cycles through the start state."""
    refusal = InputError("this is not an edit model; give a closure of rules, as edit_model returns")
    if edits.start() < 0 or edits.arc_type() != "standard":
        raise refusal
    probabilities: dict[Rule, float] = {}
    paths = [(edits.start(), "", "", 0.0, 0)]
    for state, source, target, cost, length in paths:
        if length > edits.num_states() or len(paths) > _MOST_RULES:
            raise refusal
        for arc in edits.arcs(state):
            rule = source + chr(arc.ilabel).strip("\0"), target + chr(arc.olabel).strip("\0")
            if arc.nextstate != edits.start():
                paths.append((arc.nextstate, *rule, cost + float(arc.weight), length + 1))
            elif any(rule):
                probabilities[rule] = probabilities.get(rule, 0.0) + math.exp(-cost - float(arc.weight))
    if not probabilities:
        raise refusal
    return probabilities

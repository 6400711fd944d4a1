import re

from hypothesis import given, settings
from hypothesis import strategies as st

from gairai._grammar.algebra import literal
from gairai._grammar.apply import cheapest
from gairai._grammar.notation import Slot
from gairai._grammar.rewrite import compile_rewrites
from gairai._grammar.rules import RewriteRule

ALPHABET = "a[\\ "
contexts = st.lists(
    st.builds(Slot, st.frozensets(st.sampled_from(ALPHABET), min_size=1), st.booleans()), max_size=2
).map(tuple)
rules = st.builds(
    RewriteRule,
    st.text(ALPHABET, min_size=1, max_size=3),
    st.text("a]x", max_size=2),
    st.sampled_from([0.0, 0.5, 2.0]),
    contexts,
    contexts,
)


def fits(rule, text, start):
    left, right = (
        "".join(f"[{re.escape(''.join(slot.characters))}]{'*' * slot.repeats}" for slot in context)
        for context in (rule.left, rule.right)
    )
    return (
        text.startswith(rule.source, start)
        and re.search(left + "$", " " + text[:start])
        and re.match(right, text[start + len(rule.source) :] + " ")
    )


def brute_force(table, text):
    """The cost of each output, by the definition of a pass."""
    costs, start = {"": 0.0}, 0
    while start < len(text):
        fitting = [rule for rule in table if fits(rule, text, start)] or [
            RewriteRule(text[start], text[start])
        ]
        best = max(fitting, key=lambda rule: len(rule.source))
        longer = {}
        for rule in fitting:
            if (rule.source, rule.left, rule.right) == (best.source, best.left, best.right):
                for output, cost in costs.items():
                    key = output + rule.target
                    longer[key] = min(cost + rule.cost, longer.get(key, float("inf")))
        costs, start = longer, start + len(best.source)
    return costs


@settings(max_examples=150)
@given(st.lists(rules, max_size=5), st.lists(st.text(ALPHABET, max_size=5), min_size=5, max_size=5))
def test_a_compiled_table_agrees_with_brute_force(table, texts):
    fst = compile_rewrites(table, frozenset(ALPHABET))
    for text in texts:
        found = cheapest((literal(text) @ fst).project("output").rmepsilon(), 5000)
        assert {reading.text: reading.cost for reading in found} == brute_force(table, text)

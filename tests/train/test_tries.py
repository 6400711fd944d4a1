"""A trie that is amended must be the one that all its entries would have given."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gairai import _kernel
from gairai._train.ngram import letter_ngram

WORDS = st.text("abc", min_size=1, max_size=4)
COSTS = st.integers(-40, 40).map(lambda eighths: eighths / 8)
ENTRIES = st.dictionaries(WORDS, COSTS, max_size=20)
CHANGES = st.dictionaries(WORDS, COSTS | st.just(math.inf), max_size=8)


def amended_and_afresh(entries, changes, *guidance):
    base = _kernel.Acceptor(_kernel.build_trie(list(entries.items()), *guidance))
    remaining = [entry for entry in (entries | changes).items() if entry[1] < math.inf]
    return (
        _kernel.build_trie(list(changes.items()), *guidance, base=base),
        _kernel.build_trie(remaining, *guidance),
    )


@given(ENTRIES, CHANGES)
def test_entries_are_added_replaced_and_removed(entries, changes):
    amended, afresh = amended_and_afresh(entries, changes)
    assert amended == afresh


@given(ENTRIES, CHANGES)
def test_a_guide_is_paid_once(entries, changes):
    guide = _kernel.Acceptor(letter_ngram({"abc": 1, "cab": 2}, 3, {}).arcs().to_bytes())
    amended, afresh = map(_kernel.Acceptor, amended_and_afresh(entries, changes, [(guide, -0.4)], 0.2))
    prefixes = [word[:end] for word in entries | changes for end in range(5)]
    assert amended.costs(prefixes) == pytest.approx(afresh.costs(prefixes), abs=1e-4)

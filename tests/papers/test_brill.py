import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gairai._decode.evaluation import edit_distance
from gairai._papers.brill.edits import atomic_edits, brill_edit_costs

words = st.text("abc", max_size=7)


def written(edits):
    return [f"{english}>{romanized}" for romanized, english in edits]


def test_context_aligns_as_in_the_paper():
    assert (
        " ".join(written(atomic_edits("kontekisuto", "context"))) == "c>k o>o n>n t>t e>e x>k >i >s >u t>t >o"
    )


def test_context_gives_the_edits_that_the_paper_lists():
    listed = "c>k co>ko con>kon cont>kont tex>tek tex>teki ex>ek ex>eki ex>ekis x>k x>ki x>kis x>kisu"
    listed += " >i >is >isu t>isut t>suto t>uto t>to >o"
    implied = "ntex>ntek >s >su >u t>sut t>ut"
    changes = [rule for rule in brill_edit_costs([("kontekisuto", "context")]) if rule[0] != rule[1]]
    assert sorted(written(changes)) == sorted(f"{listed} {implied}".split())


def test_doubling_and_halving_are_single_edits():
    assert written(atomic_edits("kappu", "cup")) == ["c>k", "u>a", "p>pp", ">u"]
    assert written(atomic_edits("beru", "beer")) == ["b>b", "ee>e", "r>r", ">u"]


def test_an_occurrence_shares_one_count_among_its_edits():
    # In "ax" the x is read as k, ku, kus or kusu, a quarter each; in "ox" it is k, all of one count.
    costs = brill_edit_costs([("akusu", "ax"), ("ok", "ox")])
    probability = {rule: math.exp(-cost) for rule, cost in costs.items()}
    assert probability["k", "x"] == pytest.approx((1 / 4 + 1) / 2)
    assert probability["kusu", "x"] == pytest.approx(1 / 4 / 2)
    assert probability["aku", "ax"] == pytest.approx(1 / 3)
    # Of the six places to insert, one holds u, us, usu, s, su and u again.
    assert probability["u", ""] == pytest.approx(2 / 6 / 6)


def test_spaces_are_ignored():
    assert brill_edit_costs([("aisuti", "ice tea")]) == brill_edit_costs([("aisuti", "icetea")])


@given(words, words)
def test_an_alignment_spells_both_words_in_the_fewest_edits(romanized, english):
    edits = atomic_edits(romanized, english)
    assert "".join(chunk for chunk, _ in edits) == romanized
    assert "".join(chunk for _, chunk in edits) == english
    assert sum(a != b for a, b in edits) == edit_distance(romanized, english)

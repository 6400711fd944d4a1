import math

import pynini
import pytest

import gairai
from gairai._grammar.algebra import literal

PAIRS = [("kato", "cat"), ("kapu", "cap"), ("topu", "top"), ("poto", "pot"), ("kopu", "cop"), ("pato", "pat")]


def cost(*fsts):
    path = fsts[0]
    for fst in fsts[1:]:
        path @= fst
    return next(map(float, pynini.shortestpath(path).paths().weights()), math.inf)


def test_a_word_costs_its_share():
    words = gairai.word_list({"ice": 3, "éclair": 1, "unused": 0})
    costs = [cost(literal(word), words) for word in ("ice", "éclair", "unused")]
    assert costs == pytest.approx([math.log(4 / 3), math.log(4), math.inf], abs=1e-5)


def test_a_letter_model_favours_strings_like_its_own_and_spells_others():
    letters = gairai.letter_model(["banana", "bandana", "cabana"], order=3)
    assert cost(literal("bana"), letters) < cost(literal("nbaa"), letters) < math.inf


def test_rules_learned_from_pairs_spell_a_new_word():
    spelled = literal("tapu") @ gairai.edit_model(PAIRS) @ gairai.word_list(["tap", "top", "pat"])
    assert pynini.shortestpath(spelled).string("utf8") == "tap"


def test_reestimating_moves_the_weights_toward_the_pairs(tmp_path):
    (tmp_path / "edits.tsv").write_text("from\tto\tcost\nr\tr\t0\nr\tl\t1\na\ta\t0\n", "utf-8")
    before = gairai.edit_model(rules=tmp_path / "edits.tsv")
    after = gairai.reestimate(before, {("ra", "la"): 500})
    r, el = (
        [cost(literal("ra"), edits, literal(word)) for edits in (before, after)] for word in ("ra", "la")
    )
    assert r[0] < el[0]
    assert el[1] < r[1] < math.inf


@pytest.mark.parametrize(
    "call",
    [
        lambda: gairai.word_list("one"),
        lambda: gairai.word_list({"a": -1}),
        lambda: gairai.letter_model([]),
        lambda: gairai.letter_model(["a"], order=0),
        lambda: gairai.edit_model(),
        lambda: gairai.reestimate(literal("abc"), PAIRS),
        lambda: gairai.reestimate(literal("a") + literal("b").star, PAIRS),
    ],
)
def test_what_cannot_be_built_from_is_refused(call):
    with pytest.raises(gairai.GairaiError, match="give"):
        call()


@pytest.mark.parametrize("text", ["ロンドン・ホテル", "[1] Aホテル", "ズバグロ"])
def test_a_lattice_holds_the_answers_at_their_probabilities(small_model, text):
    model = gairai.load(small_model)
    lattice, answers = model.lattice(text, 3), model.decode(text, 3)
    assert pynini.shortestpath(lattice).string("utf8") == answers[0].target
    assert lattice.properties(pynini.ACCEPTOR | pynini.I_DETERMINISTIC, True)
    shares = [math.exp(-cost(literal(answer.target), lattice)) / answer.probability for answer in answers]
    assert shares == pytest.approx([shares[0]] * 3, rel=1e-2)
    assert 0.5 < shares[0] < 1.05  # the lattice has more rivals


def test_an_item_without_answers_has_an_empty_lattice(small_model):
    assert pynini.connect(gairai.load(small_model).lattice("plain")).num_states() == 0


def test_the_stages_are_fsts_in_order_and_the_callers_to_change(small_model):
    stages = gairai.load(small_model).stages
    assert (next(iter(stages)), list(stages)[-1]) == ("normalize", "styles")
    assert all(isinstance(stage, pynini.Fst) for stage in stages.values())
    stages["romanize"].delete_states()
    assert (literal("ｺﾙｸ") @ stages["normalize"] @ stages["romanize"]).string("utf8") == "koruku"

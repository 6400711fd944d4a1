import pickle

import pynini
import pytest

import gairai
from gairai._grammar.algebra import any_character, literal

ENGINES = ["native", "openfst"]
ANYTHING = any_character(map(chr, range(32, 127))).star.optimize()
ARPA = """\\data\\
ngram 1=5
ngram 2=2

\\1-grams:
-1 <s> 0
-2 gold -0.5
-3 Bowl
-2 ball
-2 tennis -0.5

\\2-grams:
-0.0001 gold Bowl
-1 <s> gold

\\end\\
"""


def best(model, text, **options):
    return gairai.load(model, **options).decode(text)[0].target


@pytest.mark.parametrize("engine", ENGINES)
def test_a_constraint_finds_an_answer_that_the_best_hundred_lack(small_model, engine):
    assert "Xelbawtann 240" not in [
        each.target for each in gairai.load(small_model).decode("ゼルボタン240", 100)
    ]
    code = pynini.union("Xelbawtann", "Aspen") + " " + pynini.union(*"0123456789").plus
    model = gairai.load(small_model, engine=engine, constrain=code)
    assert [each.target for each in model.decode("ゼルボタン240", 5)] == ["Xelbawtann 240"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_constraints_weights_count(small_model, engine):
    def weighted(cost):
        return literal("light") + pynini.accep("", cost) | literal("right") + pynini.accep("", -cost)

    answers = [best(small_model, "ライト", engine=engine, constrain=weighted(cost)) for cost in (-8, 8)]
    assert answers == ["light", "right"]


def test_a_constraint_that_accepts_anything_changes_nothing(small_model):
    for text in "アスペンホテル", "フットボールケース", "エヌエイチケー・ニュース":
        assert best(small_model, text, constrain=ANYTHING) == best(small_model, text)


def test_a_constraint_comes_from_a_file_and_survives_pickling(small_model, tmp_path, run):
    literal("hotell").write(tmp_path / "one.fst")
    assert "hotell" in run("decode", "-m", small_model, "--constrain", tmp_path / "one.fst", "ホテル").stdout
    model = pickle.loads(pickle.dumps(gairai.load(small_model, constrain=tmp_path / "one.fst")))
    assert model.decode("ホテル")[0].target == "hotell"
    assert model.decode("バナナ") == []


@pytest.mark.parametrize(
    ("fst", "cause"),
    [
        (pynini.cross("a", "b"), "a transducer"),
        (pynini.accep("a", arc_type="log"), "standard arcs"),
        (pynini.accep("[1][2]"), "not characters"),
        (pynini.Fst(), "accepts nothing"),
        (pynini.accep("", -1).star + "a", "epsilon cycles"),
        (__file__, "not an FST"),
    ],
)
def test_an_fst_of_the_wrong_kind_is_refused(small_model, fst, cause):
    with pytest.raises(gairai.GairaiError, match=cause):
        gairai.load(small_model, constrain=fst)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_users_ngram_chooses_by_context(tmp_path, engine):
    pairs = [("ボール", "ball", 1.5), ("ボール", "bowl", 1), ("ゴールド", "gold"), ("テニス", "tennis")]
    model = gairai.train(pairs, tmp_path / "model").model
    (tmp_path / "words.arpa").write_text(ARPA, "utf-8")
    assert best(model, "ゴールド・ボール", engine=engine) == "gold ball"
    model = gairai.load(model, engine=engine, lm=tmp_path / "words.arpa")
    answers = [model.decode(text)[0].target for text in ("ゴールド・ボール", "テニス・ボール")]
    assert answers == ["gold bowl", "tennis ball"]


def test_a_file_that_is_no_word_ngram_is_refused(small_model):
    with pytest.raises(gairai.GairaiError, match="not ARPA"):
        gairai.load(small_model, lm=__file__)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_kind_sets_the_capitals(small_model, engine):
    answers = [best(small_model, "ミルク・ボトル", engine=engine, kind=kind) for kind in ("term", "person")]
    assert answers == ["milk bottle", "Milk Bottle"]


def test_a_kind_that_the_model_lacks_is_refused(small_model):
    with pytest.raises(gairai.GairaiError, match="choose from term, person"):
        gairai.load(small_model, kind="place")

import pytest

from gairai import GairaiError, Pair
from gairai._lexicon.evaluation import evaluate_lexicon
from gairai._mine.tally import MinedPair

GOLD = [
    ("カラー", "color"),
    ("カラー", "colour"),
    ("ホテルルーム", "hotel room"),
    ("キー", "key"),
    ("ネコ", "-"),
]
MINED = [
    MinedPair("カラー", "Color", 1.0),
    MinedPair("ホテル・ルーム", "hotel-room", 0.75),
    MinedPair("ﾎﾃﾙﾙｰﾑ", "hotelroom", 0.6),
    MinedPair("ネコ", "neck", 0.75),
    MinedPair("カラー", "colour", 0.5),
    MinedPair("ペン", "pen", 0.5),
    MinedPair("キー", "key", 0.25),
]


def test_figures_of_a_worked_case():
    result = evaluate_lexicon(MINED, GOLD)
    assert (result.pairs, result.gold_sources, result.precision, result.recall) == (5, 3, 3 / 5, 2 / 3)
    assert result.f1 == pytest.approx(12 / 19)
    assert result.calibration_error == pytest.approx((0 + 0.5 + 0 + 0.75) / 6)
    assert result.missed == [Pair("キー", "key")]


def test_pairs_that_tie_enter_the_curve_together():
    curve = [(1.0, 1, 1, 1 / 3), (0.75, 3, 2 / 3, 2 / 3), (0.5, 5, 3 / 5, 2 / 3), (0.25, 6, 4 / 6, 1)]
    assert evaluate_lexicon(MINED, GOLD).curve == curve


def test_a_partial_gold_judges_only_its_own_sources():
    assert evaluate_lexicon(MINED, GOLD, partial=True).precision == 3 / 4


def test_nothing_mined_scores_zero():
    result = evaluate_lexicon([], GOLD)
    assert (result.pairs, result.precision, result.recall, result.f1) == (0, 0, 0, 0)


def test_a_gold_without_matches_is_an_error():
    with pytest.raises(GairaiError, match="no pairs"):
        evaluate_lexicon(MINED, [("ネコ", "-")])

import pytest

import gairai
from gairai._decode.comparison import edit_distance
from gairai._decode.evaluation import Bin, calibration_bins, calibration_error


def test_figures_of_a_worked_case(small_model):
    answers = [
        ("アア", "cat", 3),
        ("アア", "cut", 1),
        ("イイ", "dig", 11),
        ("イイ", "dog", 9),
        ("ウウ", "Sea-Cow", 1),
    ]
    model = gairai.load(small_model, dictionary=answers)
    gold = [("アア", "cat"), ("アア", "kat"), ("イイ", "dog"), ("ウウ", "sea cow"), ("plain", "no")]
    result = gairai.evaluate(gold, model, k=2)

    assert [each.rank for each in result.outcomes] == [1, 2, 1, None]
    assert (result.sources, result.top_1, result.top_k) == (4, 2 / 4, 3 / 4)
    assert result.mean_reciprocal_rank == (1 + 1 / 2 + 1) / 4
    assert result.character_error_rate == (0 + 1 + 0 + 2) / (3 + 3 + 7 + 2)
    assert result.calibration_error == pytest.approx((0.25 + 0.55 + 0) / 3, abs=1e-4)  # costs are floats


@pytest.mark.parametrize("typed", ["ﾋﾞﾃﾞｵｶﾒﾗ", "ビデオ カメラ"])
def test_reverse_ignores_separators_and_width(small_model, typed):
    model = gairai.load(small_model, dictionary=[("ビデオ・カメラ", "video camera")])
    assert gairai.evaluate([(typed, "video camera")], model, reverse=True).top_1 == 1


@pytest.mark.parametrize(
    ("answer", "expected", "errors"),
    [
        ("dotcom", "dot-com", 0),
        ("Dot-Com", "dotcom", 0),
        ("dot com", "dot–com", 0),
        ("dot - com", "DOT COM", 0),
        ("dotcom", "dot\u00adcom", 0),
        ("email add-on", "e\u2011mail add on", 0),
        ("e-mail", "em-ail", 0),
        ("anti", "anti-", 0),
        ("dot com", "dotcom", 1),
        ("e-mail box", "emailbox", 1),
        ("dotcam", "dot-com", 1),
        ("cafe", "café", 1),
    ],
)
def test_a_hyphen_is_as_good_as_a_space_or_as_nothing(small_model, answer, expected, errors):
    result = gairai.evaluate(
        [("アア", expected)], gairai.load(small_model, dictionary=[("アア", answer)]), k=1
    )
    assert result.top_1 == (not errors)
    assert round(result.character_error_rate * len(expected)) == errors


def test_no_pairs_is_an_error(small_model):
    with pytest.raises(gairai.GairaiError, match="no pairs"):
        gairai.evaluate([], small_model)


def test_errors_within_a_bin_cancel():
    judged = [(0.5, True), (0.5, False), (1.0, True), (1.0, False)]
    assert calibration_bins(judged) == [Bin(2, 0.5, 0.5), Bin(2, 1.0, 0.5)]
    assert calibration_error(judged) == 0.25
    assert calibration_error([]) == 0


def test_edit_distance():
    assert [edit_distance("kitten", other) for other in ("kitten", "sitting", "")] == [0, 3, 6]

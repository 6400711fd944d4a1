import pytest

import gairai
from gairai._decode.evaluation import Bin, calibration_bins, calibration_error, edit_distance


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


def test_reverse_ignores_separators_and_width(small_model):
    model = gairai.load(small_model, dictionary=[("ビデオ・カメラ", "video camera")])
    assert gairai.evaluate([("ﾋﾞﾃﾞｵｶﾒﾗ", "video camera")], model, reverse=True).top_1 == 1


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

import pickle
import subprocess
import sys

import pytest

import gairai
from gairai._decode.model import cascade_of
from gairai._mine.comparable import comparable
from gairai._mine.scorer import Against, Scorer
from gairai._mine.scoring import score


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("カメラケース", "camera case"),
        ("カメラケース", "Camera-Case"),
        ("ｶﾒﾗ・ｹｰｽ", "cameracase"),
        ("マリア", "María"),
        ("エヌエイチケー", "NHK"),
        ("エヌエイチケー", "nhk"),
        ("Tシャツ", "T-shirt"),
        ("ウィンドウ10", "Window 10"),
    ],
)
def test_a_transliteration_is_likely_however_it_is_written(model, source, target):
    assert score([(source, target)], model)[0] > 0.8


@pytest.mark.parametrize("target", ["camera", "the camera case", "camera bag", "case camera", "lens"])
def test_a_near_miss_is_unlikely(model, target):
    assert score([("カメラケース", target)], model)[0] < 0.2


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("", ""),
        ("ホテル", ""),
        ("hotel", "hotel"),
        ("Tシャツ", "shirt"),
        ("ホ" * 300, "ho" * 300),
        ("ホテル", "旅館"),
    ],
)
def test_a_pair_that_cannot_be_compared_has_probability_zero(model, source, target):
    assert score([(source, target)], model) == [0.0]


def test_latin_letters_in_the_source_are_taken_out_of_the_target(model):
    assert comparable("ミニUSBケーブル", "Mini-USB cable", cascade_of(model).script) == (
        "ミニケーブル",
        "mini cable",
    )


def test_threads_keep_the_order(model):
    pairs = [("ホテル", "hotel"), ("ホテル", "motel"), ("バス", "bus")] * 100
    assert score(pairs, model, jobs=3) == score(pairs, model)


def test_an_attested_pair_gets_no_credit_with_the_dictionary_off(model):
    pairs = [("パリ", "Paris"), ("カメラケース", "camera case")]
    on, off = (Scorer(model, Against.NEAR_MISSES, dictionary=each).evidence(pairs) for each in (True, False))
    assert on[0] > off[0]
    assert on[1] == off[1]


def test_a_scorer_pickles_with_its_settings(model):
    scorer, pairs = Scorer(model, Against.CHANCE, dictionary=False), [("パリ", "Paris")]
    assert pickle.loads(pickle.dumps(scorer)).evidence(pairs) == scorer.evidence(pairs)


def test_scoring_and_mining_need_no_training_library(small_model):
    script = f"""
import sys
from gairai._mine.api import PAPERS, mine
pair = [("ホテル", "hotel")]
inputs = dict(queries=[["ホテル"], ["hotel"]], snippets=[["ホテル hotel"]])
for miner, paper in PAPERS.items():
    for scorer in ("default", paper):
        mine(miner, *inputs.get(miner, [pair]), model={str(small_model)!r}, scorer=scorer)
assert not {{"numpy", "scipy", "pynini", "pywrapfst"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.fixture(scope="module")
def rules_alone(tmp_path_factory):
    words = ["wireless", "mouse", "hotel", "camera", "computer", "international", "chocolate"]
    return gairai.train([], tmp_path_factory.mktemp("rules") / "model", words=[words]).model


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("ワイヤレスマウス", "wireless"),
        ("ミニコンピュータ", "computer"),
        ("インターナショナルデー", "international"),
        ("チョコレート", "chocolate cake"),
        ("コンピュータ", "minicomputer"),
    ],
)
def test_the_rules_alone_are_not_sure_of_a_pair_with_one_side_cut_short(rules_alone, source, target):
    logs = [source, "ホテル", "カメラ"], [target, "hotel", "camera"]
    found = {pair.target for pair in gairai.mine("queries", *logs, model=rules_alone, min_confidence=0.8)}
    assert found == {"hotel", "camera"}
    assert score([(source, target)], rules_alone)[0] < 0.8

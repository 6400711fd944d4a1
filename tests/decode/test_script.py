from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.model import cascade_of
from gairai._text.stand_ins import StandIns
from gairai._train.language import Language


@pytest.fixture(scope="module")
def script():
    return Language.load("ja-en").script


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("ほてる", "ホテル"),
        ("「じょん すみす」", "「ジョン・スミス」"),
        ("ヴぁいおりん", "ヴァイオリン"),
        ("へリコプター", "ヘリコプター"),
        ("ジョン へンリー", "ジョン・ヘンリー"),
        ("ミュンへン", "ミュンヘン"),
        ("エレべーター", "エレベーター"),
        ("チケっト", "チケット"),
        ("メモり", "メモリ"),
        ("ホテルか\u3099", "ホテルが"),
        ("\ufeffホ\u200dテル\u200b", "ホテル"),
        ("Ｗｉ－Ｆｉルーター", "Wi-Fiルーター"),
        ("Ｗｉーｆｉ", "Wi-fi"),
        ("１００％ジュース（￥５）", "100%ジュース(¥5)"),
    ],
)
def test_typed_text_takes_its_clean_form(script, typed, clean):
    assert script.normalize(typed) == clean


@pytest.mark.parametrize(
    "text",
    [
        *("ホテルを予約", "ホテル を", "「ホテル」です", "予約を", "iPhoneです", "これはホテル"),
        *("東京へタクシーで", "ホテルへタクシーで", "調べテスト", "ホテルって"),
        *("ホテル一覧", "メーカー一社", "ケーキ一つ", "チーム力が", "𠮷力データ"),
        *("ホテル👨\u200d👩\u200d👧", "❤\ufe0fホテル", "1\ufe0f\u20e3ホテル", "葛\U000e0100ホテル"),
        "ホテル\0〓\ufffd犬\n",
    ],
)
def test_other_text_passes_unchanged(script, text):
    assert script.normalize(text) == text


def test_chinese_keeps_a_joined_emoji_and_takes_ordinary_signs():
    normalize = Language.load("zh-en").script.normalize
    assert normalize("约\u200b翰👨\u200d👩（Ａ－１）") == "约翰👨\u200d👩(A-1)"


@given(st.text("ホへをー一力 犬、👨\u200d〓\ufffd", max_size=8))
def test_normalizing_twice_changes_nothing_more(script, text):
    clean = script.normalize(text)
    assert script.normalize(clean) == clean


def test_a_grammar_that_rewrites_a_stand_in_gets_the_real_text():
    stand_ins = StandIns("a〓")
    assert stand_ins.shown("a犬!") == "a〓!"
    assert stand_ins.restored("b〓!", "a犬!") == "b犬!"
    assert stand_ins.restored("b!", "a犬!") is None


def test_a_grammar_without_stand_ins_passes_other_text():
    model = gairai.load(Path(__file__).parent.parent / "formats/1/model")
    assert cascade_of(model).script.normalize("犬〓\ufffd!") == "犬〓\ufffd!"


@pytest.mark.parametrize(
    ("item", "answer"),
    [
        ("ホテルを予約", "hotel を予約"),
        ("すごーいホテルだよー", "すごーい hotel だよー"),
        ("ホテル👨\u200d👩\u200d👧", "hotel👨\u200d👩\u200d👧"),
        ("Ｗｉ－Ｆｉケーブル", "Wi-Fi cable"),
    ],
)
def test_other_text_comes_through_decoding(small_model, item, answer):
    assert gairai.load(small_model).decode(item)[0].target == answer

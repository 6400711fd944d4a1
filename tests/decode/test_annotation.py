import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.annotation import Annotator, annotate


@pytest.fixture(scope="module")
def model(small_model):
    return gairai.load(small_model)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("駅前のホテルでコーヒーを飲む", ["ホテル", "コーヒー"]),
        ("ｹﾞｰﾑをする", ["ｹﾞｰﾑ"]),
        (unicodedata.normalize("NFD", "ゲームだ"), [unicodedata.normalize("NFD", "ゲーム")]),
        ("ほてる", []),
        ("三ヶ月、ア、㋐", []),
        ("・ホテル\n・カメラ・\n", ["ホテル", "カメラ"]),
        ("ビデオ・カメラ", ["ビデオ・カメラ"]),
        ("ビデオ カメラ", ["ビデオ", "カメラ"]),
        ("それはーホテル", ["ホテル"]),
        ("ホテルーそれは", ["ホテル"]),
        ("ホテルーーカメラ", ["ホテル", "カメラ"]),
        ("コーヒーーーそれは", ["コーヒー"]),
        ("コンピューターは", ["コンピューター"]),
        ("ホテル〜レストラン", ["ホテル", "レストラン"]),
        ("サーバー一覧の入力テスト", ["サーバー", "テスト"]),
        ("ホテル" * 100, []),
    ],
)
def test_finds_the_terms(model, text, terms):
    assert [span.source for span in annotate(text, model, min_probability=0)] == terms


def test_a_dash_inside_a_word_is_its_long_mark(model):
    spans = annotate("コンピュ－タの", model, min_probability=0.9)
    assert [(span.source, span.target) for span in spans] == [("コンピュ－タ", "computer")]


def test_a_doubtful_word_is_left_alone_but_not_its_neighbour(model):
    assert [span.target for span in annotate("ヌベズギャロ・ホテル", model, min_probability=0.9)] == ["hotel"]


def test_offsets_count_the_characters_as_given(model):
    [span] = annotate("\ufeff𠮷\r\nｹﾞｰﾑ", model)
    assert (span.start, span.end, span.target) == (4, 8, "game")


def test_a_probability_out_of_range_is_refused(model):
    with pytest.raises(gairai.GairaiError, match="from 0 to 1"):
        annotate("ホテル", model, min_probability=70)


@given(chunks=st.lists(st.text("ホテルー・ｹﾞの-\r\n\u3099<", max_size=4), max_size=6))
def test_where_the_text_is_cut_changes_nothing(model, chunks):
    text = "".join(chunks)
    passages = list(Annotator(model, 0).passages(chunks))
    spans = [span for passage in passages for span in passage.spans]
    assert spans == annotate(text, model, min_probability=0)
    assert all(text[span.start : span.end] == span.source for span in spans)
    assert "".join(piece for passage in passages for piece, _ in passage.pieces()) == text

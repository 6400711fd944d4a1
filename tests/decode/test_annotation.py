import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai import annotate
from gairai._decode.annotation import Annotator
from gairai._decode.context import likeliest, within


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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("コンピューーター", [("コンピューーター", "computer")]),
        ("ケーーキ", [("ケーーキ", "cake")]),
        ("コンピュ一タ", [("コンピュ一タ", "computer")]),
        ("コ一ヒ一を", [("コ一ヒ一", "coffee")]),
        ("サ-バ-の", [("サ-バ-", "server")]),
        ("小型力メラ", [("力メラ", "camera")]),
        ("このべッド", [("べッド", "bed")]),
        ("クりーム", [("クりーム", "cream")]),
        ("チケっト", [("チケっト", "ticket")]),
        ("ホテル一覧", [("ホテル", "hotel")]),
        ("チーム力が", [("チーム", "team")]),
        ("二ページ", [("ページ", "page")]),
        ("東京へタクシーで", [("タクシー", "taxi")]),
        ("ホテルへタクシーで", [("ホテル", "hotel"), ("タクシー", "taxi")]),
        ("㋐ホテル", [("ホテル", "hotel")]),
        ("あ" * 20 + "コンピュ\r\nータ", [("コンピュ\r\nータ", "computer")]),
        ("あ" * 20 + "ホテル\nカメラ", [("ホテル", "hotel"), ("カメラ", "camera")]),
    ],
)
def test_a_word_is_annotated_whole_however_it_is_typed(model, text, expected):
    assert [(span.source, span.target) for span in annotate(text, model)] == expected


def test_a_typed_form_that_is_a_term_has_the_answer_of_decode(model, data):
    for line in (data / "forms.tsv").read_text("utf-8").splitlines():
        typed, _, kind = line.split("\t")
        if kind not in ("hiragana", "ideographic space"):
            [span] = annotate(f"この{typed}です", model, min_probability=0)
            assert span.target == model.decode(typed)[0].target, kind
            assert span.source.rstrip("-−―") == typed.rstrip("-−―"), kind


def test_in_reverse_every_stretch_has_a_reading(model):
    spans = annotate("このhotelと2台のzqvrk", model, reverse=True)
    assert [span.source for span in spans] == ["hotel", "zqvrk"]
    assert spans[0].target == "ホテル"


def test_a_stretch_too_long_to_decode_is_read_in_parts(model):
    text = " ".join(["hotel"] * 50)
    spans = annotate(text, model, reverse=True)
    assert " ".join(span.source for span in spans) == text


def test_first_counts_the_ways_of_typing_a_term_as_one(model):
    assert [span.source for span in annotate("ホテルのﾎﾃﾙのゲーム", model, first=True)] == [
        "ホテル",
        "ゲーム",
    ]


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


@given(
    chunks=st.lists(
        st.text("ホテルー・ｹﾞの一-\r\n\u3099<", max_size=4) | st.just("あ" * 19 + "ホ"), max_size=6
    )
)
def test_where_the_text_is_cut_changes_nothing(model, chunks):
    text = "".join(chunks)
    passages = list(Annotator(model, 0).passages(chunks, whole=chunks))
    spans = [span for passage in passages for span in passage.spans]
    assert spans == annotate(text, model, min_probability=0)
    assert all(text[span.start : span.end] == span.source for span in spans)
    assert "".join(piece for passage in passages for piece, _ in passage.pieces()) == text


def targets(text, model, **options):
    return [span.target for span in annotate(text, model, **options)]


def test_spellings_that_differ_only_in_form_count_together():
    answers = [("check point", 0.4), ("cheque point", 0.2), ("Checkpoint", 0.25), ("chéck-point", 0.1)]
    assert likeliest([gairai.Candidate(*each) for each in answers]) == gairai.Candidate("check point", 0.75)


def test_a_spelling_anywhere_in_the_text_is_favoured(model):
    assert targets("ゼルボタンを買う", model) != ["Zelbotan"]
    assert targets("ゼルボタンを買う。\n" + "。\n" * 20_000 + "Ｚｅｌｂｏｔａｎの話", model) == ["Zelbotan"]


def test_a_pipe_knows_only_the_spellings_that_have_arrived(model):
    passages = Annotator(model).passages(["ゼルボタン\n", "Zelbotan\n", "ゼルボタン\n"])
    assert [[span.target for span in passage.spans] == ["Zelbotan"] for passage in passages] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_family_name_follows_the_full_name_before_it(small_model, jobs):
    model = gairai.load(small_model, dictionary=[("イーロン・マスク", "Elon Musk")])
    passages = Annotator(model).passages(["マスクを買う\n", "イーロン＝マスク\n", "ﾏｽｸ氏\n"], jobs)
    assert [span.target for each in passages for span in each.spans] == ["mask", "Elon Musk", "Musk"]


def test_a_common_term_gives_no_family_name(small_model):
    model = gairai.load(small_model, dictionary=[("ホワイト・マスク", "white musk")])
    assert targets("ホワイト・マスクとマスク", model) == ["white musk", "mask"]


def test_a_document_follows_its_authors_gloss_if_that_is_a_spelling(model):
    page = "<p>ゼルボタン（Zelbotan）とホテル(annex)<p>ゼルボタンとホテル"
    assert targets(page, model, markup="html") == ["Zelbotan", "hotel"]


def test_a_known_word_keeps_its_own_capitals(model):
    assert targets("HOTEL の欄にホテルを書く", model) == ["hotel"]


def test_a_stretch_that_has_no_reading_is_reported(model, capsys):
    assert targets("ǂとhotel", model, reverse=True) == ["ホテル"]
    assert "no reading for ǂ" in capsys.readouterr().err


def test_a_word_of_a_doubtful_phrase_is_no_likelier_than_the_phrase_makes_it():
    phrase = [gairai.Candidate("Elon Musk", 0.375), gairai.Candidate("iron mask", 0.125)]
    assert within(gairai.Candidate("mask", 0.9), phrase) == gairai.Candidate("mask", 0.25)

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.model import cascade_of, transliterator_of
from gairai._decode.stretches import latin_stretches


@pytest.fixture(scope="module")
def model(small_model):
    return gairai.load(small_model)


@pytest.fixture(scope="module")
def shipped():
    return gairai.load()


def read(model, text):
    return model.decode(text, reverse=True)[0].target


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("getElementById", "get Element By Id"),
        ("XMLHttpRequest", "XML Http Request"),
        ("user_name-2", "user name ツー"),
        ("ＵＲＬｓ", "URL ズ"),
        ("O’Brien", "O'Brien"),
        ("ŁódźCity", "Łódź City"),
        ("U.S.A.", "U S A"),
        ("Node.js", "Node ドット js"),
        ("C# R&D", "C シャープ R アンド D"),
        ("COVID-19", "COVID ナインティーン"),
        ("x86", "x エイティシックス"),
        ("1080p", "センハチジュウ p"),
        ("v1.20", "v イッテンニゼロ"),
        ("10,300km", "イチマンサンビャクキロメートル"),
        ("a007", "a ゼロゼロナナ"),
        ("b123456", "b イチニサンヨンゴロク"),
        ("2nd", "セカンド"),
        ("Windows 11 3.5", "Windows 11 3.5"),
        ("新しいiPhone", "新しい i Phone"),
    ],
)
def test_the_grammar_cuts_a_token(model, text, pieces):
    assert [
        piece.text for piece in transliterator_of(model).backward.tokenizer.pieces(text)
    ] == pieces.split()


@pytest.mark.parametrize(
    ("text", "stretches"),
    [
        ("Mr. Smithです", ["Mr. Smith"]),
        ("John F. Kennedyと.NETとetc.", ["John F. Kennedy", ".NET", "etc."]),
        ("It works. Try it.", ["It works", "Try it"]),
    ],
)
def test_a_stretch_takes_in_only_the_full_stops_of_abbreviations(model, text, stretches):
    found = latin_stretches(text, transliterator_of(model).backward.tokenizer.reads_dots)
    assert [text[start:end] for start, end in found] == stretches


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("was", "ワズ"),
        ("Said", "セッド"),
        ("NEW YORK", "ニューヨーク"),
        ("O'Brien", "オブライエン"),
        ("Wi-Fi", "ワイファイ"),
        ("McDonald", "マクドナルド"),
        ("Mr. Smith", "ミスター・スミス"),
        ("3D", "スリーディー"),
        ("C++", "シープラスプラス"),
        ("café", "カフェ"),
        ("getElementById", "ゲットエレメントバイアイディー"),
        ("新しいiPhoneでYouTubeを見る", "新しいアイフォンでユーチューブを見る"),
        ("USB", "ユーエスビー"),
        ("usb", "ユーエスビー"),
        ("NASA", "ナサ"),
        ("STOP", "ストップ"),
        ("IT", "アイティー"),
        ("it", "イット"),
        ("MAX_VALUE", "マックスバリュー"),
        ("television", "テレビジョン"),
        ("textbox", "テキストボックス"),
    ],
)
def test_the_shipped_model_reads_tokens_as_people_type_them(shipped, text, reading):
    assert read(shipped, text) == reading


def test_a_letter_that_cannot_be_read_stays_and_leaves_no_probability(model):
    alone, beside = model.decode_all(["ǂ", "ǂ hotel"], reverse=True)
    assert (alone.candidates, alone.note) == ([], "the model has no spelling for it")
    assert beside.candidates[0].target == "ǂホテル"
    assert beside.candidates[0].probability < 0.01


def test_single_letters_do_not_join_into_a_word(model):
    assert read(model, "i_t") == "アイティー"


@given(st.text("abdeghkmnrtuxyNGMXéßŁ", min_size=1, max_size=8))
def test_any_word_has_readings_that_can_be_pronounced(model, word):
    readings = [each.target for each in model.decode(word, 5, reverse=True)]
    assert readings
    for reading in readings:
        assert cascade_of(model).script.words.fullmatch(reading)
        assert reading[0] not in "ンッーァィゥェォャュョヮ"


@pytest.mark.parametrize("text", ["hotel", "Tennis Club", "NHK", "zorblax", "iceCream3"])
def test_the_first_answer_does_not_depend_on_how_many_are_asked_for(model, text):
    assert model.decode(text, 5, reverse=True)[0].target == read(model, text)


def test_a_user_can_edit_how_tokens_are_cut_and_read(tmp_path, data, run):
    grammar = gairai.new_grammar(tmp_path / "mine", "ja-en")
    for table, row in ("words.tsv", "hotel\tヤド"), ("signs.tsv", "=\tイコール"):
        with (grammar / "reverse" / table).open("a", encoding="utf-8") as file:
            file.write(f"{row}\n")
    model = gairai.load(gairai.train(data / "pairs.tsv", tmp_path / "model", lang=grammar).model)
    assert read(model, "x=Hotel") == "エックスイコールヤド"


def test_grammar_apply_shows_the_cuts(run, tmp_path):
    assert "get-Xプラス" in run("grammar", "apply", "--reverse", "getX+").stdout
    grammar = gairai.new_grammar(tmp_path / "new")
    assert "no Tokenize" in run("grammar", "apply", "--reverse", "--lang", grammar, "a").stderr


def test_a_model_without_the_tables_still_cuts_at_capitals(data):
    old = gairai.load(data.parent / "formats" / "1" / "model")
    assert [piece.text for piece in transliterator_of(old).backward.tokenizer.pieces("myXMLFile-x")] == [
        "my",
        "XML",
        "File",
        "x",
    ]

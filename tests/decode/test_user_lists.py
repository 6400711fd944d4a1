import pickle

import pytest

import gairai

CATALOGUE = ["Aspen Hotel", "Zelbotan 240", "NHK World", "Café Latte", "T-Shirt", "Acme, Inc."]


@pytest.mark.parametrize(
    ("source", "entry"),
    [
        ("アスペンホテル", "Aspen Hotel"),
        ("ゼルボタン240", "Zelbotan 240"),
        ("エヌエイチケーワールド", "NHK World"),
        ("カフェ・ラテ", "Café Latte"),
        ("Tシャツ", "T-Shirt"),
        ("アクメインク", "Acme, Inc."),
    ],
)
def test_a_lexicon_gives_its_entries_as_written_and_nothing_else(small_model, source, entry):
    answers = [each.target for each in gairai.load(small_model, lexicon=CATALOGUE).decode(source, 5)]
    assert answers[0] == entry
    assert set(answers) <= set(CATALOGUE)


def test_a_word_outside_the_lexicon_gets_no_confident_answer(small_model):
    model = gairai.load(small_model, lexicon=["hostel", "camel"])
    assert not model.decode("ホテル", min_probability=0.5)
    assert model.decode("ホステル", min_probability=0.9)
    assert "lexicon" in next(model.decode_all(["バナナジュース"])).note


def test_favoured_words_win_also_inside_compounds_and_others_remain(small_model):
    model = gairai.load(small_model, words=["Zelbotan", "collar"])
    assert [model.decode(text)[0].target for text in ("ゼルボタンケース", "カラー", "ホテル")] == [
        "Zelbotan case",
        "collar",
        "hotel",
    ]


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_a_dictionary_fixes_its_pairs(small_model, engine):
    model = gairai.load(small_model, engine=engine, dictionary=[("ホテル", "inn")])
    assert model.decode("ﾎﾃﾙ", 3) == [gairai.Candidate("inn", 1.0)]
    assert model.decode("ホテル・ルーム")[0].target == "inn room"
    assert model.decode("Inn", reverse=True) == [gairai.Candidate("ホテル", 1.0)]


def test_lists_come_from_files_and_survive_pickling(small_model, tmp_path):
    (tmp_path / "list.txt").write_text("\n".join(CATALOGUE[:3]), "utf-16")
    model = pickle.loads(pickle.dumps(gairai.load(small_model, lexicon=tmp_path / "list.txt")))
    assert model.decode("アスペンホテル")[0].target == "Aspen Hotel"


@pytest.mark.parametrize(("light", "right", "answer"), [(1, 100_000, "right"), (100_000, 1, "light")])
def test_the_counts_of_a_lexicon_count(small_model, light, right, answer):
    model = gairai.load(small_model, lexicon={"light": light, "right": right})
    assert model.decode("ライト")[0].target == answer


def test_a_favoured_phrase_decides_between_its_favoured_words(small_model):
    for phrase, other in ("gold lam", "ram"), ("gold ram", "lam"):
        assert gairai.load(small_model, words=[phrase, other]).decode("ゴールド・ラム")[0].target == phrase

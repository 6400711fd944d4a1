import pytest

import gairai


def readings(model, text, n=1):
    return [each.target for each in model.decode(text, n, reverse=True)]


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("hotel", "ヤド"),
        ("HOTEL", "ヤド"),
        ("myHotel_x", "マイヤドエックス"),
        ("in c++", "インシープラプラ"),
        ("Ice Cream", "アイス"),
        ("US us", "ベイコクワレワレ"),
        ("3D", "リッタイ"),
    ],
)
def test_the_dictionary_wins(small_model, text, reading):
    pairs = {"hotel": "ヤド", "C++": "シープラプラ", "ice cream": "アイス", "3D": "リッタイ"}
    pairs |= {"US": "ベイコク", "us": "ワレワレ"}
    model = gairai.load(small_model, dictionary=[(source, target) for target, source in pairs.items()])
    assert readings(model, text) == [reading]


def test_the_dictionary_wins_inside_a_listed_phrase(small_model):
    assert readings(gairai.load(small_model, dictionary=[("ヤド", "cream")]), "ice cream") == ["アイスヤド"]


def test_listed_words_are_favoured(small_model):
    assert readings(gairai.load(small_model), "kamaron") != ["カマロン"]
    model = gairai.load(small_model, words=["カマロン"])
    assert readings(model, "kamaron") == ["カマロン"]
    assert readings(model, "hotel") == ["ホテル"]


def test_only_entries_of_the_lexicon_are_answers_and_as_it_writes_them(small_model):
    model = gairai.load(small_model, lexicon=["ﾃﾆｽ･ｸﾗﾌﾞ", "ホッテル", "バナナ"])
    assert readings(model, "tennis club", 3) == ["ﾃﾆｽ･ｸﾗﾌﾞ"]
    assert readings(model, "hotel") == ["ホッテル"]
    assert "lexicon" in next(model.decode_all(["xylophone"], reverse=True)).note


@pytest.mark.parametrize("kind", ["words", "lexicon"])
def test_a_list_of_originals_is_refused(small_model, kind):
    with pytest.raises(gairai.GairaiError, match=f"--{kind} lists readings"):
        gairai.load(small_model, **{kind: ["hotel"]}).decode("hotel", reverse=True)


def test_the_command_takes_the_lists_from_files(small_model, tmp_path, run):
    (tmp_path / "names.txt").write_text("ホッテル\nバナナ\n", encoding="cp932")
    result = run("decode", "-m", small_model, "--reverse", "--lexicon", tmp_path / "names.txt", "hotel")
    assert result.stdout.split()[:2] == ["hotel", "ホッテル"]

import gzip

import pytest

from gairai import GairaiError, ReadOptions
from gairai._mine.counting import SourceCounter
from gairai._mine.running_text import RunningText

TARGETS = ["hotel", "hostel", "Camera Case", "camera", "T-shirt", "NHK", "neck", "lemon", "juice"]


def test_each_source_gets_its_best_line_as_it_is_written(mined):
    found = mined(
        "queries", ["ホテル", "カメラケース", "Tシャツ", "エヌエイチケー"], TARGETS, min_confidence=0
    )
    assert set(found) == {
        ("ホテル", "hotel"),
        ("カメラケース", "Camera Case"),
        ("Tシャツ", "T-shirt"),
        ("エヌエイチケー", "NHK"),
    }
    assert all(pair.confidence > 0.5 for pair in found.values())


def test_the_closest_line_is_not_taken_for_a_match(mined):
    assert not mined("queries", ["カメラバッグ", "レモンジュース", "ゴキブリ"], TARGETS)


def test_compounds_join_listed_words_and_no_others(mined):
    found = mined("queries", ["レモンジュース", "レモンスープ"], TARGETS, compounds=True, prior=0.8)
    assert set(found) == {("レモンジュース", "lemon juice")}


def test_a_log_s_counts_decide_between_sound_alikes(mined):
    for common, rare in (("color", "collar"), ("collar", "color")):
        assert set(mined("queries", ["カラー"], {common: 1e9, rare: 1})) == {("カラー", common)}


@pytest.mark.parametrize(
    ("query", "terms"),
    [
        ("駅前のホテルを予約", ["ホテル"]),
        ("ﾎﾃﾙ hotel", ["ホテル"]),
        ("カメラ　ケース", ["カメラ・ケース"]),
        ("カメラとレンズ", ["カメラ", "レンズ"]),
        ("Ｔシャツ", ["Tシャツ"]),
        ("すごーい", []),
    ],
)
def test_terms_are_taken_from_a_raw_query(model, query, terms):
    assert list(SourceCounter(RunningText(model))([(query, 1.0)]).terms) == terms


def test_forms_of_a_term_are_counted_together_and_rare_terms_left_out(mined):
    found = mined("queries", ["東京のホテル", "ﾎﾃﾙ", "ホテル", "カメラ"], TARGETS, min_count=2)
    assert [(pair.source, pair.count, pair.example) for pair in found.values()] == [
        ("ホテル", 3, "東京のホテル")
    ]


def test_a_counted_log_may_be_compressed_and_in_a_legacy_encoding(mined, tmp_path):
    log = tmp_path / "log.gz"
    log.write_bytes(gzip.compress("ホテル 予約\t40\nホテル\t2\nデジタルカメラの修理\t1\n".encode("cp932")))
    assert mined("queries", log, TARGETS)["ホテル", "hotel"].count == 42


def test_a_number_in_a_raw_log_is_no_count_unless_the_user_says_so(mined, tmp_path):
    log = tmp_path / "log.tsv"
    log.write_text("2024-01-05T10:00\t900\tホテル\n2024-01-05T10:01\t70\tホテル\n", "utf-8")
    assert mined("queries", log, TARGETS)["ホテル", "hotel"].count == 2
    read = ReadOptions(columns=("-", "count", "source"))
    assert mined("queries", log, TARGETS, read=read)["ホテル", "hotel"].count == 970


def test_one_log_can_hold_both_sides(mined, tmp_path):
    log = tmp_path / "log.txt"
    log.write_text("ホテル\nhotel\ncamera\nカメラ\n", "utf-8")
    assert set(mined("queries", log, log)) == {("ホテル", "hotel"), ("カメラ", "camera")}


def test_an_empty_log_is_an_error(mined, tmp_path):
    (tmp_path / "empty").touch()
    with pytest.raises(GairaiError, match="holds no queries"):
        mined("queries", ["ホテル"], tmp_path / "empty")

import gzip
import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "docs" / "samples"


@pytest.fixture
def mine(run, small_model):
    return lambda *arguments, **options: run("mine", *arguments, "-m", small_model, **options)


def pairs(result):
    assert result.exit_code == 0, result.stderr
    return {tuple(line.split("\t")[:2]) for line in result.stdout.splitlines()}


def test_the_sample_logs_give_a_table_with_a_header(mine):
    result = mine("queries", SAMPLES / "queries.ja.log", SAMPLES / "queries.en.log", "--format", "tsv")
    assert result.stdout.startswith("source\ttarget\tconfidence\tcount\texample\n")
    assert {("ホテル", "hotel"), ("コンピュータ", "computer"), ("Tシャツ", "t-shirt")} <= pairs(result)
    assert "have a match" in result.stderr


def test_the_sample_catalogue_is_mined_quietly(mine):
    result = mine("parallel", SAMPLES / "messages.po", "-q")
    assert ("マスク", "mask") in pairs(result)
    assert not result.stderr


def test_a_candidate_s_example_is_its_place_in_the_phrase_table(mine):
    result = mine("candidates", SAMPLES / "phrase-table.txt", "--format", "jsonl", "--min-confidence", 0)
    best = max(
        (row for row in map(json.loads, result.stdout.splitlines()) if row["source"] == "ポリマー フィルム"),
        key=lambda row: row["confidence"],
    )
    assert (best["target"], best["example"]) == ("polymer film", "phrase-table.txt:1")


def test_a_saved_page_is_mined_without_its_scripts(mine, tmp_path):
    page = tmp_path / "page.html"
    page.write_text("<script>カメラ(camera)</script><p>その<b>ホテル</b>（<i>hotel</i>）は</p>", "utf-8")
    assert pairs(mine("snippets", page)) == {("ホテル", "hotel")}


def test_standard_input_is_mined(mine):
    assert pairs(mine("candidates", "-", input="ホテル\thotel\nホテル\tinn\n")) == {("ホテル", "hotel")}


def test_a_broken_line_is_reported_by_number_and_skipped(mine, tmp_path):
    log = tmp_path / "log.tsv"
    log.write_text("ホテル\t3\nカメラ\tmany\nバス\t1\nレモン\t1\n", "utf-8")
    result = mine("queries", log, SAMPLES / "queries.en.log")
    assert pairs(result) == {("ホテル", "hotel")}
    assert "line 2 skipped" in result.stderr


def test_files_of_unequal_length_are_an_error_that_writes_nothing(mine, tmp_path):
    (tmp_path / "ja").write_text("ホテル\nカメラ\n", "utf-8")
    (tmp_path / "en").write_text("hotel\n", "utf-8")
    result = mine("parallel", tmp_path / "ja", tmp_path / "en", "-q", "-o", tmp_path / "out.tsv")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert not (tmp_path / "out.tsv").exists()


def test_an_output_that_cannot_be_written_is_refused_before_any_input_is_read(mine, tmp_path):
    (tmp_path / "file").touch()
    result = mine("snippets", tmp_path / "absent.txt", "-o", tmp_path / "file" / "out.tsv")
    assert result.exit_code == 1
    assert "absent.txt" not in result.stderr


def test_the_format_of_a_compressed_output_follows_its_inner_suffix(mine, tmp_path):
    mine("candidates", "-", "-o", tmp_path / "out.tsv.gz", input="ホテル\thotel\n")
    assert gzip.decompress((tmp_path / "out.tsv.gz").read_bytes()).startswith(b"source\ttarget\t")


def test_each_of_two_files_may_have_its_own_legacy_encoding(mine, tmp_path):
    (tmp_path / "ja").write_text("システムのメニューを開く\n", "cp932")
    (tmp_path / "fr").write_text("Ouvrir le menu du système\n", "cp1252")
    assert ("システム", "système") in pairs(mine("parallel", tmp_path / "ja", tmp_path / "fr"))


def test_logs_in_the_wrong_order_get_a_warning(mine, tmp_path):
    result = mine("queries", SAMPLES / "queries.en.log", SAMPLES / "queries.ja.log")
    assert not pairs(result)
    assert "the order of the inputs" in result.stderr


def test_a_mined_file_can_be_scored_as_it_is(mine, run, small_model, tmp_path):
    mine("candidates", "-", "-o", tmp_path / "mined.csv", input="ホテル\thotel\n")
    assert pairs(run("score", "-i", tmp_path / "mined.csv", "-m", small_model)) == {("ホテル", "hotel")}


@pytest.mark.parametrize("miner", ["queries", "parallel", "snippets", "candidates"])
def test_help_has_an_example(run, miner):
    assert f"gairai mine {miner}" in run("mine", miner, "--help").stdout.partition("Example")[2]

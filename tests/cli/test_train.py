import random

import pytest

import gairai
from gairai._text.pairs import read_pairs


def test_training_shows_progress_and_lists_what_did_not_align(run, data, tmp_path):
    (tmp_path / "mine.csv").write_text("英語,カタカナ\nrabbit,ウサギ\nWright,ライト\n", "cp932")
    model, listing = tmp_path / "model", tmp_path / "unaligned.tsv"
    result = run("train", data / "pairs.tsv", tmp_path / "mine.csv", "-o", model, "--unaligned", listing)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "aligning" in result.stderr
    rows = [line.split("\t") for line in listing.read_text("utf-8").splitlines()[1:]]
    assert ["ウサギ", "rabbit"] in [row[:2] for row in rows]
    assert f"{len(rows)} unaligned" in result.stderr
    assert "Wright" in [each.target for each in gairai.load(model).decode("ライト", 2)]


def test_info_lists_parts_sizes_and_sources(run, tmp_path):
    source = gairai.Source("A glossary", "CC0")
    model = gairai.train([("ホテル", "hotel")], tmp_path / "model", sources=[source]).model
    lines = [line.split() for line in run("info", "-m", model).stdout.splitlines()]
    assert ["words.fst", f"{(model / 'words.fst').stat().st_size:,}"] in lines
    assert ["A", "glossary", "CC0"] in lines


def test_native_words_are_marked_as_such(run, data, tmp_path):
    (tmp_path / "native.txt").write_text("ネコ\n", "utf-8")
    run("train", data / "pairs.tsv", "--native", tmp_path / "native.txt", "-o", tmp_path / "model")
    assert "not to be a transliteration" in run("decode", "-m", tmp_path / "model", "ネコ").stdout


@pytest.mark.parametrize("size", ["nan", "inf"])
def test_a_size_must_be_finite(run, tmp_path, size):
    result = run("train", "--max-size", size, "-o", tmp_path / "model")
    assert (result.exit_code, "not a finite number" in result.stderr) == (2, True)


OUTSIDE_THE_SCRIPT = "兎\trabbit\n猫\tcat\n犬\tdog\nTシャツ\ttee\n"


@pytest.mark.parametrize("method", ["default", "goto-a"])
def test_training_fails_when_most_pairs_do_not_align(run, tmp_path, method):
    (tmp_path / "pairs.tsv").write_text("ホテル\thotel\nカメラ\t-\n" + OUTSIDE_THE_SCRIPT, "utf-8")
    model, listing = tmp_path / "model", tmp_path / "unaligned.tsv"
    result = run("train", tmp_path / "pairs.tsv", "-o", model, "--unaligned", listing, "--method", method)
    assert (result.exit_code, model.exists()) == (1, False)
    assert "5 of 6 pairs did not align" in result.stderr
    assert "outside the script" in result.stderr
    assert len(listing.read_text("utf-8").splitlines()) == 1 + 5


def test_training_fails_when_one_column_is_out_of_order(data, tmp_path):
    sources, targets, _ = zip(*read_pairs(data / "pairs.tsv"), strict=True)
    rng = random.Random(0)
    pairs = [(rng.choice(sources) + rng.choice(sources), rng.choice(targets) * 2) for _ in range(1000)]
    with pytest.raises(gairai.GairaiError, match="no more alike than by chance"):
        gairai.train(pairs, tmp_path / "model")


def test_training_warns_only_when_many_pairs_do_not_align(run, data, tmp_path):
    good = (data / "pairs.tsv").read_text("utf-8").splitlines(keepends=True)
    for count, warns in (12, True), (100, False):
        (tmp_path / "pairs.tsv").write_text("".join(good[:count]) + OUTSIDE_THE_SCRIPT, "utf-8")
        result = run("train", tmp_path / "pairs.tsv", "-o", tmp_path / "model")
        assert (result.exit_code, "did not align; the commonest reason" in result.stderr) == (0, warns)


def test_a_base_takes_pairs_that_do_not_align(run, small_model, tmp_path):
    (tmp_path / "pairs.tsv").write_text(OUTSIDE_THE_SCRIPT, "utf-8")
    result = run("train", tmp_path / "pairs.tsv", "--base", small_model, "-o", tmp_path / "model")
    assert "warning: 4 of 4 pairs did not align" in result.stderr
    assert gairai.load(tmp_path / "model").decode("Tシャツ")[0].target == "tee"


def test_a_base_with_no_new_pairs_reports_its_own(run, small_model, tmp_path):
    result = run("train", "--base", small_model, "-o", tmp_path / "model")
    assert f"the {gairai.info(small_model).counts['pairs']} pairs of {small_model}" in result.stderr

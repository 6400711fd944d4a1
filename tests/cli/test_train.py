import pytest

import gairai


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

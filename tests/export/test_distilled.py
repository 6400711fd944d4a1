import re
import subprocess
import sys

import pynini
import pytest

import gairai
from gairai._export.agreement import rewritten
from gairai._export.api import export


@pytest.fixture(scope="module")
def exported(two_pass_model, tmp_path_factory):
    return export(tmp_path_factory.mktemp("rule") / "rule.fst", to="kaldifst", model=two_pass_model)


@pytest.fixture
def normalize(exported, consumer):
    return consumer("kaldifst").TextNormalizer(str(exported.path)).normalize


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("今日はアイスクリームです。", "今日はice creamです。"),
        ("ゴルフホテル", "golf hotel"),
        ("ゴルフ・ホテル", "golf hotel"),
        ("Aホテル2", "A hotel 2"),
        ("オスロ", "Oslo"),
    ],
)
def test_kaldifst_rewrites_the_script_in_a_sentence(normalize, text, expected):
    assert normalize(text) == expected


@pytest.mark.parametrize("text", ["今日は [a] “100%” です。", "a\\b\t🙂 é", "東京・大阪", ""])
def test_other_text_passes_through(normalize, text):
    assert normalize(text) == text


def test_a_new_word_is_spelled_and_an_unknown_character_is_kept(normalize):
    assert normalize("トマリン").isascii()
    assert "ヺ" in normalize("ホテルヺ")


def test_the_size_and_the_agreement_are_reported(exported):
    assert exported.size == exported.path.stat().st_size
    assert exported.checked > 100
    assert exported.agreement > 0.95


def test_nemo_loads_it_under_the_given_key_and_within_the_size(small_model, tmp_path, run):
    (tmp_path / "new.txt").write_text("アイスホテル\nメールサーバー\n", encoding="utf-8")
    options = "--key", "verbalize", "--max-size", 0.09, "--check", tmp_path / "new.txt"
    result = run("export", "-m", small_model, "--to", "nemo", *options, "-o", tmp_path / "a.far")
    assert "% of 2 sources" in result.stderr
    assert (tmp_path / "a.far").stat().st_size <= 90_000
    assert rewritten("「ホテル」", pynini.Far(str(tmp_path / "a.far"), mode="r")["verbalize"]) == "「hotel」"
    note = (tmp_path / "a.far.README.md").read_text("utf-8")
    assert "a step of its own" in note
    step = sys.executable, "-c", re.search("```python(.*?)```", note, re.DOTALL)[1]
    assert (
        subprocess.check_output(step, input="三つのホテル", encoding="utf-8", cwd=tmp_path) == "三つのhotel\n"
    )


def test_a_size_that_cannot_be_met_is_refused(small_model, tmp_path):
    with pytest.raises(gairai.GairaiError, match="raise --max-size"):
        export(tmp_path / "rule.fst", to="kaldifst", model=small_model, max_size=0.001)
    assert not list(tmp_path.iterdir())

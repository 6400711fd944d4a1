"""The tutorial's commands run as written, and make the shipped Korean grammar."""

from pathlib import Path

import pynini

from gairai._export.agreement import rewritten

ROOT = Path(__file__).parents[2]


def test_the_tutorial_adds_korean(follow, tmp_path):
    printed = follow(ROOT / "docs/add-a-language.md")
    assert "파커\tparker" in printed
    assert "peter harrison" in printed
    assert "John Smith\t존 스미스" in printed
    assert "1 of 6 answers changed" in printed
    assert rewritten("(피터잭슨)", pynini.Fst.read(tmp_path / "korean.fst")) == "(peter jackson)"
    for name in "grammar.toml", "jamo.tsv", "edits.tsv":
        assert (tmp_path / "korean" / name).read_bytes() == (ROOT / "grammars/ko-en" / name).read_bytes()

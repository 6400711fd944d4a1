import csv
import io

import pytest

from gairai._grammar.rules import read_edits


def test_rules_come_with_probabilities_and_the_pairs_that_use_them(small_model, run):
    rows = list(csv.DictReader(io.StringIO(run("rules", "-m", small_model, "r").stdout), delimiter="\t"))
    assert {row["from"] for row in rows} == {"r"}
    assert {row["to"] for row in rows[:2]} == {"l", "r"}
    assert sum(float(row["probability"]) for row in rows) == pytest.approx(1, abs=0.01)
    assert [rows[0]["to"] in example for example in rows[0]["examples"].split(", ")] == [True] * 3


@pytest.mark.parametrize("name", ["edits.tsv", "edits.csv", "edits.xlsx"])
def test_a_grammar_reads_the_listed_rules(small_model, run, tmp_path, name):
    run("rules", "-m", small_model, "--min-count", 2, "-o", tmp_path / name)
    assert {("r", "l"), ("-", "r"), ("u", "")} <= {
        (r.source, r.target) for r in read_edits(tmp_path / name, {})
    }


def test_a_words_lattice_is_drawn(small_model, run, tmp_path):
    run("grammar", "draw", "--word", "ﾎﾃﾙ", "-m", small_model, "-n", 1, "-o", tmp_path / "a.dot")
    assert [part[0] for part in (tmp_path / "a.dot").read_text("utf-8").split('[label="')[1:]] == list(
        "hotel"
    )


def test_a_lattice_needs_a_word_in_the_script(small_model, run, tmp_path):
    result = run("grammar", "draw", "--word", "hotel", "-m", small_model, "-o", tmp_path / "a.dot")
    assert "give a term in the model's script" in result.stderr
    assert run("grammar", "draw").exit_code == 2

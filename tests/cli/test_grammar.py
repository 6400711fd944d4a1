from pathlib import Path

import pytest
from click.testing import CliRunner

from gairai._cli.grammar import grammar
from gairai._errors import InputError
from gairai._grammar.folder import load_grammar


def run(*arguments):
    return CliRunner().invoke(grammar, arguments, catch_exceptions=False)


def append(path, row):
    with Path(path).open("a", encoding="utf-8") as table:
        table.write(row + "\n")


@pytest.fixture(autouse=True)
def _new_grammar(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("new", "el-en")


def test_a_new_grammar_builds_without_warnings_and_passes_its_tests():
    assert run("build", "el-en", "--strict").exit_code == 0
    assert Path("el-en/fst/romanize.fst").is_file()
    assert run("test", "el-en").stdout == "2 of 2 examples and 4 of 4 properties hold\n"


def test_a_copy_of_a_shipped_grammar_takes_the_new_name_and_passes():
    run("new", "mine", "--from", "ja-fr")
    assert load_grammar("mine").name == "mine"
    assert run("test", "mine", "--samples", "20").exit_code == 0


def test_new_never_overwrites():
    with pytest.raises(InputError, match="already exists"):
        run("new", "el-en", "--from", "ja-en")


def test_warnings_go_to_standard_error_and_fail_only_a_strict_build():
    append("el-en/romanize.tsv", "α\ta")
    result = run("build", "el-en")
    assert result.exit_code == 0
    assert result.stderr.startswith(f"warning: {Path('el-en/romanize.tsv')}, line 13: duplicate")
    assert run("build", "el-en", "--strict").exit_code == 1


def test_a_failed_example_shows_the_steps_of_its_stage():
    append("el-en/examples.tsv", "μπάρ\t\tmpar")
    result = run("test", "el-en", "--samples", "0")
    assert result.exit_code == 1
    assert 'line 5: romanize: "μπάρ" gives "bar", not "mpar"\n  after romanize.tsv  bar\n' in result.stdout


def test_apply_uses_the_grammar_in_the_current_folder(monkeypatch):
    monkeypatch.chdir("el-en")
    assert run("apply", "[μπάρ]").stdout == "input      [μπάρ]\nnormalize  [μπαρ]\nromanize   [bar]\n"


def test_apply_refuses_bytes_that_are_not_text():
    with pytest.raises(InputError, match="not valid Unicode"):
        run("apply", "--lang", "el-en", "\udc83")


def test_draw_writes_the_chosen_part_of_a_stage():
    run("draw", "romanize", "--lang", "el-en", "--step", "romanize.tsv", "--only", "κ", "-o", "k.dot")
    assert 'label="κ:k"' in Path("k.dot").read_text(encoding="utf-8")


def test_draw_lists_the_steps_when_one_is_unknown():
    with pytest.raises(InputError, match=r"its steps are: romanize\.tsv"):
        run("draw", "romanize", "--lang", "el-en", "--step", "other.tsv")

import shlex
import shutil

import pytest

import gairai
from gairai._export.api import export


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", ["notes", "notes/mine.fst", "notes/mine", "notes/taken.fst", "model"])
def test_what_is_not_an_earlier_export_is_left_alone(small_model, tmp_path, name):
    shutil.copytree(small_model, tmp_path / "model")
    (tmp_path / "notes").mkdir()
    for file in "mine.fst", "mine", "taken.fst.README.md":
        (tmp_path / "notes" / file).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(gairai.GairaiError, match="new"):
        export(tmp_path / name, to="openfst", stage="romanize", model=small_model)
    assert contents(tmp_path) == before


def test_an_earlier_export_is_replaced_but_for_the_files_added_to_it(small_model, tmp_path):
    export(tmp_path / "out", to="openfst", stage="romanize", model=small_model)
    (tmp_path / "out/mine.txt").write_text("mine")
    export(tmp_path / "out", to="att", stage="romanize", model=small_model)
    names = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"mine.txt", "romanize.att", "characters.syms", "README.md"} <= names
    assert "romanize.fst" not in names


def test_a_file_can_be_exported_again(small_model, tmp_path, run):
    for _ in range(2):
        assert run("export", "-m", small_model, "--to", "arpa", "-o", tmp_path / "a.arpa").exit_code == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--to", "att", "--stage", "nope"), "choose from normalize, split, romanize"),
        (("--to", "arpa", "--stage", "sounds"), "choose from letters, edits"),
        (("--to", "kaldifst", "--stage", "romanize"), "--stage is for"),
        (("--to", "far", "--max-size", "5"), "--max-size is for kaldifst, nemo"),
        (("--to", "nemo", "--max-size", "nan"), "not a size"),
        (("--to", "nemo", "--key", ""), "cannot be a key"),
    ],
)
def test_options_that_do_not_fit_get_one_line(small_model, tmp_path, run, options, message):
    result = run("export", "-m", small_model, *options, "-o", tmp_path / "out")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_file_added_to_an_export_is_not_replaced_by_a_later_one(small_model, tmp_path):
    export(tmp_path / "out", to="openfst", stage="romanize", model=small_model)
    (tmp_path / "out/romanize.att").write_text("mine")
    with pytest.raises(gairai.GairaiError, match="in the export's way"):
        export(tmp_path / "out", to="att", stage="romanize", model=small_model)


def test_an_export_from_a_newer_release_says_so(small_model, tmp_path):
    (tmp_path / "export.json").write_text('{"kind": "gairai export", "format": 2}')
    with pytest.raises(gairai.GairaiError, match=r"newer.*upgrade"):
        export(tmp_path, to="arpa", model=small_model)


def test_a_name_stays_a_name_in_the_script(small_model, tmp_path):
    export(tmp_path / "it's $x.far", to="far", model=small_model)
    (line,) = (line for line in (tmp_path / "it's $x.far.decode.sh").open() if line.startswith("symbols="))
    assert shlex.split(line) == ["symbols=$stages/it's $x.far.characters.syms"]

import pytest
from command import Recipe
from credits import WIKIDATA, Credit, licences_page

import gairai
from gairai._train.material import Material

MATERIAL = Material(
    [gairai.Pair("ホテル", "hotel", 2.0), gairai.Pair("アイフォーン", "iPhone")],
    [{"hotel": 5.0}],
    {"ネコ": 1.0},
)


def recipe(gather):
    return Recipe("ja-en", "--names", "some names", gather, [WIKIDATA], megabytes=10)


def test_a_recipe_writes_a_credited_model_and_gathers_once(tmp_path):
    pytest.importorskip("pynini")
    gathered = []
    counting = recipe(lambda file: gathered.append(file) or MATERIAL)
    (tmp_path / "names.tsv").touch()
    for _ in range(2):
        counting.build([tmp_path / "names.tsv"], tmp_path / "model", tmp_path / "cache")
    assert len(gathered) == 1
    assert gairai.load(tmp_path / "model").decode("アイフォーン")[0].target == "iPhone"
    assert "CC0-1.0" in (tmp_path / "model" / "LICENCES.md").read_text("utf-8")


def test_a_missing_file_is_named(tmp_path, capsys):
    with pytest.raises(SystemExit):
        recipe(lambda _: MATERIAL).run(["--names", str(tmp_path / "absent.tsv")])
    assert "absent.tsv is not a file" in capsys.readouterr().err


def test_the_page_has_the_installed_version_and_the_required_notice():
    page = licences_page("ja-en", [Credit("pytest", "its authors", "MIT", "", "pytest", notice="LICENSE")])
    assert f"pytest {pytest.__version__}" in page
    assert "Permission is hereby granted" in page

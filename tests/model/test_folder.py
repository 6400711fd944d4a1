import json
import shutil

import pytest
import pywrapfst
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._model.labels import read_rules, rule_symbols


@pytest.fixture
def model(small_model, tmp_path):
    return shutil.copytree(small_model, tmp_path / "model")


def test_every_part_is_an_ordinary_openfst_file(small_model):
    names = gairai.info(small_model).files
    assert {"edits.fst", "edits.syms", "words.fst", "characters.syms"} < set(names)
    for name in names:
        if name.endswith(".fst"):
            assert pywrapfst.Fst.read(str(small_model / name)).verify()
        if name.endswith(".syms"):
            assert pywrapfst.SymbolTable.read_text(str(small_model / name)).num_symbols() > 20


@given(st.lists(st.tuples(*[st.text("a:%/ \t\n<0;", max_size=3)] * 2)))
def test_no_character_is_reserved_in_a_rule(rules):
    assert read_rules(rule_symbols(rules)) == rules


@pytest.mark.parametrize("name", ["words.fst", "edits.syms", "normalize.fst", "manifest.json"])
@pytest.mark.parametrize("damage", ["missing", "empty", "cut", "flipped"])
def test_a_damaged_file_is_named_with_the_remedy(model, name, damage):
    content = (model / name).read_bytes()
    (model / name).unlink()
    if damage != "missing":
        flipped = content[:-1] + bytes([content[-1] ^ 1])
        (model / name).write_bytes({"empty": b"", "cut": content[:-9], "flipped": flipped}[damage])
    with pytest.raises(gairai.GairaiError, match=rf"{name}.*train"):
        gairai.load(model).decode("ホテル")


def test_a_model_from_a_newer_release_says_so(model):
    manifest = json.loads((model / "manifest.json").read_bytes())
    (model / "manifest.json").write_text(json.dumps(manifest | {"format": 99, "scales": None}))
    with pytest.raises(gairai.GairaiError, match=r"newer.*upgrade"):
        gairai.load(model)


def test_a_manifest_cannot_name_a_file_outside_its_folder(model):
    (model.parent / "other").write_text("x")
    manifest = json.loads((model / "manifest.json").read_bytes())
    manifest["files"]["../other"] = {"size": 1, "crc32": 0}
    (model / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(gairai.GairaiError, match="missing from the model"):
        gairai.load(model)


def test_a_loaded_model_outlives_its_retraining(model):
    loaded = gairai.load(model)
    gairai.train([("ホテル", "inn")], model)
    assert [each.decode("ホテル")[0].target for each in (loaded, gairai.load(model))] == ["hotel", "inn"]

import re

import pynini
import pytest

import gairai
from gairai._decode.cascade import Cascade
from gairai._export.api import export
from gairai._model.folder import ModelFolder

TERMS = ["アスペンホテル", "ｺﾝﾋﾟｭｰﾀｰ", "オスロ", "ゴルフ・ボール"]


def engine_answers(model, terms):
    return [each.candidates[0].target for each in gairai.load(model, engine="openfst").decode_all(terms)]


def test_the_script_gives_the_engines_answers(two_pass_model, tmp_path, shell):
    export(tmp_path / "a cascade", to="openfst", model=two_pass_model)
    printed = shell("fstcompose", f"sh 'a cascade/decode.sh' {' '.join(TERMS)}", tmp_path)
    assert printed.splitlines() == engine_answers(two_pass_model, TERMS)


def test_an_archive_decodes_as_its_note_says(small_model, tmp_path, shell):
    note = export(tmp_path / "model.far", to="far", model=small_model).note.read_text(encoding="utf-8")
    commands = " && ".join(re.findall(r"^    (.+)", note, re.MULTILINE)).replace("TERM...", TERMS[0])
    assert shell("farextract", commands, tmp_path).splitlines() == engine_answers(small_model, TERMS[:1])


def test_one_stage_goes_to_one_file(small_model, tmp_path):
    export(tmp_path / "latin.fst", to="openfst", stage="romanize", model=small_model)
    lattice = pynini.accep("ホテル", token_type="utf8") @ pynini.Fst.read(tmp_path / "latin.fst")
    assert lattice.string("utf8") == "hoteru"


@pytest.fixture(scope="module")
def att(small_model, tmp_path_factory):
    return export(tmp_path_factory.mktemp("att") / "text", to="att", model=small_model).path


def test_att_text_compiles_to_stages_that_decode_alike(att, small_model, shell):
    shell("fstcompile", "sh compile.sh", att)
    printed = shell("fstcompose", f"sh decode.sh {TERMS[0]} {TERMS[1]}", att)
    assert printed.splitlines() == engine_answers(small_model, TERMS[:2])


def hfst_lookup(shell, folder, stage, text):
    command = f"hfst-txt2fst {stage}.att -o {stage}.hfst && hfst-lookup -q {stage}.hfst"
    _, output, cost = shell("hfst-lookup", command, folder, input=text + "\n").split("\n")[0].split("\t")
    return output, float(cost)


def test_hfst_gives_the_same_strings(att, shell):
    assert hfst_lookup(shell, att, "romanize", "アイス・ティー") == ("aisu ti-", 0)


def test_hfst_gives_the_same_weights(att, small_model, shell):
    (expected,) = Cascade.of(ModelFolder(small_model)).native.look_up("dictionary.fst", "アイス")
    assert hfst_lookup(shell, att, "dictionary", "アイス") == (
        f"{expected[0]}<attested>",
        pytest.approx(expected[1]),
    )


@pytest.mark.parametrize(
    ("stage", "text", "expected"),
    [("romanize", "アイス・ティー", "aisu ti-"), ("normalize", "ﾎﾃﾙ", "ホテル")],
)
def test_foma_gives_the_same_strings(att, shell, stage, text, expected):
    command = (
        f"foma -q -e 'read att {stage}.foma.att' -e 'save stack s.bin' -s >/dev/null && flookup -ix s.bin"
    )
    assert set(shell("foma", command, att, input=text + "\n").strip().splitlines()) == {expected}

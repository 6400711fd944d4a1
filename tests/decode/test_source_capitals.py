"""A script with capitals and spaces, in both directions and under both engines."""

import shutil
import subprocess

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.model import cascade_of, transliterator_of
from gairai._decode.pieces import marked_pieces
from gairai._export.agreement import rewritten
from gairai._grammar.algebra import literal

PAIRS = [
    *(("καμερα", "camera"), ("οπερα", "opera"), ("μπαρ", "bar"), ("ραπ", "rap"), ("ποπ", "pop")),
    *(("ιμακ", "iMac"), ("ποπ καμερα", "pop camera"), ("ρομα", "Roma")),
]
FORWARD = {
    "Κ. Ρ. Όπερα": "C. R. Opera",
    "Μπαρ οπερα": "Bar opera",
    "ΡΑΠ μπαρ": "RAP bar",
    "ΠΟΠ ΚΑΜΕΡΑ": "POP CAMERA",
    "(Ραπ)-Ποπ 2": "(Rap)-Pop 2",
    "Ιμακ": "iMac",
    "ρομα": "Roma",
}
REVERSE = {
    "Bar Opera": "Μπαρ Οπερα",
    "bar opera": "μπαρ οπερα",
    "Pop camera": "Ποπ καμερα",
    "RAP, Bar 2": "ΡΑΠ, Μπαρ 2",
}
texts = st.text("ΚκΑαΆ -.a1\ufdd8", max_size=8)


@pytest.fixture(scope="module")
def greek(tmp_path_factory):
    folder = tmp_path_factory.mktemp("greek")
    grammar = gairai.new_grammar(folder / "grammar")
    with (grammar / "normalize.tsv").open("a", encoding="utf-8") as table:
        table.write("Ό\tΟ\nΆ\tΑ\n")
    words = [dict.fromkeys(["c", "r", "bar", "opera"], 5)]
    return gairai.train(PAIRS, folder / "model", lang=grammar, words=words).model


@pytest.fixture(scope="module", params=["native", "openfst"])
def model(request, greek):
    return gairai.load(greek, engine=request.param, kind="term")


@pytest.fixture(scope="module")
def native(greek):
    model = gairai.load(greek)
    return model, model.stages["split"]


def test_capitals_carry_over(model):
    assert {source: model.decode(source)[0].target for source in FORWARD} == FORWARD


def test_capitals_change_no_probability(model):
    assert model.decode("Μπαρ Οπερα")[0].probability == model.decode("μπαρ οπερα")[0].probability


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_a_users_dictionary_is_written_as_given(greek, engine):
    model = gairai.load(greek, engine=engine, dictionary=[("μπαρ", "pub")])
    assert model.decode("ΜΠΑΡ")[0].target == "pub"
    assert model.decode("Pub", reverse=True)[0].target == "μπαρ"


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_a_constraint_sees_the_carried_capitals(greek, engine):
    answers = ["BAR OPERA", "Bar opera"]
    model = gairai.load(greek, engine=engine, kind="term", constrain=pynini.union(*answers))
    assert [model.decode(source)[0].target for source in ("ΜΠΑΡΟΠΕΡΑ", "Μπαροπερα")] == answers


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_reverse_keeps_spaces_and_capitals(greek, engine):
    model = gairai.load(greek, engine=engine)
    assert {text: model.decode(text, reverse=True)[0].target for text in REVERSE} == REVERSE


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_annotate_takes_a_capital_for_a_letter(greek, engine):
    model = gairai.load(greek, engine=engine)
    assert [span.source for span in gairai.annotate("1 Οπερα.", model, min_probability=0)] == ["Οπερα"]
    found = gairai.annotate("1. RAP Bar", model, reverse=True, min_probability=0)
    assert " ".join(span.target for span in found) == "ΡΑΠ Μπαρ"


@given(text=texts)
def test_the_kernel_the_package_and_the_stages_cut_an_item_alike(native, text):
    model, split = native
    script = cascade_of(model).script
    [(expected, _)] = transliterator_of(model).derive([text], 1, 0.0, derive=False)
    assert [each.target for each in model.decode(text)] == [each.target for each in expected.candidates]
    cased = script.cased(text.replace("\ufdd8", ""))
    cuts = set((literal(cased) @ split).paths(output_token_type="utf8").ostrings())
    assert cuts == {marked_pieces(cased, script)} - {""}


def test_the_exported_script_carries_capitals(greek, tmp_path, require):
    require(shutil.which("fstcompose"), "libfst-tools")
    gairai.export(tmp_path / "cascade", to="openfst", model=greek)
    sources = ["Κ. Όπερα", "ΠΟΠ ΚΑΜΕΡΑ"]
    printed = subprocess.check_output(["bash", tmp_path / "cascade/decode.sh", *sources], encoding="utf-8")
    assert printed.splitlines() == ["C. Opera", "POP CAMERA"]


def test_the_exported_reverse_fst_keeps_spaces(greek, tmp_path):
    gairai.export(tmp_path / "back.fst", to="kaldifst", model=greek, reverse=True, max_size=1)
    assert rewritten("bar opera", pynini.Fst.read(tmp_path / "back.fst")) == "μπαρ οπερα"


@pytest.mark.parametrize(
    ("row", "message"), [("Α..Ρ\tα..ρ", "write a range as"), ("Ω\tω", "does not lead into the script")]
)
def test_a_faulty_table_of_capitals_is_explained(tmp_path, row, message):
    grammar = gairai.new_grammar(tmp_path / "grammar")
    (grammar / "capitals.tsv").write_text(f"from\tto\n{row}\n", "utf-8")
    with pytest.raises(gairai.GairaiError, match=message):
        gairai.build_grammar(grammar)

import shutil
from xml.etree import ElementTree

import pynini
import pytest

from gairai._errors import InputError, MissingDependencyError
from gairai._grammar.algebra import literal, mapping
from gairai._grammar.draw import draw_fst, stage_view

needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def labels(fst, folder):
    draw_fst(fst, folder / "picture.svg")
    return {text.text for text in ElementTree.parse(folder / "picture.svg").findall(".//{*}text")}


@needs_dot
@pytest.mark.parametrize(
    ("source", "target", "label"),
    [("シ", "shi", "シ:shi"), ("\u200b", "", "U+200B:ε"), ("・", " ", "・:␣"), ('"', "\\N&", '":\\N&')],
)
def test_labels_are_readable(tmp_path, source, target, label):
    assert label in labels(mapping([(source, target)]), tmp_path)


@needs_dot
def test_symbol_tables_and_weights_are_shown(tmp_path):
    symbols = pynini.SymbolTable()
    symbols.add_symbol("<eps>")
    fst = pynini.Fst()
    fst.add_states(2)
    fst.set_start(0).set_final(1).add_arc(0, pynini.Arc(1, 1, 1.25, 1))
    symbols.add_symbol("hotel")
    assert "hotel/1.25" in labels(fst.set_input_symbols(symbols).set_output_symbols(symbols), tmp_path)


@needs_dot
def test_the_suffix_chooses_the_format(shipped, tmp_path):
    draw_fst(stage_view(shipped("ja-en").normalize, only="ｶﾞ-"), tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("fst", "name", "message"),
    [
        (literal("a"), "a.doc", "not a kind"),
        (pynini.Fst(), "a.dot", "no path"),
        (literal("a" * 400), "a.dot", "too many"),
    ],
    ids=["format", "empty", "large"],
)
def test_what_cannot_be_drawn_writes_nothing(tmp_path, fst, name, message):
    with pytest.raises(InputError, match=message):
        draw_fst(fst, tmp_path / name)
    assert not any(tmp_path.iterdir())


def test_without_graphviz_only_dot_files_can_be_written(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    draw_fst(literal("a"), tmp_path / "a.dot")
    with pytest.raises(MissingDependencyError, match="install graphviz"):
        draw_fst(literal("a"), tmp_path / "a.svg")

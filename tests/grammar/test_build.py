import shutil
import subprocess
import sys
from importlib.metadata import version

import pynini
import pytest
import pywrapfst

import gairai
from gairai._grammar.algebra import input_alphabet, literal
from gairai._grammar.build import compiled_stages
from gairai._grammar.folder import load_grammar
from gairai._grammar.manifest import shipped_grammars

BUILT_WITH = "2.1.7"


def is_current(stage, content):
    """Another release of pynini lays out the same relation differently, so its paths are sampled."""
    if version("pynini") == BUILT_WITH:
        return stage.to_bytes() == content
    stored = pynini.Fst.from_pywrapfst(pywrapfst.convert(pywrapfst.Fst.read_from_string(content), "vector"))
    is_alike = pynini.randequivalent(stage.fst, stored, npath=2000, seed=1, max_length=20)
    return is_alike and input_alphabet(stored) == stage.alphabet


@pytest.mark.parametrize("name", shipped_grammars())
def test_the_compiled_stages_are_not_stale(shipped, name):
    stored = compiled_stages(load_grammar(name))
    stale = [stage.name for stage in shipped(name).stages if not is_current(stage, stored[stage.name])]
    assert not stale, f"run: gairai grammar build {name}"


@pytest.mark.parametrize("name", shipped_grammars())
def test_the_compiled_stages_are_what_the_kernel_expects(shipped, name):
    for stage in shipped(name).stages:
        content = stage.to_bytes()
        fst = pywrapfst.Fst.read_from_string(content)
        assert len(content) < 1_000_000
        assert (fst.fst_type(), fst.arc_type()) == ("const", "standard")
        assert fst.input_symbols() is None
        assert fst.output_symbols() is None
        assert fst.properties(pynini.I_LABEL_SORTED, True) == pynini.I_LABEL_SORTED
        assert input_alphabet(stage.fst) == stage.alphabet


def test_a_shipped_grammar_needs_no_pynini():
    script = (
        "import sys; from gairai._grammar import build, folder;"
        "build.compiled_stages(folder.load_grammar('ja-en')); assert 'pynini' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_any_other_grammar_is_compiled(toy):
    content = compiled_stages(load_grammar(toy()))["romanize"]
    romanize = pynini.Fst.from_pywrapfst(pywrapfst.convert(pywrapfst.Fst.read_from_string(content), "vector"))
    assert (literal("кот") @ romanize).string("utf8") == "kot"


def test_a_stage_never_replaces_a_step_or_a_part_of_a_model(toy, small_model, tmp_path):
    folder = toy('[romanize]\nsteps = "romanize.fst"\n')
    literal("к").closure().write(str(folder / "romanize.fst"))
    with pytest.raises(gairai.GairaiError, match="would replace this file"):
        gairai.build_grammar(folder, folder)
    with pytest.raises(gairai.GairaiError, match="this is a model"):
        gairai.build_grammar(toy(), shutil.copytree(small_model, tmp_path / "model"))

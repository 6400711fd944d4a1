import sys

import pynini
import pytest

from gairai._errors import GrammarError
from gairai._grammar.algebra import any_character, compact, literal, mapping, star
from gairai._grammar.apply import Reading, readings
from gairai._grammar.folder import load_grammar
from gairai._grammar.lint import find_mistakes
from gairai._grammar.sharing import share_arcs
from gairai._grammar.stages import compile_grammar

DOUBLE_T = """import pynini
def build(sigma_star):
    return pynini.cdrewrite(pynini.cross("т", "тт"), "", "[EOS]", sigma_star)
"""


def with_step(toy, step):
    return toy(f'[normalize]\nsteps = "{step}"\n[romanize]\nsteps = "romanize.tsv"\n')


def compiled(folder):
    return compile_grammar(load_grammar(folder))


def test_rows_with_the_same_source_are_weighted_readings(toy):
    stage = compiled(toy(romanize="from|to|cost\nк|k\nк|q|1.5\n")).romanize
    assert readings(stage, "к!", 5) == (Reading("k!", 0), Reading("q!", 1.5))


def test_code_runs_when_the_grammar_is_built(toy):
    folder = with_step(toy, "double.py")
    (folder / "double.py").write_text(DOUBLE_T, encoding="utf-8")
    assert readings(compiled(folder).normalize, "тот")[0].text == "тотт"


def test_loading_runs_no_code(toy):
    folder = with_step(toy, "step.py")
    (folder / "step.py").write_text("raise SystemExit")
    assert "step.py" in load_grammar(folder).files


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def build(sigma_star):\n    return sigma\n", "step.py, line 2: NameError"),
        ("\n\ndef build(:\n", "step.py, line 3: SyntaxError"),
        ("x = 1\n", "define build"),
        ("import pynini\nbuild = lambda s: s + pynini.cross('', 'a').star\n", "without end"),
        ("import pynini\nbuild = lambda s: pynini.Fst()\n", "lets no character through"),
    ],
)
def test_faulty_code_is_named(toy, code, message):
    folder = with_step(toy, "step.py")
    (folder / "step.py").write_text(code)
    with pytest.raises(GrammarError, match=message):
        compiled(folder)


def test_a_compiled_fst_can_be_a_stage(toy):
    folder = toy('[romanize]\nsteps = "made.fst"\n')
    mapping([("к", "k"), ("ш", "sh")]).closure().write(str(folder / "made.fst"))
    stage = compiled(folder).romanize
    assert stage.alphabet == {"к", "ш"}
    assert readings(stage, "шк")[0].text == "shk"


def test_a_compiled_fst_that_refuses_text_is_reported(toy):
    folder = toy('[romanize]\nsteps = "made.fst"\n', edits="from|to\nk|k\n")
    mapping([("кк", "k")]).closure().write(str(folder / "made.fst"))
    (finding,) = find_mistakes(compiled(folder))
    assert finding.advice.startswith('romanize has no output for "к"')


ONE_ARC = pynini.accep("a").write_to_string()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"0 1 a b\n", "not an OpenFst"),
        (pynini.accep("a", arc_type="log").write_to_string(), "type log"),
        # OpenFst itself ends the process on this number of states.
        (ONE_ARC[:50] + (1 << 62).to_bytes(8, sys.byteorder) + ONE_ARC[58:], "damaged"),
        (ONE_ARC[:-16] + (99).to_bytes(4, sys.byteorder) + ONE_ARC[-12:], "damaged"),
    ],
    ids=["text", "log arcs", "too many states", "an arc to nowhere"],
)
def test_an_unusable_fst_is_named(toy, content, message):
    folder = with_step(toy, "made.fst")
    (folder / "made.fst").write_bytes(content)
    with pytest.raises(GrammarError, match=f"made.fst: .*{message}"):
        compiled(folder)


def test_sharing_arcs_keeps_the_language():
    letters = star(any_character("abcdefgh"))
    fst = compact((letters - letters.copy().concat(literal("abc")).concat(letters).optimize()).optimize())
    shared = share_arcs(fst, least_saving=1)
    assert sum(map(shared.num_arcs, shared.states())) < sum(map(fst.num_arcs, fst.states()))
    assert pynini.equivalent(shared.optimize(), fst.optimize())


def test_two_ranges_pair_up_in_order(toy):
    stage = compiled(toy(romanize="from|to\nU+0430..U+0432|U+0061..U+0063\n")).romanize
    assert readings(stage, "вба") == (Reading("cba", 0),)
    with pytest.raises(GrammarError, match="line 2: 'from' has 3 characters and 'to' has 2"):
        compiled(toy(romanize="from|to\nU+0430..U+0432|U+0061..U+0062\n"))

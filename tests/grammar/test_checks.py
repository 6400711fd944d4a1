import pytest

from gairai._grammar.apply import readings
from gairai._grammar.examples import check_example, read_examples
from gairai._grammar.folder import load_grammar
from gairai._grammar.lint import find_mistakes
from gairai._grammar.manifest import shipped_grammars
from gairai._grammar.properties import check_properties
from gairai._grammar.stages import compile_grammar

LETTERS = "from|to|left|right\nа|a\nо|o\nк|k\nт|t\n"
EDITS = "from|to|cost|status|left|right\na|a\no|o\nk|c\nt|t\n"
TWO_STAGES = '[normalize]\nsteps = ["first.tsv", "second.tsv"]\n[romanize]\nsteps = "romanize.tsv"\n'


def compiled(folder):
    return compile_grammar(load_grammar(folder))


def failures(built):
    return [failure for example in read_examples(built.grammar) if (failure := check_example(built, example))]


@pytest.mark.parametrize("name", shipped_grammars())
def test_a_shipped_grammar_passes_its_own_checks(shipped, name):
    built = shipped(name)
    assert failures(built) == []
    assert list(check_properties(built, samples=200)) == []
    assert find_mistakes(built) == []


def test_a_character_with_several_readings_keeps_them_all(shipped):
    assert [reading.text for reading in readings(shipped("zh-en").romanize, "什", 5)] == ["shen", "shi"]


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"romanize": LETTERS + "к|k\n"}, 'romanize.tsv, line 6: duplicate: "к" → "k" repeats line 4'),
        (
            {"romanize": LETTERS + "к|t|#\n"},
            'line 6: shadowed: "к" → "t" never applies; move it above line 4',
        ),
        ({"romanize": "from|to|right\nк|t|а\nка|ka\nк|k\nа|a\nо|o\nт|t\n"}, "line 2: shadowed"),
        ({"romanize": LETTERS + "ка|k|z\n"}, "romanize.tsv, line 6: unreachable"),
        ({"romanize": LETTERS + "шт|t\n"}, 'no Romanize rule covers "ш"'),
        ({"romanize": LETTERS + "ш|sh\n"}, 'no edit rule covers "h" "s"'),
        ({"edits": EDITS + "k|c|2\n"}, "edits.tsv, line 6: duplicate"),
        ({"edits": EDITS + "k|k\nk|k||forbidden\n"}, "edits.tsv, line 6: shadowed"),
        ({"edits": EDITS + "ku|c\n"}, "edits.tsv, line 6: unreachable"),
        ({"edits": EDITS + "k|ck|||u\n"}, "edits.tsv, line 6: unreachable"),
    ],
)
def test_a_probable_mistake_gets_one_warning(toy, tables, warning):
    (finding,) = find_mistakes(compiled(toy(**tables)))
    assert warning in str(finding)


def test_a_rule_for_what_an_earlier_table_removes_is_unreachable(toy):
    folder = toy(TWO_STAGES, first="from|to|left\nт||т\n", second="from|to\nтт|к\n")
    (finding,) = find_mistakes(compiled(folder))
    assert "second.tsv, line 2: unreachable" in str(finding)


@pytest.mark.parametrize(
    ("row", "stage", "problem"),
    [
        ("кат|кот|kot", "normalize", 'gives "кат", not "кот"'),
        ("кат|кат|cat", "romanize", 'gives "kat", not "cat"'),
        ("кат|||cot", "edits", 'leave "at" for "ot"'),
        ("ток|||toc", "edits", 'leave "k" for "c"'),
    ],
)
def test_a_failed_example_names_the_stage(toy, row, stage, problem):
    examples = f"input|normalized|romanized|target\nкат кот|||cat cot\n{row}\n"
    (failure,) = failures(compiled(toy(examples=examples, edits=EDITS + "k|c||forbidden||#\n")))
    assert failure.place.endswith("examples.tsv, line 3")
    assert failure.stage == stage
    assert problem in failure.problem


@pytest.mark.parametrize(
    ("name", "rows", "problem"),
    [
        ("functional", "к|k\nк|q\nа|a\n", '"к" gives "k" and "q"'),
        ("idempotent", "к|т\nт|t\n", '"к" gives "т", and that gives "t"'),
        ("invertible", "к|k\nх|h\nг|kh\n", 'both give "kh"'),
    ],
)
def test_a_false_property_gets_a_short_counterexample(toy, name, rows, problem):
    folder = toy(f'[romanize]\nsteps = "romanize.tsv"\nproperties = "{name}"\n', romanize="from|to\n" + rows)
    (failure,) = check_properties(compiled(folder), samples=100)
    assert failure.problem.startswith(f"not {name}")
    assert failure.problem.endswith(problem)

import pickle
from pathlib import Path

import pytest

import gairai

FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture
def grammar(tmp_path):
    return gairai.new_grammar(tmp_path / "mine", "ja-en")


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def add_edits(grammar, *rows):
    (grammar / "mine.tsv").write_text("\n".join(["from\tto\tcost\tstatus\tleft", *rows]), "utf-8")
    replace(grammar / "grammar.toml", '"edits.tsv"', '["edits.tsv", "mine.tsv"]')


def best(model, text, **options):
    return model.decode(text, **options)[0].target.lower()


def test_the_models_own_grammar_changes_nothing(grammar, small_model):
    tried, model = gairai.try_grammar(grammar, small_model), gairai.load(small_model)
    assert tried.decode("ゴルフホテル", 5) == model.decode("ゴルフホテル", 5)


@pytest.mark.parametrize("engine", ["native", "openfst"])
def test_a_new_pinned_rule_takes_effect(run, grammar, small_model, engine):
    add_edits(grammar, "gi\tho\t0.1\tpinned\t#")
    result = run("decode", "-m", small_model, "--lang", grammar, "--engine", engine, "ギテル")
    assert (result.stdout.split()[1], result.stderr) == ("hotel", "")


def test_a_new_ordinary_rule_takes_effect_with_a_warning(grammar, small_model):
    add_edits(grammar, "gi\tho\t0")
    assert best(gairai.load(small_model), "ギテル") != "hotel"
    with pytest.warns(UserWarning, match="re-estimate"):
        assert best(gairai.try_grammar(grammar, small_model), "ギテル") == "hotel"


def test_a_new_rule_of_normalize_takes_effect_on_a_character_that_the_model_never_read(grammar, small_model):
    (grammar / "mine.tsv").write_text("from\tto\nЖ\tホ\n", "utf-8")
    text = (grammar / "grammar.toml").read_text("utf-8")
    replace(
        grammar / "grammar.toml",
        text[text.index("steps = [") : text.index("properties")],
        'steps = "mine.tsv"\n',
    )
    assert best(gairai.try_grammar(grammar, small_model), "Жテル") == "hotel"


def test_an_edit_to_romanize_takes_effect_in_both_directions(grammar, small_model):
    replace(grammar / "romanize.tsv", "\nホ\tho", "\nホ\tKEEP")
    replace(grammar / "romanize.tsv", "\nヌ\tnu", "\nヌ\tho")
    replace(grammar / "romanize.tsv", "KEEP", "nu")
    tried = gairai.try_grammar(grammar, small_model)
    assert best(tried, "ヌテル") == "hotel"
    assert "ヌ" in {each.target[0] for each in tried.decode("hotem", 5, reverse=True)}


def test_a_change_that_needs_training_is_named(grammar, small_model):
    replace(grammar / "grammar.toml", 'readings = "reverse/words.tsv"\n', "")
    with pytest.warns(UserWarning, match="readings needs training"):
        gairai.try_grammar(grammar, small_model)


def test_a_grammar_of_another_script_is_refused(small_model):
    with pytest.raises(gairai.GairaiError, match="name a model of its language"):
        gairai.try_grammar("ko-en", small_model)


def test_a_papers_model_is_refused(tmp_path):
    model = gairai.train([("ホテル", "hotel")], tmp_path / "brill", method="brill").model
    with pytest.raises(gairai.GairaiError, match="name a default model"):
        gairai.try_grammar("ja-en", model)


def test_a_trial_crosses_to_another_process_with_its_edits(grammar, small_model):
    add_edits(grammar, "gi\tho\t0.1\tpinned")
    assert best(pickle.loads(pickle.dumps(gairai.try_grammar(grammar, small_model))), "ギテル") == "hotel"


def test_a_model_of_the_first_format_can_be_tried_on(tmp_path):
    grammar = gairai.new_grammar(tmp_path / "mine", FORMATS / "1/grammar")
    add_edits(grammar, "m\tr\t0\tpinned")
    assert best(gairai.try_grammar(grammar, FORMATS / "1/model"), "μομο").startswith("ro")


def test_diff_lists_only_the_answers_that_change(run, grammar, small_model, tmp_path):
    add_edits(grammar, "gi\tho\t0.1\tpinned")
    (tmp_path / "terms.txt").write_text("ホテル\nギテル\nabc\n", "cp932")
    result = run(
        "grammar", "diff", grammar, "-m", small_model, "-i", tmp_path / "terms.txt", "--format", "tsv"
    )
    header, row = (line.split("\t") for line in result.stdout.splitlines())
    [change] = gairai.diff_grammar(grammar, ["ホテル", "ギテル"], small_model)
    assert (header, row[0], row[1], row[3]) == (list(change._fields), "ギテル", change.old_target, "hotel")
    assert change.old_target == gairai.load(small_model).decode("ギテル")[0].target
    assert result.stderr == "1 of 3 answers changed\n"


def test_evaluate_scores_the_edited_grammar(run, grammar, small_model, tmp_path):
    add_edits(grammar, "gi\tho\t0.1\tpinned")
    (tmp_path / "gold.tsv").write_text("ギテル\thotel\n", "utf-8")
    command = "evaluate", tmp_path / "gold.tsv", "-m", small_model, "-k", 1, "--format", "tsv"
    before, after = (
        dict(line.split("\t") for line in run(*command, *more).stdout.splitlines())
        for more in ((), ("--lang", grammar))
    )
    assert (float(before["top-1"]), float(after["top-1"])) == (0, 1)

"""An update must give the model that training afresh would, without aligning the base's pairs again."""

import gzip
import json
import shutil

import pytest

import gairai
from gairai._model import data as stored
from gairai._model.folder import ModelFolder, write_model
from gairai._text.pairs import Pair
from gairai._train.language import Language
from gairai._train.update import ADDED, Base

GLOSSARY = [("ゼルボタン", "Zelbotan"), ("ライト", "Wright"), ("ゴールドラッシュ", "gold rush")]


def best(model, text, **options):
    return gairai.load(model).decode(text, **options)[0]


def trained(pairs, folder, **options):
    """The model, and the steps that training reported."""
    steps = []
    return gairai.train(pairs, folder, progress=steps.append, **options).model, steps


def aligned(steps):
    return {int(step.split()[1]) for step in steps if step.startswith("aligning") and "pair" in step}


def rewritten(model, folder, changes):
    """A copy of the model with other files, or without those that are None."""
    source = ModelFolder(model)
    files = {name: bytes(source[name]) for name in source} | changes
    write_model(folder, source.manifest, {name: file for name, file in files.items() if file is not None})
    return folder


@pytest.fixture(scope="module")
def update(small_model, tmp_path_factory):
    return trained(GLOSSARY, tmp_path_factory.mktemp("update") / "model", base=small_model)


def test_only_the_new_pairs_are_aligned(update):
    assert aligned(update[1]) == {len(GLOSSARY)}


def test_new_pairs_are_given_back_in_both_directions(update):
    assert [best(update[0], source).target for source, _ in GLOSSARY] == [target for _, target in GLOSSARY]
    assert best(update[0], "Zelbotan", reverse=True).target == "ゼルボタン"


def test_a_new_word_serves_in_other_phrases(update):
    assert best(update[0], "ラッシュホテル").target == "rush hotel"


def test_nothing_else_is_forgotten(update, small_model):
    others = [pair for pair in stored.stored_pairs(ModelFolder(small_model)) if pair[0] != "ライト"]
    assert gairai.evaluate(others, update[0]).top_1 == 1


def test_the_words_cost_what_training_afresh_would_make_them(update, small_model, tmp_path, monkeypatch):
    monkeypatch.setattr(Base, "can_take", lambda *_: False)
    afresh, steps = trained(GLOSSARY, tmp_path / "model", base=small_model)
    assert min(aligned(steps)) > 100
    for source in "ラッシュホテル", "スマートカメラ", "ゴールドテニス", "ゼルボタン":
        ours, theirs = best(update[0], source), best(afresh, source)
        assert ours.target == theirs.target
        assert ours.probability == pytest.approx(theirs.probability, abs=0.05)


def test_an_update_without_pairs_changes_no_file(small_model, tmp_path):
    model = gairai.train([], tmp_path / "model", base=small_model).model
    assert ModelFolder(model).manifest.files == ModelFolder(small_model).manifest.files


def test_the_weight_of_a_pair_outlives_later_updates(small_model, tmp_path):
    guesses = [("ウイグル", "wiggle", 0.3), ("ウイグル", "Uighur", 0.6)]
    first = gairai.train([guess for guess in guesses if guess[1].islower()], tmp_path / "a", base=small_model)
    second = gairai.train(guesses, tmp_path / "b", base=first.model).model
    third = gairai.train(GLOSSARY, tmp_path / "c", base=second).model
    assert set(guesses) <= set(stored.stored_pairs(ModelFolder(third)))
    then, now = (gairai.load(model).decode("ウイグル", 2) for model in (second, third))
    assert [each.target for each in now] == ["Uighur", "wiggle"]
    assert now[0].probability == pytest.approx(then[0].probability, abs=0.02)


def test_a_removed_pair_is_no_longer_given_back(update, tmp_path):
    folder = ModelFolder(update[0])
    language = Language.of_model(folder)
    result = Base(folder, language).update([], [Pair("ライト", "Wright", 1)])
    result.write(tmp_path / "model", language, "default", [])
    assert best(tmp_path / "model", "ライト").target != "Wright"


def test_updates_that_add_up_to_much_train_afresh(update, tmp_path):
    assert gairai.info(update[0]).counts[ADDED] == len(GLOSSARY)
    room = gairai.info(update[0]).counts["pairs"] // 10 - 1
    pairs = [("ホテル" + "ル" * n, "hotel" + "l" * n) for n in range(1, room + 1)]
    model, steps = trained(pairs, tmp_path / "model", base=update[0])
    assert min(aligned(steps)) > 100
    assert ADDED not in gairai.info(model).counts


def test_a_changed_grammar_trains_afresh(small_model, tmp_path):
    grammar = shutil.copytree(small_model / "grammar", tmp_path / "grammar")
    with (grammar / "edits.tsv").open("a", encoding="utf-8") as file:
        file.write("# changed\n")
    _, steps = trained(GLOSSARY, tmp_path / "model", base=small_model, lang=grammar)
    assert min(aligned(steps)) > 100


def test_a_base_without_alignments_gets_the_same_update(update, small_model, tmp_path):
    base = rewritten(small_model, tmp_path / "base", {stored.STATISTICS: None})
    model = gairai.train(GLOSSARY, tmp_path / "model", base=base).model
    assert gairai.info(model).counts == gairai.info(update[0]).counts
    for source in "ラッシュホテル", "スマートカメラ":
        assert best(model, source).probability == pytest.approx(best(update[0], source).probability, abs=0.01)


@pytest.mark.parametrize(
    "change", [{"alignments": []}, {"rules": []}, {"rarest": None}, {"ngram share": 2}, {"keys": {"ア": 1}}]
)
def test_damaged_statistics_are_named(small_model, tmp_path, change):
    statistics = json.loads(gzip.decompress((small_model / stored.STATISTICS).read_bytes())) | change
    base = rewritten(small_model, tmp_path / "base", {stored.STATISTICS: stored.packed(statistics)})
    with pytest.raises(gairai.GairaiError, match=r"statistics\.json\.gz: damaged"):
        gairai.train(GLOSSARY, tmp_path / "model", base=base)

import math
import subprocess
import sys

import pytest
from small_fsts import cascade_of_files

import gairai
from gairai._decode.engine import N_BEST
from gairai._model.manifest import DEFAULT_METHOD, METHODS
from gairai._papers import training
from gairai._text.pairs import Pair
from gairai._train.corpus import Example


@pytest.fixture(scope="module")
def trained(tmp_path_factory, data):
    """The folder of a small model by a given method."""
    root = tmp_path_factory.mktemp("papers")

    def folder(method):
        if not (root / method).exists():
            gairai.train(data / "pairs.tsv", root / method, words=[data / "words.tsv"], method=method)
        return root / method

    return folder


@pytest.mark.parametrize("method", [each for each in METHODS if each != DEFAULT_METHOD])
def test_a_model_decodes_evaluates_and_describes_itself(trained, method):
    model = trained(method)
    answers = gairai.load(model).decode("アルバム", n=10)
    probabilities = [each.probability for each in answers]
    assert "album" in [each.target for each in answers]
    assert probabilities == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1
    assert gairai.evaluate([("アルバム", "album")], model).top_k == 1
    assert gairai.info(model).method == method


def test_brill_ranks_the_lexicon_by_the_best_product_of_edits():
    # The one "bus" shares its count between "bas" and "basu". "bath" takes three edits, of which
    # b and a are certain, while th was "su" on one of its two occasions.
    pairs = [("basu", "bus"), ("su", "th"), ("za", "th"), ("a", "a")]
    examples = [Example(Pair(*pair, 1.0), "", pair[1], [(pair[0], 0.0)]) for pair in pairs]
    engine = cascade_of_files(training.brill_files(examples, ["bath", "cat"]), method="brill").engine
    found = {word: math.exp(-cost) for word, cost in engine.spell(["basu"], 10, N_BEST)[0]}
    assert found["bath"] == pytest.approx(1 / 2)
    assert found["bus"] == pytest.approx(1 / 2)
    assert "cat" not in found


def test_brill_answers_only_from_its_lexicon(trained, data):
    lines = [
        line.lower().split("\t")
        for name in ("pairs", "words")
        for line in (data / f"{name}.tsv").read_text("utf-8").splitlines()
    ]
    answers = gairai.load(trained("brill")).decode("アスペン", n=10)
    assert answers
    assert {each.target for each in answers} <= {cell for line in lines for cell in line}


def test_pairs_are_set_aside_to_calibrate_on(tmp_path, data, monkeypatch):
    monkeypatch.setattr(training, "_FEWEST_SET_ASIDE", 10)
    model = gairai.train(data / "pairs.tsv", tmp_path / "model", method="brill").model
    assert gairai.info(model).counts["tuning pairs"] >= 10
    # No held-out target was in the lexicon, so the model learns that it is seldom right on new words.
    assert gairai.load(model).decode("アスペン")[0].probability < 0.2


def test_the_same_input_gives_the_same_model(trained, tmp_path, data):
    again = gairai.train(data / "pairs.tsv", tmp_path / "again", words=[data / "words.tsv"], method="goto-e")
    assert (again.model / "manifest.json").read_bytes() == (trained("goto-e") / "manifest.json").read_bytes()


def test_a_native_word_is_marked(tmp_path, data):
    model = gairai.train(data / "pairs.tsv", tmp_path / "model", native=["ネコ"], method="brill").model
    [decoding] = gairai.load(model).decode_all(["ネコ"])
    assert "not to be a transliteration" in decoding.note


def test_decoding_imports_no_training_library(trained):
    script = (
        f"import gairai, sys; gairai.load({str(trained('goto-e'))!r}).decode('アルバム'); print(*sys.modules)"
    )
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert {"sklearn", "numpy", "pynini"}.isdisjoint(modules.split())


def test_reverse_is_refused(trained):
    with pytest.raises(gairai.GairaiError, match="goto-e cannot decode in reverse"):
        gairai.load(trained("goto-e")).decode("album", reverse=True)


@pytest.mark.parametrize("method", ["brill", "goto-b"])
def test_training_without_pairs_is_refused(tmp_path, method):
    with pytest.raises(gairai.GairaiError, match="none is usable"):
        gairai.train([], tmp_path / "model", method=method)

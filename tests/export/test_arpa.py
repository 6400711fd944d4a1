import math

import pytest

from gairai._decode.cascade import Cascade
from gairai._export.api import export
from gairai._model.folder import ModelFolder


def nats(model, tokens):
    return -model.score(" ".join(tokens)) * math.log(10)


def test_kenlm_gives_the_scores_of_letters_before_scaling(small_model, tmp_path, consumer):
    model = consumer("kenlm").Model(str(export(tmp_path / "a.arpa", to="arpa", model=small_model).path))
    folder, words = ModelFolder(small_model), ["hotel", "computers", "zzyzx", "a"]
    scales = folder.manifest.scales
    for word, cost in zip(words, Cascade.of(folder).native.costs("letters.fst", words), strict=True):
        unscaled = (cost - scales["new"] - scales["new.letter"] * len(word)) / scales["new.letters"]
        assert nats(model, word) == pytest.approx(unscaled, abs=1e-3)


def test_kenlm_gives_the_scores_of_edits_before_scaling(two_pass_model, tmp_path, consumer):
    export(tmp_path / "ngrams", to="arpa", model=two_pass_model)
    model = consumer("kenlm").Model(str(tmp_path / "ngrams/edits.arpa"))
    folder = ModelFolder(two_pass_model)
    engine = Cascade.of(folder).native
    for pair in ("aisu", "ice"), ("pin", "pin"), ("go-", "go"):
        steps = engine.edits.steps(*pair)
        tokens = [":".join(Cascade.of(folder).rules()[label - 1]) for label, _ in steps if label]
        unscaled = sum(cost for _, cost in steps) * 2 / folder.manifest.scales["edits"]
        assert nats(model, tokens) == pytest.approx(unscaled, abs=1e-3)


@pytest.mark.parametrize(("stage", "order"), [("letters", 5), ("letters", 2), ("edits", 6), ("sounds", 3)])
def test_the_first_token_has_probabilities_that_sum_to_one(two_pass_model, tmp_path, consumer, stage, order):
    path = export(tmp_path / "a.arpa", to="arpa", stage=stage, order=order, model=two_pass_model).path
    model = consumer("kenlm").Model(str(path))
    unigrams = path.read_text(encoding="utf-8").split("\\1-grams:\n")[1].split("\n\n")[0].split("\n")
    assert model.order == order
    assert sum(10 ** model.score(line.split("\t")[1], eos=False) for line in unigrams) == pytest.approx(
        1, 1e-4
    )

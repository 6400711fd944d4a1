"""A pair that weighs less than 1 is a guess, and decodes no higher than that."""

import pytest

import gairai
from gairai._mine.scorer import Against, Scorer
from gairai._train.guesses import sure, with_guesses

GUESSES = [
    ("ウイグル", "wiggle", 0.83),
    ("モナコ", "monaco", 0.6),
    ("バナナ・ピアノ", "Banana Piano", 0.7),
    ("バナナピアノ", "banana piano", 0.7),
    ("Xレイ", "X-ray", 0.55),
    ("ゼルボタン", "zelbotan", 0.999),
]


@pytest.fixture(scope="module", params=["afresh", "updated", "updated twice", "afresh from a base"])
def model(request, small_model, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guesses") / "model"
    if request.param == "afresh":
        return gairai.train([*GUESSES, ("ホテル", "hotel")], folder, words=[["monaco", "wiggle"]]).model
    gairai.train(GUESSES, folder, base=small_model)
    if request.param != "updated":
        words = [["monaco"]] if request.param == "afresh from a base" else ()
        gairai.train([("ロック", "rock")], folder, base=folder, words=words)
    return folder


def best(model, source, **options):
    return gairai.load(model, **options).decode(source)[0]


def test_a_guess_is_given_back_near_its_confidence_and_never_above(model):
    for source, target, confidence in GUESSES:
        answer = best(model, source)
        assert answer.target.lower() == target.lower()
        assert confidence / 2 < answer.probability <= min(confidence, 0.99) + 1e-6


def test_both_engines_agree(model):
    ours, theirs = (gairai.load(model, engine=each).decode("モナコ", 2) for each in ("native", "openfst"))
    assert ours[0].probability == pytest.approx(theirs[0].probability, abs=0.02)
    assert max(each.probability for each in ours + theirs) <= 0.6 + 1e-6


def test_a_guess_does_not_vouch_for_itself_when_it_is_mined_again(model):
    assert Scorer(gairai.load(model), Against.NEIGHBOURS).attested("ウイグル") == []


def test_a_sure_pair_confirms_or_overrules_a_guess(small_model, tmp_path):
    guessed = gairai.train(GUESSES, tmp_path / "guessed", base=small_model).model
    pairs = [("ウイグル", "Uighur"), ("モナコ", "monaco")]
    model = gairai.train(pairs, tmp_path / "sure", base=guessed).model
    assert [(each.target, each.probability > 0.99) for each in (best(model, s) for s, _ in pairs)] == [
        (target, True) for _, target in pairs
    ]


def test_a_guess_neither_displaces_nor_weakens_a_sure_pair(small_model, tmp_path):
    sure = gairai.train(
        [("ウイグル", "Uighur"), ("モナコ", "Monaco")], tmp_path / "sure", base=small_model
    ).model
    model = gairai.train(
        [("ウイグル", "wiggle", 0.999), ("モナコ", "monaco", 0.6)], tmp_path / "both", base=sure
    ).model
    for source, target in ("ウイグル", "Uighur"), ("モナコ", "Monaco"):
        assert best(model, source).target == target
        assert best(model, source).probability > 0.9


def test_the_output_of_mine_trains_as_guesses(run, small_model, tmp_path):
    (tmp_path / "rows.tsv").write_text(
        "バナナピアノ\tbanana piano\nモナコ\tmonaco\nウイグル\twiggle\n", "utf-8"
    )
    options = "-m", small_model, "--min-confidence", 0.01, "--format", "tsv"
    (tmp_path / "mined.tsv").write_text(
        run("mine", "candidates", tmp_path / "rows.tsv", *options).stdout, "utf-8"
    )
    model = gairai.train(tmp_path / "mined.tsv", tmp_path / "model", base=small_model).model
    mined = gairai.lexicon(tmp_path / "mined.tsv")
    assert len(mined) >= 2
    for pair in mined:
        answers = gairai.load(model).decode(pair.source, 10)
        assert all(
            each.probability <= pair.confidence + 1e-6 < 1 for each in answers if each.target == pair.target
        )


@pytest.mark.parametrize(("weight", "are_guesses"), [(0.05, False), (0.0001, False), (0.6, True)])
def test_relative_frequencies_are_not_confidences(weight, are_guesses):
    pairs = with_guesses([gairai.Pair("ペン", f"pen{number}", weight) for number in range(20)])
    assert len(sure(pairs)) == (0 if are_guesses else 20)

from itertools import pairwise

import pytest

from gairai._text.pairs import Pair, read_pairs
from gairai._train import corpus
from gairai._train.alignment import RuleEstimator, Shapes
from gairai._train.language import Language
from gairai._train.screening import transliteration_odds


@pytest.fixture(scope="module")
def language():
    return Language.load("ja-en")


@pytest.fixture
def examples(language, data):
    return corpus.prepare(read_pairs(data / "pairs.tsv"), language.script)


@pytest.mark.parametrize("with_seeds", [True, False])
def test_em_never_lowers_its_objective(language, examples, with_seeds):
    pairs = [(each.readings[0][0], each.target) for each in examples] + [("neko", "cat")]
    seeds = language.seeds(language.letters(target for _, target in pairs)) if with_seeds else {}
    estimator = RuleEstimator(pairs, [0.5 + i % 3 for i in range(len(pairs))], seeds, Shapes(), jobs=1)
    estimator.step(propose=True)
    objectives = [estimator.step(propose=False) for _ in range(12)]
    assert all(later >= earlier - 1e-6 for earlier, later in pairwise(objectives))
    assert objectives[-1] > objectives[0] + 1


def test_a_compound_is_cut_into_its_words(language, examples):
    corpus.align(examples, language.seeds(language.letters(each.target for each in examples)), 1, print)
    (words,) = [each.words for each in examples if each.target == "hotel room"]
    assert ["".join(source for source, _ in word) for word in words] == ["hoteru", "ru-mu"]


def test_a_translation_is_less_likely_than_chance(data):
    odds = transliteration_odds([Pair("ウサギ", "rabbit"), *read_pairs(data / "pairs.tsv")], "ja-en")
    assert odds[0] < 0 < min(odds[1:6])


def test_pairs_that_share_a_side_are_set_aside_together(examples):
    kept, aside = corpus.split(examples, 0.5, 1000)
    assert len(kept) + len(aside) == len(examples)
    assert len(aside) == len(examples) // 2
    for side in "key", "target":
        assert not {getattr(each, side) for each in kept} & {getattr(each, side) for each in aside}

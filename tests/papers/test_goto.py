import math
from itertools import product

import pytest
from small_fsts import cascade_of_files

from gairai import _kernel
from gairai._decode.engine import N_BEST
from gairai._papers.engine import CHUNKING, TARGETS, TRANSLATION
from gairai._papers.goto.context import (
    ANY_CONDITION,
    END,
    START,
    ContextModel,
    chunking_events,
    chunking_features,
    translation_context,
    translation_features,
    unit_cuts,
)
from gairai._papers.goto.letters import letter_acceptor, letter_events, letter_features, letter_model
from gairai._papers.goto.maxent import Classifier, Maxent
from gairai._papers.goto.training import GotoModels
from gairai._papers.goto.units import merged_into_units, unit_words, well_aligned
from gairai._text.pairs import Pair
from gairai._train import corpus
from gairai._train.language import Language


def rules(text):
    return tuple(tuple(rule.split(":")) for rule in text.split())


CORPUS = {
    rules("ka:ca to:t"): 3.0,
    rules("ka:cu to:t"): 1.0,
    rules("ku:cu ru:l"): 3.0,
    rules("ku:c a:a to:t"): 1.0,
    rules("ka:c to:at"): 1.0,
    rules("to:t ka:ca ru:l"): 2.0,
    rules("ku:c ru:l ka:cu to:t"): 2.0,
}


@pytest.fixture(scope="module")
def models():
    return GotoModels(CORPUS)


def spell(models, method, source):
    return dict(cascade_of_files(models.files(method), method=method).engine.spell([source], 10, N_BEST)[0])


def letter_cost(models, word):
    return _kernel.Acceptor(models.files("goto-b")[TARGETS]).costs([word])[0]


def test_crutchfield_is_cut_into_the_units_of_the_paper():
    script = Language.load("ja-en").script
    [example] = corpus.prepare([Pair("クラッチフィールド", "Crutchfield", 1.0)], script)
    example.words = [rules("k:c u: r:r a:u Q:t ch:ch i: f:f i:i -:e r:l u: d:d o:")]
    assert unit_words(example, script) == [rules("ku:c ra:ru Qchi:tch fi-:fie ru:l do:d")]


def test_no_unit_is_silent():
    assert merged_into_units(rules("a:a u: t:t o: u:"), {1, 2, 4}) == rules("a:a utou:t")


def test_a_rare_unit_is_dropped_unless_its_source_has_no_other_spelling():
    common, misaligned, needed = rules("ka:ca to:t"), rules("kato:c"), rules("vyo:vio to:t")
    assert list(well_aligned({common: 1e6, misaligned: 1.0, needed: 1.0})) == [common, needed]


def test_crutchfield_has_the_delimiters_of_the_paper():
    cuts = "".join(unit_cuts(len(unit)) for unit in ["c", "ru", "tch", "fie", "l", "d"])
    events = list(chunking_events("crutchfield", cuts))
    assert "".join(cut for *_, cut in events) == "1010010011"
    assert events[0] == (START + "cr", "1", "1")
    assert events[5] == ("utchf", "0100", "1")


def test_a_unit_sees_three_letters_before_it_and_one_after():
    assert translation_context("crutchfield", 6, 9) == ("tch", "l")
    assert translation_context("cut", 1, 3) == (START + "c", END)


def test_method_a_multiplies_the_chances_of_english_units_given_katakana(models):
    # "ka" is ca 5 times, cu 3 times and c once; "to" is t 9 times and at once.
    found = {word: math.exp(-cost) for word, cost in spell(models, "goto-a", "kato").items()}
    expected = {"cat": 5 * 9, "cut": 3 * 9, "ct": 1 * 9, "caat": 5 * 1, "cuat": 3 * 1}
    assert found == pytest.approx({word: count / 90 for word, count in expected.items()}, rel=1e-4)


def test_method_b_multiplies_the_letter_model_by_the_chances_of_katakana_given_english(models):
    # cu is "ka" 3 times in 6, and t is always "to".
    assert spell(models, "goto-b", "kato")["cut"] == pytest.approx(letter_cost(models, "cut") + math.log(2))


def test_translation_and_chunking_multiply_at_the_best_units():
    def classifier(chances, **weights):
        return Classifier(list(chances), list(map(math.log, chances.values())), weights)

    # Before a t, the odds that ca is "ka" triple to 3 : 1.
    translation = Maxent(
        {
            "ca": classifier({"ka": 1, "kya": 1}, e0_t=[math.log(3), 0]),
            "c": classifier({"ka": 9, "ku": 1}),
            "t": classifier({"to": 1}),
            "at": classifier({"to": 1}),
        }
    )
    # A cut has even odds, but odds of 1 : 4 before an a.
    chunking = Maxent({ANY_CONDITION: classifier({"0": 1, "1": 1}, **{"0_a_": [math.log(4), 0]})})
    alone, chunked = (ContextModel(translation, each).costs("kato", ["cat"])[0] for each in (None, chunking))
    assert math.exp(-alone) == pytest.approx(9 / 10)  # c/at
    assert math.exp(-chunked) == pytest.approx(3 / 4 * 4 / 5 * 1 / 2)  # ca/t


def cuttings(text):
    for cuts in product((False, True), repeat=len(text) - 1):
        ends = [*(j for j, cut in enumerate(cuts, 1) if cut), len(text)]
        yield list(zip([0, *ends], ends, strict=False))


def brute_force(source, word, translation, chunking):
    """The factors of equation 2.15 after the letter model, at the best of all ways to cut both strings."""
    totals = []
    for sources, spans in product(cuttings(source), cuttings(word)):
        if len(sources) != len(spans) or any(word[a:b] not in translation.classifiers for a, b in spans):
            continue
        total = 0
        for (i, j), (a, b) in zip(sources, spans, strict=True):
            features = translation_features(*translation_context(word, a, b))
            total += translation.classifiers[word[a:b]].costs(features).get(source[i:j], math.inf)
        for letters, past, cut in chunking_events(word, "".join(unit_cuts(b - a) for a, b in spans)):
            total += chunking.classifiers[""].costs(chunking_features(letters, past))[cut] if chunking else 0
        totals.append(total)
    return min(totals)


@pytest.mark.parametrize(
    ("method", "sees_context", "chunks"),
    [("goto-c", False, True), ("goto-d", True, False), ("goto-e", True, True)],
)
def test_the_rescoring_methods_agree_with_brute_force(models, method, sees_context, chunks):
    files = models.files(method)
    translation = Maxent.from_bytes(files[TRANSLATION])
    assert any(each.weights for each in translation.classifiers.values()) == sees_context
    chunking = Maxent.from_bytes(files[CHUNKING]) if chunks else None
    found = spell(models, method, "kukato")
    assert len(found) == 10
    assert list(found.values()) == sorted(found.values())
    for word, cost in found.items():
        expected = letter_cost(models, word) + brute_force("kukato", word, translation, chunking)
        assert cost == pytest.approx(expected)


def test_the_letter_acceptor_charges_what_the_model_does():
    model = letter_model(dict.fromkeys(["banana", "bandana", "cabana", "nab", "canal", "anna", "alan"], 1.0))
    acceptor = _kernel.Acceptor(letter_acceptor(model))
    for word in ["banana", "nana", "candalab", "annal"]:
        expected = sum(
            count * model.classifiers[letter].costs(letter_features(*context))[outcome]
            for (letter, context, outcome), count in letter_events({word: 1.0}).items()
        )
        assert acceptor.costs([word]) == pytest.approx([expected], rel=1e-5)
    assert acceptor.costs(["nab"])[0] < acceptor.costs(["nbc"])[0] < math.inf

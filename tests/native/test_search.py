import math
from random import Random

import pytest
from small_fsts import random_ngram, random_pair_model, spellings, strings

from gairai import _kernel
from gairai._decode.engine import Beam
from gairai._model.labels import JOIN

EXHAUSTIVE = Beam(10_000, 10_000, 1e3, 1e3, 1e3)


def trie(costs):
    return _kernel.Acceptor(_kernel.build_trie(list(costs.items())))


def brute_force(source, word_costs):
    """The cheapest cost of every answer, where `word_costs(span)` gives each word and its cost."""
    answers = {}
    for cut in range(1, len(source) + 1):
        rests = brute_force(source[cut:], word_costs) if cut < len(source) else None
        for word, cost in word_costs(source[:cut]):
            if rests is None:
                found = [] if word.endswith(JOIN) else [(word, cost)]
            else:
                head = word[:-1] if word.endswith(JOIN) else word + " "
                found = [(head + rest, cost + more) for rest, more in rests.items()]
            for text, total in found:
                answers[text] = min(total, answers.get(text, math.inf))
    return answers


def assert_best(found, expected, n):
    assert len({text for text, _ in found}) == len(found)
    assert [cost for _, cost in found] == pytest.approx(sorted(expected.values())[:n], abs=1e-3)
    assert [cost for _, cost in found] == pytest.approx([expected[text] for text, _ in found], abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_a_pair_costs_what_its_cheapest_rule_sequence_does(seed):
    rules, ngram, model = random_pair_model(Random(seed))
    for source in strings("ab", 1, 4):
        expected, targets = spellings(rules, ngram, source), strings("xy", 1, 4)
        costs = model.costs([(source, target) for target in targets])
        assert costs == pytest.approx([expected.get(target, math.inf) for target in targets], abs=1e-3)


def test_among_many_rules_none_is_mistaken_for_another():
    rules = sorted((chr(0x100 + chunk), target) for chunk in range(130) for target in ("u", "bu"))
    ngram = random_ngram(Random(0), range(1, len(rules) + 1), 1).arcs().to_bytes()
    model = _kernel.PairModel(_kernel.Acceptor(ngram), rules)
    assert [rules[model.steps(*rule)[0][0] - 1] for rule in rules] == rules


def test_the_steps_of_a_phrase_spell_it_and_sum_to_its_cost():
    rules, _, model = random_pair_model(Random(0))
    steps = model.steps("abba", "xy yx")
    assert "".join(rules[label - 1][1] if label else " " for label, _ in steps) == "xy yx "
    assert sum(cost for _, cost in steps) == pytest.approx(model.costs([("abba", "xy yx")])[0], abs=1e-3)


# The search merges hypotheses that spell the same letters. That is exact only where the n-gram state
# follows from the letters, so these models are unigrams; the bigram test below bounds the loss.
@pytest.mark.parametrize("seed", range(12))
def test_the_search_finds_the_n_best_compounds_of_listed_and_new_words(seed):
    random = Random(seed)
    rules, ngram, model = random_pair_model(random, order=1)
    listed = {word: random.uniform(0, 4) for word in random.sample(strings("xy", 1, 3), 6)}
    listed[random.choice(["x", "y", "xy"]) + JOIN] = 0.5
    letters = _kernel.Acceptor(random_ngram(random, list(map(ord, "xy")), 2).arcs().entered_at(2).to_bytes())

    def word_costs(span):
        for word, cost in spellings(rules, ngram, span).items():
            yield from ((entry, cost + listed[entry]) for entry in (word, word + JOIN) if entry in listed)
            if word:
                yield word, cost + letters.costs([word])[0]

    decoder = _kernel.Decoder(model, ((trie(listed), False), (letters, True)), None)
    for source in random.sample(strings("ab", 1, 4), 6):
        assert_best(decoder.decode([source], 8, EXHAUSTIVE)[0], brute_force(source, word_costs), 8)


def test_with_context_the_search_never_undercuts_and_nearly_always_finds_the_best():
    right = total = 0
    for seed in range(20):
        random = Random(seed)
        rules, ngram, model = random_pair_model(random, order=3)
        listed = {word: random.uniform(0, 4) for word in strings("xy", 1, 4)}
        decoder = _kernel.Decoder(model, ((trie(listed), False),), None, compounds=False)
        for source in strings("ab", 1, 4):
            costs = {
                w: cost + listed[w] for w, cost in spellings(rules, ngram, source).items() if w in listed
            }
            found = decoder.decode([source], 50, EXHAUSTIVE)[0]
            assert {text for text, _ in found} == set(costs)
            assert all(cost >= costs[text] - 1e-3 for text, cost in found)
            right, total = right + (found[0][0] == min(costs, key=costs.get)), total + 1
    assert right / total > 0.95


@pytest.mark.parametrize("seed", range(6))
def test_a_word_costs_the_cheaper_of_its_spelling_and_its_sound_the_second_time(seed):
    random = Random(seed)
    rules, ngram, edits = random_pair_model(random, order=1)
    *_, sounds = random_pair_model(random)
    listed = {word: random.uniform(0, 4) for word in strings("xy", 1, 3)}
    spoken = {word: (random.choice(strings("xy", 1, 3)), random.uniform(-6, 0)) for word in list(listed)[::2]}
    table = trie({f"{word}\t{phones}": cost for word, (phones, cost) in spoken.items()})

    def word_costs(span):
        for word, cost in spellings(rules, ngram, span).items():
            phones, extra = spoken.get(word, ("x", math.inf))
            if word in listed:
                yield word, cost + listed[word] + min(cost, sounds.costs([(span, phones)])[0] + extra)

    decoder = _kernel.Decoder(edits, ((trie(listed), False),), (sounds, table))
    for source in random.sample(strings("ab", 1, 4), 6):
        assert_best(decoder.decode([source], 5, EXHAUSTIVE)[0], brute_force(source, word_costs), 5)


def test_a_closed_lexicon_may_hold_phrases():
    *_, model = random_pair_model(Random(1), order=1)
    decoder = _kernel.Decoder(model, ((trie({"xy yx": 1.0}), False),), None, compounds=False)
    ((text, cost),) = decoder.decode(["abba"], 5, EXHAUSTIVE)[0]
    assert (text, cost) == ("xy yx", pytest.approx(1 + model.costs([("abba", "xy yx")])[0], abs=1e-3))


@pytest.mark.parametrize("seed", range(6))
def test_an_answer_does_not_depend_on_the_other_inputs(seed):
    random = Random(seed)
    *_, model = random_pair_model(random)
    listed = trie({word: random.uniform(0, 4) for word in [*strings("xy", 1, 3), "xy yx", "x" + JOIN]})
    letters = _kernel.Acceptor(random_ngram(random, list(map(ord, "xy")), 2).arcs().entered_at(2).to_bytes())
    decoder = _kernel.Decoder(model, ((listed, False), (letters, True)), (model, trie({"xy\tyx": -3.0})))
    sources, narrow = random.choices(strings("ab", 0, 6), k=200), Beam(4, 2, 5.0, 3.0, 3.0)
    alone = [decoder.decode([source], 5, narrow)[0] for source in sources]
    assert any(alone)
    assert decoder.decode(sources, 5, narrow) == alone

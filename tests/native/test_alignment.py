import math
from collections import Counter
from random import Random

import pytest
from small_fsts import random_rules, rule_sequences, strings

from gairai import _kernel


def paths(rules, weights, source, target):
    for sequence in rule_sequences(rules, source):
        if "".join(rules[index][1] for index in sequence) == target:
            yield sequence, math.prod(weights[index] for index in sequence)


@pytest.mark.parametrize("seed", range(10))
def test_forward_backward_and_viterbi_match_enumeration(seed):
    random = Random(seed)
    rules = random_rules(random, 14)
    weights = [random.uniform(0.02, 0.3) for _ in rules]
    aligner = _kernel.Aligner(rules, weights, [])
    for source in random.sample(strings("ab", 1, 5), 8):
        for target in random.sample(strings("xy", 1, 4), 8):
            every = dict(paths(rules, weights, source, target))
            total, expected = sum(every.values()), Counter()
            for sequence, weight in every.items():
                for index in sequence:
                    expected[index] += 2 * weight / total
            (likelihood,), counts, _ = aligner.expect([(source, target)], [2.0], [-math.inf])
            assert math.exp(likelihood) == pytest.approx(total)
            assert counts == pytest.approx([expected[index] for index in range(len(rules))])
            (best,) = aligner.best_paths([(source, target)])
            assert every.get(tuple(best), 0) == pytest.approx(max(every.values(), default=0))


def test_a_pair_as_likely_as_chance_counts_half():
    aligner = _kernel.Aligner([("a", "x")], [0.1], [])
    assert aligner.expect([("aa", "xx")], [1.0], [math.log(0.01)])[1] == pytest.approx([1.0])


def test_unlisted_rules_are_proposed_but_never_span_a_space():
    aligner = _kernel.Aligner([], [], [[], [0, 0.1, 0.1, 0.1]])
    assert sorted(aligner.expect([("ab", "x y")], [1.0], [-math.inf])[2]) == [("a", "x"), ("b", "y")]


def test_a_long_pair_does_not_underflow():
    (likelihood,), *_ = _kernel.Aligner([("a", "x")], [0.01], []).expect([("a" * 400, "x" * 400)], [1], [0])
    assert likelihood == pytest.approx(400 * math.log(0.01))

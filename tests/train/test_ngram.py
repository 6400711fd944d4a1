import math
from collections import defaultdict
from random import Random

import numpy as np
import pynini
import pytest
from small_fsts import random_ngram

from gairai import _kernel
from gairai._model.acceptors import EPSILON, FINAL
from gairai._train.acceptors import Strings
from gairai._train.ngram import Ngram, letter_ngram

LABELS = [3, 5, 8, 9]


def context_totals(arcs):
    """The probability that each state gives to all labels and the end, backing off only on failure."""
    leaving = defaultdict(dict)
    for state, label, cost, ahead in zip(arcs.state, arcs.label, arcs.cost, arcs.next, strict=True):
        leaving[state][label] = cost, ahead

    def probability(state, label):
        if label in leaving[state]:
            return math.exp(-leaving[state][label][0])
        cost, shorter = leaving[state][EPSILON]
        return math.exp(-cost) * probability(shorter, label)

    return [sum(probability(state, label) for label in [*LABELS, FINAL]) for state in range(arcs.states)]


@pytest.mark.parametrize("order", [1, 2, 3, 7])
@pytest.mark.parametrize("share_kept", [1, 0.5, 0])
def test_every_context_sums_to_one(order, share_kept):
    ngram = random_ngram(Random(order), LABELS, order)
    size = int(ngram.size * share_kept)
    ngram.prune(size)
    assert ngram.size <= max(size, len(LABELS) + 1)
    assert context_totals(ngram.arcs()) == pytest.approx([1] * ngram.arcs().states)


def test_without_data_the_model_is_its_prior():
    ngram = Ngram(Strings.of_labels([]), np.zeros(0), np.array(LABELS), 3, np.array([4.0, 2, 1, 1]))
    first, second = _kernel.Acceptor(ngram.arcs().to_bytes()).costs(["\3", "\5"])
    assert second - first == pytest.approx(math.log(2), abs=1e-5)
    assert context_totals(ngram.arcs()) == pytest.approx([1])


def test_a_bigram_is_kneser_neys():
    # "ab" and "b" have the bigrams ^a, ab, b$ (twice) and ^b. So a follows one symbol, b two, and $ one.
    # With so few data the discounts are 0.7 and 1.1, and the prior gives $ 1/8 and shares the rest.
    to_prior = (0.7 + 1.1 + 0.7) / 4
    b, end = 0.9 / 4 + to_prior * 7 / 16, 0.3 / 4 + to_prior / 8
    expected = (0.3 / 2 + 1.4 / 2 * b) * (0.9 / 2 + 1.1 / 2 * end)
    (cost,) = _kernel.Acceptor(letter_ngram({"ab": 1, "b": 1}, 2, {}).arcs().to_bytes()).costs(["b"])
    assert math.exp(-cost) == pytest.approx(expected, rel=1e-5)


def test_a_share_of_the_trigram_blends_the_two_models_costs():
    counts, texts = {"ababab": 3, "abba": 1, "baab": 2, "bbbab": 1}, ["ababab", "abbab", "aaab", "b"]

    def costs(order, share=0):
        arcs = letter_ngram(counts, order, {}).arcs(trigram_share=share)
        return np.array(_kernel.Acceptor(arcs.to_bytes()).costs(texts))

    assert costs(6, 0.25) == pytest.approx(0.75 * costs(6) + 0.25 * costs(3), abs=1e-4)
    assert costs(6) != pytest.approx(costs(3), abs=0.01)


def test_openfst_reads_the_scaled_model():
    ngram = letter_ngram({"ab": 1, "b": 1, "abab": 2}, 3, {})
    (unscaled,) = _kernel.Acceptor(ngram.arcs().to_bytes()).costs(["abab"])
    fst = pynini.Fst.read_from_string(ngram.arcs(0.5, 0.25).entered_at(3).to_bytes())
    assert fst.verify()
    cost = float(pynini.shortestpath("abab" @ fst).paths().weight())
    assert cost == pytest.approx(3 + unscaled / 2 + 4 * 0.25, abs=1e-4)

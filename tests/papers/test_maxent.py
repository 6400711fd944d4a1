import math

import pytest
from scipy.optimize import brentq
from scipy.special import expit

from gairai._papers.goto.maxent import Maxent
from gairai._papers.goto.maxent_training import Event, fit_maxent, relative_frequencies

# Before e, the unit "c" is read as "s" nine times in ten; before a, as "k".
EVENTS = {
    Event("c", ("e",), "s"): 9.0,
    Event("c", ("e",), "k"): 1.0,
    Event("c", ("a",), "s"): 1.0,
    Event("c", ("a",), "k"): 9.0,
    Event("t", ("a",), "t"): 3.0,
}


def fit(variance, events=EVENTS):
    return fit_maxent(events, lambda after: [after], variance)


def probability(model, condition, features, outcome):
    return math.exp(-model.classifiers[condition].costs(features)[outcome])


def test_a_wide_prior_gives_the_observed_frequencies():
    model = fit(1e6, EVENTS | {Event("c", ("e",), "ch"): 10.0, Event("c", ("a",), "ch"): 2.0})
    assert probability(model, "c", ["e"], "s") == pytest.approx(9 / 20, abs=2e-3)
    assert probability(model, "c", ["a"], "k") == pytest.approx(9 / 12, abs=2e-3)


def test_the_prior_discounts_a_count_by_weight_over_variance():
    # By symmetry the bias is 0, so the weight w of "e" solves 9 − 10 σ(w) = w / variance.
    weight = brentq(lambda w: 9 - 10 * expit(w) - w / 0.5, 0, 5)
    assert probability(fit(0.5), "c", ["e"], "s") == pytest.approx(expit(weight), abs=2e-3)


def test_an_unseen_context_falls_back_on_the_bias():
    assert probability(fit(1.0), "c", ["o"], "s") == pytest.approx(0.5, abs=2e-3)


def test_a_condition_with_one_outcome_is_certain():
    assert probability(fit(1.0), "t", ["e"], "t") == pytest.approx(1)


def test_relative_frequencies_ignore_the_context():
    model = relative_frequencies(EVENTS | {Event("c", ("o",), "k"): 20.0})
    assert probability(model, "c", ["e"], "s") == pytest.approx(10 / 40)


def test_a_model_survives_being_written():
    assert Maxent.from_bytes(fit(1.0).to_bytes()) == fit(1.0)

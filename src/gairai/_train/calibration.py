"""Fit the weights that make probabilities mean what they say, on pairs that the model has not seen."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from gairai._decode.cascade import Cascade
from gairai._decode.confidence import FAST, FEATURES, answer_evidence
from gairai._decode.forward import search
from gairai._parallel import in_shards
from gairai._train.acceptors import Floats
from gairai._train.ngram import Mask, Ngram, letter_ngram
from gairai._train.phrase_tuning import Item

# Measured with seed rules and a word list alone, which is about where a model too small to tune stands.
DEFAULT_CONFIDENCE = {"bias": 0.8}

_SOURCE_ORDER = 4
_SOURCE_NGRAMS = 40_000
_PULL_TO_ZERO = 0.5
_FEWEST_ATTESTED = 200


def source_ngram(sources: Iterable[str], alphabet: Iterable[str]) -> Ngram:
    """What the words of one kind look like in the source script."""
    ngram = letter_ngram(Counter(set(sources)), _SOURCE_ORDER, dict.fromkeys(alphabet, 1.0))
    ngram.prune(_SOURCE_NGRAMS)
    return ngram


def fit_confidence(cascade: Cascade, items: Sequence[Item], jobs: int | None) -> dict[str, float]:
    """Weights under which confidence times the best answer's share is the chance that it is right.

    A native word is an item without answers.
    """
    items = sorted(items, key=lambda item: item.source)
    sources, weights = [item.source for item in items], dict[str, float]()
    for prefix, beam in ("", cascade.beam(1)), (FAST, cascade.beam(1, fast=True)):
        found = in_shards(partial(search, cascade, n=1, beam=beam), sources, jobs)
        outcomes = defaultdict(list)
        for item, (answers, total), (kind, row) in zip(
            items, found, answer_evidence(cascade, sources, found), strict=True
        ):
            if kind is not None:
                outcomes[kind].append(
                    (row, math.exp(total - answers[0][1]), item.is_answered_by(answers[0][0]))
                )
        for kind, rows in outcomes.items():
            if not kind or len(rows) >= _FEWEST_ATTESTED:
                fitted = _fitted(*map(np.array, zip(*rows, strict=True)))
                weights |= {prefix + kind + name: value for name, value in fitted.items()}
    return weights


def _fitted(features: Floats, share: Floats, right: Mask) -> dict[str, float]:
    centre, unit = features.mean(axis=0), np.maximum(features.std(axis=0), 1e-3)
    centre[0], unit[0] = 0, 1
    standard = (features - centre) / unit

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        confidence = expit(standard @ weights)
        probability = np.clip(confidence * share, 1e-9, 1 - 1e-9)
        slope = np.where(right, -1, probability / (1 - probability)) * (1 - confidence)
        value = -np.log(np.where(right, probability, 1 - probability)).sum()
        return value + _PULL_TO_ZERO * weights @ weights, slope @ standard + 2 * _PULL_TO_ZERO * weights

    weights = minimize(loss, np.zeros(len(FEATURES)), jac=True, method="L-BFGS-B").x / unit
    weights[0] -= weights @ centre
    return dict(zip(FEATURES, np.round(weights, 4).tolist(), strict=True))

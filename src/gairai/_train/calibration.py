"""Fit the weights that make probabilities mean what they say, on pairs that the model has not seen."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from gairai._decode.backward import Backward
from gairai._decode.confidence import FEATURES, evidence
from gairai._decode.engine import ONE_BEST
from gairai._decode.forward import Forward
from gairai._decode.model import RIVALS
from gairai._decode.options import total_cost
from gairai._model.labels import Scored, fold
from gairai._parallel import in_shards
from gairai._train.ngram import Ngram, letter_ngram

Answers = Mapping[str, Set[str]]

# Measured with seed rules and a word list alone, which is about where a model too small to tune stands.
DEFAULT_CONFIDENCE = {"bias": 0.8, "reverse.scale": 1.5, "reverse.confidence": 0.7}

_SOURCE_ORDER = 4
_SOURCE_NGRAMS = 40_000
_PULL_TO_ZERO = 0.5
_REVERSE_SCALES = np.arange(0.6, 4.01, 0.1)


def source_ngram(sources: Iterable[str], alphabet: Iterable[str]) -> Ngram:
    """What the words of one kind look like in the source script."""
    ngram = letter_ngram(Counter(set(sources)), _SOURCE_ORDER, dict.fromkeys(alphabet, 1.0))
    ngram.prune(_SOURCE_NGRAMS)
    return ngram


def generated(forward: Forward, words: Sequence[str], jobs: int | None) -> dict[str, list[Scored]]:
    """What default decoding generates for each word, before the dictionary has its say."""
    found = in_shards(lambda some: forward.generate(some, RIVALS, ONE_BEST, forward.spell), words, jobs)
    return dict(zip(words, found, strict=True))


def fit_confidence(
    forward: Forward, answers: Answers, *, knows_native: bool, jobs: int | None
) -> dict[str, float]:
    """Weights under which confidence times the best answer's share is the chance that it is right.

    A native word is a source without answers.
    """
    spelled = {source: each for source, each in generated(forward, list(answers), jobs).items() if each}
    if not spelled:
        return {}
    sources, found = list(spelled), list(spelled.values())
    features = np.array(evidence(forward.engine, sources, found, knows_native=knows_native))
    share = np.exp([total_cost(each) - each[0][1] for each in found])
    right = np.array([fold(each[0][0]) in answers[source] for source, each in spelled.items()])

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


def fit_reverse(backward: Backward, answers: Answers, jobs: int | None) -> dict[str, float]:
    """The scale of the costs, and the confidence, that best predict whether the first answer is right."""
    options = in_shards(lambda some: backward.options(some, RIVALS, ONE_BEST), list(answers), jobs, 64)
    found = [
        (each.spellings, right)
        for each, right in zip(options, answers.values(), strict=True)
        if each.spellings
    ]
    if not found:
        return {}
    right = np.array([spellings[0][0] in sources for spellings, sources in found])

    def fitted(scale: float) -> tuple[float, float, float]:
        share = np.array([_first_share(spellings, scale) for spellings, _ in found])
        confidence = min(1.0, (right.sum() + 1) / (share.sum() + 1))
        return (
            float(np.square(confidence * share - right).sum()),
            round(scale, 2),
            round(float(confidence), 4),
        )

    _, scale, confidence = min(map(fitted, _REVERSE_SCALES.tolist()))
    return {"reverse.scale": scale, "reverse.confidence": confidence}


def _first_share(spellings: Sequence[Scored], scale: float) -> float:
    return float(
        np.exp(total_cost([(text, scale * cost) for text, cost in spellings]) - scale * spellings[0][1])
    )

"""Goto's letter model, a maximum-entropy 4-gram (equation 2.11), and the acceptor that computes it."""

import math
import zlib
from collections.abc import Mapping

import numpy as np

from gairai._model.acceptors import EPSILON, FINAL
from gairai._papers.goto.context import CONTEXT, END, START
from gairai._papers.goto.maxent import Maxent
from gairai._papers.goto.maxent_training import Event, Events, counted, fit_maxent
from gairai._train.acceptors import Arcs

_VARIANCES = (0.25, 0.5, 1.0, 2.0)
_TUNING_WORDS = 5000
_UNSEEN_PAIR_COST = 6.0  # of a letter that never followed the one before it, beyond choosing the letter


def letter_model(words: Mapping[str, float]) -> Maxent:
    """The model of weighted words."""
    return fit_maxent(letter_events(words), letter_features, _best_variance(words))


def letter_events(words: Mapping[str, float]) -> Events:
    """Each letter under the one before it, with the three before it as context."""
    texts = ((START + word + END, count) for word, count in words.items())
    return counted(
        (Event(text[j - 1], (text[max(j - CONTEXT, 0) : j],), text[j]), count)
        for text, count in texts
        for j in range(1, len(text))
    )


def letter_features(history: str) -> list[str]:
    """The last two letters, and the last three."""
    return [history[-length:] for length in range(2, len(history) + 1)]


def letter_acceptor(model: Maxent) -> bytes:
    """A state for each history that has a weight or leads to one. Features nest, so the costs are exact."""
    weighted = [history for each in model.classifiers.values() for history in each.weights]
    histories = sorted({"", *model.classifiers, *weighted, *(history[:-1] for history in weighted)})
    state = {history: number for number, history in enumerate(histories)}

    def arc(history: str, letter: str, cost: float) -> tuple[int, int, float, int]:
        if letter == END:
            return state[history], FINAL, cost, FINAL
        ahead = (history + letter)[-CONTEXT:]
        while ahead not in state:
            ahead = ahead[1:]
        return state[history], ord(letter), cost, state[ahead]

    alphabet = [END, *(letter for letter in model.classifiers if letter != START)]
    arcs = [arc("", letter, math.log(len(alphabet))) for letter in alphabet]
    for history in histories[1:]:
        costs = model.classifiers[history[-1]].costs(letter_features(history))
        arcs += [arc(history, letter, cost) for letter, cost in costs.items()]
        arcs.append((state[history], EPSILON, _UNSEEN_PAIR_COST, state[""]))
    return Arcs(len(state), state[START], *map(np.array, zip(*arcs, strict=True))).to_bytes()


def _best_variance(words: Mapping[str, float]) -> float:
    """The variance under which a sample of the words best predicts a tenth of it that is held out."""
    sample = sorted(words.items(), key=lambda item: zlib.crc32(item[0].encode()))[:_TUNING_WORDS]
    cut = len(sample) // 10
    held_out, rest = letter_events(dict(sample[:cut])), letter_events(dict(sample[cut:]))
    return min(_VARIANCES, key=lambda each: _total_cost(fit_maxent(rest, letter_features, each), held_out))


def _total_cost(model: Maxent, events: Events) -> float:
    """Events that the model has no outcome for are left out, as they cost the same under every variance."""
    return sum(
        count * model.classifiers[letter].costs(letter_features(*context)).get(outcome, 0.0)
        for (letter, context, outcome), count in events.items()
        if letter in model.classifiers
    )

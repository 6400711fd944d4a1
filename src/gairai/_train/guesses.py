"""Pairs that may be wrong, such as mined ones. A guess never decodes above its confidence."""

import math
from collections.abc import Callable, Iterable, Sequence

from gairai._decode.confidence import guess_key
from gairai._model import data
from gairai._model.acceptors import trie_file
from gairai._model.folder import ModelFolder
from gairai._model.parts import Part
from gairai._text.pairs import Pair

MOST_CONFIDENCE = 0.99
"""What is left over keeps every guess below a pair that someone vouches for."""

# Many weights that add up to one, but for rounding, are relative frequencies and not confidences.
_FEWEST_SHARES, _WHOLE = 10, 1.01


class Guess(Pair):
    """A pair whose weight is the chance that it is right. Such weights do not add up; the greatest stands."""

    __slots__ = ()


def with_guesses(given: Sequence[Pair]) -> list[Pair]:
    """A user's pairs, of which those that weigh less than one sighting are guesses."""
    are_shares = len(given) >= _FEWEST_SHARES and sum(pair.weight for pair in given) <= _WHOLE
    return [Guess(*pair) if 0 < pair.weight < 1 and not are_shares else pair for pair in given]


def sure(pairs: Iterable[Pair]) -> list[Pair]:
    return [pair for pair in pairs if not isinstance(pair, Guess)]


def stored_guesses(model: ModelFolder) -> dict[tuple[str, str], Guess]:
    return {row[:2]: Guess(*row) for row in data.stored_pairs(model, data.GUESSES)}


def pairs_of(model: ModelFolder) -> list[Pair]:
    """The pairs that it learned from, with its guesses as such."""
    guesses = stored_guesses(model)
    return [guesses.get(row[:2]) or Pair(*row) for row in data.stored_pairs(model)]


def guess_files(pairs: Sequence[Pair], key_of: Callable[[str], str]) -> dict[str, bytes]:
    """The guesses among `pairs`, and Guesses, which has those that no other pair attests in some form."""
    guesses = sorted(pair for pair in pairs if isinstance(pair, Guess))
    if not guesses:
        return {}
    costs = {
        guess_key(key_of(source), target): -math.log(min(confidence, MOST_CONFIDENCE))
        for source, target, confidence in sorted(guesses, key=lambda guess: guess.weight)
    }
    for source, target, weight in sure(pairs):
        if weight:
            costs.pop(guess_key(key_of(source), target), None)
    return {data.GUESSES: data.packed(guesses)} | (
        {Part.GUESSES: trie_file([*costs.items()])} if costs else {}
    )

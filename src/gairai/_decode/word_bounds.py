"""Decide where the words of a run start and end, by what each reading costs in the model."""

import math
from collections.abc import Callable, Sequence

from gairai._decode.script import Script
from gairai._decode.terms import Kind, Piece, TermFinder

# In nats, what a piece costs inside a word and outside any. The order is that of the kernel's `Role`.
_COSTS = {
    Kind.LETTERS: (0.0, math.inf),
    Kind.LOOKALIKE: (0.0, 2.0),
    Kind.LENGTHENERS: (0.0, 5.0),
    Kind.DASHES: (0.0, 0.5),
    Kind.JOINTS: (3.0, 0.0),
}
# Outside a word, for a repeated lengthener, and for a dash that no letter follows.
_AS_OFTEN_A_DASH = 2.5
# More for a piece inside a word, if Normalize leaves it where it stands: ホテル一覧, サーバ-1.
_UNLIKELY_SLIP = 5.0
# A lone letter that could join other letters is seldom a word.
_LONE_LETTER = 8.0
_UNREADABLE_LETTER = 20.0
_MOST_PIECES = 24
_CONTEXT = 2

Bounds = tuple[int, int]


class WordBounds:
    def __init__(self, script: Script, finder: TermFinder, cost: Callable[[str], float]) -> None:
        """`cost` is −ln of the probability of a term, over all its originals."""
        self._script, self._finder, self._cost = script, finder, cost

    def words(self, text: str, run: Sequence[Piece]) -> list[Bounds]:
        """The cheapest reading of `run` as words and other characters."""
        if len(pieces := [piece for piece in run if piece.kind is not Kind.JOINTS]) == 1:
            return [(pieces[0].start, pieces[0].end)]
        inside = [self._inside(text, piece) for piece in run]
        outside = [_outside(piece, is_last=piece is pieces[-1]) for piece in run] + [0.0]
        lone_letter = _LONE_LETTER * (sum(piece.kind is Kind.LETTERS for piece in run) > 1)
        # best[i] is the cheapest reading of run[i:] where no word is under way.
        best: list[tuple[float, list[Bounds]]] = [(0.0, [])] * (len(run) + 2)
        for first in reversed(range(len(run))):
            readings = [(outside[first] + best[first + 1][0], best[first + 1][1])]
            for last in _possible_ends(run, first):
                start, end = run[first].start, _end_of_word(run[last])
                # Two words never touch, so the next piece is outside unless some of this one is left.
                gap, rest = outside[last + 1], last + 2
                if end < run[last].end:
                    gap, rest = outside[last] * (last + 1 < len(run)), last + 1
                if gap < math.inf:
                    cost = self._word_cost(text[start:end], lone_letter) + sum(inside[first : last + 1]) + gap
                    readings.append((cost + best[rest][0], [(start, end), *best[rest][1]]))
            best[first] = min(readings)
        return best[0][1]

    def _word_cost(self, word: str, lone_letter: float) -> float:
        term = self._finder.as_term(word)
        return min(self._cost(term), _UNREADABLE_LETTER * len(term)) + lone_letter * (len(term) == 1)

    def _inside(self, text: str, piece: Piece) -> float:
        cost = _COSTS[piece.kind][0]
        if piece.kind in (Kind.LOOKALIKE, Kind.DASHES):
            start, character = max(piece.start - _CONTEXT, 0), text[piece.start]
            before, around = map(
                self._script.normalize, (text[start : piece.start], text[start : piece.end + _CONTEXT])
            )
            cost += _UNLIKELY_SLIP * (around.count(character) > before.count(character))
        return cost


def _outside(piece: Piece, *, is_last: bool) -> float:
    is_repeated = piece.end - piece.start > 1
    if (piece.kind is Kind.LENGTHENERS and is_repeated) or (piece.kind is Kind.DASHES and is_last):
        return _AS_OFTEN_A_DASH
    return _COSTS[piece.kind][1]


def _possible_ends(run: Sequence[Piece], first: int) -> list[int]:
    """The pieces at which a word that starts at `first` may end. It has at least one sure letter."""
    if run[first].kind not in (Kind.LETTERS, Kind.LOOKALIKE):
        return []
    reach = range(first, min(first + _MOST_PIECES, len(run)))
    letters = next((index for index in reach if run[index].kind is Kind.LETTERS), len(run))
    return [index for index in reach if index >= letters and run[index].kind is not Kind.JOINTS]


def _end_of_word(piece: Piece) -> int:
    """Of several marks at the end of a word, only the first is the word's."""
    return piece.start + 1 if piece.kind in (Kind.LENGTHENERS, Kind.DASHES) else piece.end

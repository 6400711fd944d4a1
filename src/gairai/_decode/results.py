"""What decoding gives to its callers."""

import math
from dataclasses import dataclass

from gairai._decode.alternatives import Alternatives, total_cost
from gairai._model.marks import CLIPPING, STEM

Row = tuple[str, int, str, float, str]
"""An item as given, an answer's rank, its target and its probability, and a note."""

_CLIPPING_NOTE = "a clipping"


@dataclass(frozen=True, slots=True)
class Candidate:
    """One answer. Of the answers with a `probability` near 0.9, nine in ten are right."""

    target: str
    probability: float
    is_clipping: bool = False
    """Whether the source is a shortened form of the target, or holds one."""


@dataclass(frozen=True, slots=True)
class Decoding:
    """The answers for one item, best first. `note` says why there are none, or why they are doubtful."""

    source: str
    candidates: list[Candidate]
    note: str = ""


def rows_of(decoding: Decoding) -> list[Row]:
    """A row for each answer. An item without one keeps its row."""
    source, note = decoding.source, decoding.note
    return [
        (source, rank, each.target, each.probability, _CLIPPING_NOTE if each.is_clipping else note)
        for rank, each in enumerate(decoding.candidates, 1)
    ] or [(source, 1, "", 0.0, note)]


def decoding(source: str, found: Alternatives, n: int, least: float) -> Decoding:
    """The first `n` alternatives that have at least the probability `least`."""
    spellings, confidence, note, total, answers = found
    if not spellings:
        return Decoding(source, [], note or "the model has no spelling for it")
    total = total_cost(spellings) if total is None else total
    clipped = [answer[0] for answer in answers if CLIPPING in answer[3] or STEM in answer[3]]
    candidates = [
        Candidate(text, probability, text in clipped)
        for text, cost in spellings[:n]
        if (probability := min(confidence * math.exp(total - cost), 1.0)) >= least
    ]
    return Decoding(
        source, candidates, note if candidates else note or f"no answer has probability {least:g}"
    )

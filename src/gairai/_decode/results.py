"""What decoding gives to its callers."""

import math
from dataclasses import dataclass

from gairai._decode.alternatives import Alternatives, total_cost
from gairai._model.marks import CLIPPING, STEM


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

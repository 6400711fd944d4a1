"""The evidence on whether any of the answers is right. Training fits its weights."""

import math
from collections.abc import Mapping, Sequence

from gairai._decode.alternatives import logistic, total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Found
from gairai._model import marks
from gairai._model.labels import SPACE, TAB, Scored
from gairai._model.parts import Part

FEATURES = (
    *("bias", "cost", "spread", "length", "log_length", "words", "borrowed", "native"),
    *("generated", "new", "rare", "loose", "common", "clipping", "stem"),
)
"""`cost` is that of the best answer's entries. The second row: the share of the source that such read."""

ATTESTED, FAST = "attested.", "fast."
"""Prefixes of the weights for an answer that is one attested entry, and of those for the narrow beam."""

Evidence = tuple[str | None, Sequence[float]]
"""The prefix of the weights that apply, and the value of each of FEATURES. None stands for certainty."""

_DEAREST_CHARACTER = 15.0
_MOST_UNBORROWED = 0.95
_SHARED = marks.NEW, marks.RARE, marks.LOOSE, marks.COMMON, marks.CLIPPING, marks.STEM
_ALL_LISTED = (1.0, *[0.0] * len(_SHARED))


def answer_evidence(cascade: Cascade, items: Sequence[str], found: Sequence[Found]) -> list[Evidence]:
    """For items in marked pieces, and what the search found for each."""
    words = cascade.script.words
    sources = [item if item.isalpha() else "".join(words.findall(item)) for item in items]
    rows: list[Evidence] = []
    for (answers, total), (length, log_length, *oddities) in zip(
        found, _shapes(cascade, sources), strict=True
    ):
        if not answers or not answers[0][3].strip(marks.FIXED + marks.ADDED):
            rows.append((None, ()))
            continue
        text, cost, entries_cost, read, entries, _ = answers[0]
        generated = (
            1.0 if not read.strip(marks.GENERATED) else sum(map(read.count, marks.GENERATED)) / len(read)
        )
        shares = [read.count(mark) / len(read) for mark in _SHARED]
        row = 1.0, entries_cost, cost - total, length, log_length, text.count(SPACE), *oddities, generated
        rows.append((ATTESTED if entries == 1 and not generated else "", (*row, *shares)))
    return rows


def spelling_evidence(cascade: Cascade, source: str, spellings: Sequence[Scored]) -> Evidence:
    """For a word in the script, and what Edits and the lexicons alone make of it."""
    [(length, log_length, *oddities)] = _shapes(cascade, [source])
    best, cost = spellings[0] if spellings else ("", 0.0)
    spread = cost - total_cost(spellings) if spellings else 0.0
    return "", (1.0, cost, spread, length, log_length, best.count(SPACE), *oddities, *_ALL_LISTED)


def confidences(rows: Sequence[Evidence], weights: Mapping[str, float], *, fast: bool = False) -> list[float]:
    """A model with no weights for attested answers trusts them. One with none for `fast` uses the rest."""
    ordered: dict[str | None, list[float]] = {}
    for prefix in "", ATTESTED:
        stored = FAST + prefix if fast and f"{FAST}{prefix}bias" in weights else prefix
        if not stored or f"{stored}bias" in weights:
            ordered[prefix] = [weights.get(stored + name, 0.0) for name in FEATURES]
    return [
        logistic(sum(map(float.__mul__, ordered[prefix], row))) if prefix in ordered else 1.0
        for prefix, row in rows
    ]


def unborrowed_shares(cascade: Cascade, words: Sequence[str]) -> list[float]:
    """How often each is a word of the source language's own, as far as the model knows."""
    if Part.UNBORROWED_WORDS not in cascade:
        return [0.0] * len(words)
    return [_MOST_UNBORROWED * math.exp(-cost) for cost in cascade.engine.costs(Part.UNBORROWED_WORDS, words)]


def guess_key(source: str, target: str) -> str:
    """What Guesses accepts for a pair: the letters and digits of each side, in lower case."""
    return TAB.join(["".join(filter(str.isalnum, side.lower())) for side in (source, target)])


def ceilings(cascade: Cascade, source: str, targets: Sequence[str]) -> list[float]:
    """The most that each target's probability may be: if it is a guess, the confidence that it came with."""
    if Part.GUESSES not in cascade:
        return [1.0] * len(targets)
    costs = cascade.engine.costs(Part.GUESSES, [guess_key(source, target) for target in targets])
    return [math.exp(-cost) if cost < math.inf else 1.0 for cost in costs]


def _shapes(cascade: Cascade, sources: Sequence[str]) -> list[tuple[float, float, float, float]]:
    """Each source's length, its logarithm, and its costs as a borrowed word and as one that is not."""
    costs = cascade.engine.costs
    borrowed = costs(Part.BORROWED, sources)
    unborrowed = costs(Part.UNBORROWED, sources) if Part.UNBORROWED in cascade else [0.0] * len(sources)
    return [
        (length, math.log1p(length), min(a, _DEAREST_CHARACTER * length), min(b, _DEAREST_CHARACTER * length))
        for length, a, b in zip(map(len, sources), borrowed, unborrowed, strict=True)
    ]

"""`gairai.evaluate`: score a model against pairs whose answers are known."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from gairai._decode.comparison import comparable, edit_distance, is_same
from gairai._decode.model import Model, as_model, cascade_of, transliterator_of
from gairai._decode.results import Candidate
from gairai._errors import InputError
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.inputs import File, Pairs
from gairai._text.options import DETECT, ReadOptions

CALIBRATION_BINS = 10


class Bin(NamedTuple):
    """Answers of about the same probability: how many, its mean, and the share that is right."""

    size: int
    probability: float
    accuracy: float


@dataclass(frozen=True)
class Outcome:
    """One source. `rank` is that of its first right answer, or None."""

    source: str
    expected: list[str]
    candidates: list[Candidate]
    rank: int | None


@dataclass(frozen=True)
class Evaluation:
    """Figures over the distinct sources, as shares from 0 to 1. Case and hyphens do not count."""

    sources: int
    k: int
    top_1: float
    top_k: float
    mean_reciprocal_rank: float
    character_error_rate: float
    """Edits from each first answer to its nearest right one, over the lengths of those."""
    calibration_error: float
    """The mean gap between the first answers' probability and their accuracy, over ten bins."""
    outcomes: list[Outcome] = field(repr=False)


def evaluate(
    pairs: Pairs,
    model: Model | File = DEFAULT_MODEL,
    *,
    k: int = 10,
    reverse: bool = False,
    read: ReadOptions = DETECT,
    jobs: int = 0,
) -> Evaluation:
    """Decode `k` answers for each source of `pairs`. Any target that the pairs give it is right."""
    model = as_model(model)
    expected = defaultdict(list)
    for source, target, _ in transliterator_of(model).read_pairs(pairs, read):
        expected[target if reverse else source].append(source if reverse else target)
    if not expected:
        raise InputError("there are no pairs to evaluate; give at least one")
    plain = compared_form(model, reverse=reverse)

    outcomes, edits, length = [], 0, 0
    for decoding in model.decode_all(expected, k, reverse=reverse, jobs=jobs):
        right = [plain(text) for text in expected[decoding.source]]
        answers = [plain(candidate.target) for candidate in decoding.candidates]
        ranks = (rank for rank, answer in enumerate(answers, 1) for text in right if is_same(answer, text))
        rank = next(ranks, None)
        outcomes.append(Outcome(decoding.source, expected[decoding.source], decoding.candidates, rank))
        distance, nearest = min((edit_distance(answers[0] if answers else "", text), text) for text in right)
        edits, length = edits + distance, length + len(nearest)
    return Evaluation(
        sources=len(outcomes),
        k=k,
        top_1=fmean(each.rank == 1 for each in outcomes),
        top_k=fmean(each.rank is not None for each in outcomes),
        mean_reciprocal_rank=fmean(1 / each.rank if each.rank else 0 for each in outcomes),
        character_error_rate=edits / max(length, 1),
        calibration_error=calibration_error(first_answers(outcomes)),
        outcomes=outcomes,
    )


def compared_form(model: Model, *, reverse: bool) -> Callable[[str], str]:
    """The form in which answers are compared. In reverse, separators and typed variants do not count."""
    key_of = cascade_of(model).script.key_of
    return (lambda text: comparable(key_of(text))) if reverse else comparable


def first_answers(outcomes: Iterable[Outcome]) -> list[tuple[float, bool]]:
    """The probability of each first answer, and whether it is right."""
    return [(each.candidates[0].probability, each.rank == 1) for each in outcomes if each.candidates]


def calibration_bins(judged: Iterable[tuple[float, bool]]) -> list[Bin]:
    """Judged answers in equal ranges of probability, lowest first. Empty ranges are left out."""
    ranges = defaultdict(list)
    for probability, is_right in judged:
        ranges[min(int(probability * CALIBRATION_BINS), CALIBRATION_BINS - 1)].append((probability, is_right))
    return [Bin(len(some), *map(fmean, zip(*some, strict=True))) for _, some in sorted(ranges.items())]


def calibration_error(judged: Iterable[tuple[float, bool]]) -> float:
    bins = calibration_bins(judged)
    gaps = sum(each.size * abs(each.probability - each.accuracy) for each in bins)
    return gaps / max(sum(each.size for each in bins), 1)

"""`gairai.write_report`: an evaluation as one page."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from os import PathLike
from pathlib import Path

from gairai._decode.evaluation import Evaluation, Outcome, calibration_bins, first_answers
from gairai._lexicon.evaluation import LexiconEvaluation
from gairai._report.charts import Point, bar_chart, count_axis, line_chart, share_axis
from gairai._report.page import Html, element, headline, page, side_by_side, table
from gairai._text.output import open_text

ROWS_LISTED = 2000  # a browser labours over many more

_LENGTH_BARS = 9
_USUAL_LENGTHS = 0.97  # the share of sources that the bars are spread over; the last bar takes the rest


def write_report(
    evaluation: Evaluation | LexiconEvaluation, path: str | PathLike[str], *, title: str = "Evaluation"
) -> None:
    """Write a page that needs no other file: the figures, their charts, and the most confident errors."""
    shown = {
        name: f"{value:.1%}" if isinstance(value, float) else f"{value:,}"
        for name, value in figures(evaluation).items()
    }
    parts = _model_parts(evaluation) if isinstance(evaluation, Evaluation) else _lexicon_parts(evaluation)
    with open_text(Path(path)) as write:
        write(page(title, headline(shown), *parts))


def figures(evaluation: Evaluation | LexiconEvaluation) -> dict[str, float]:
    """The counts and the shares, under the names that users see."""
    if isinstance(evaluation, LexiconEvaluation):
        return {
            "pairs": evaluation.pairs,
            "gold sources": evaluation.gold_sources,
            "precision": evaluation.precision,
            "recall": evaluation.recall,
            "F1": evaluation.f1,
            "calibration error": evaluation.calibration_error,
        }
    return {
        "sources": evaluation.sources,
        "top-1": evaluation.top_1,
        f"top-{evaluation.k}": evaluation.top_k,
        "mean reciprocal rank": evaluation.mean_reciprocal_rank,
        "character error rate": evaluation.character_error_rate,
        "calibration error": evaluation.calibration_error,
    }


def _lexicon_parts(evaluation: LexiconEvaluation) -> list[Html]:
    curve, verdicts = evaluation.curve, evaluation.verdicts
    points = [Point(each.recall, each.precision, f"at confidence {each.confidence:.3g}") for each in curve]
    by_cutoff = {
        name: [Point(each.confidence, getattr(each, name.lower())) for each in curve]
        for name in ("precision", "recall", "F1")
    }
    charts = (
        line_chart("Precision and recall", share_axis("recall"), share_axis("precision"), {"pairs": points}),
        line_chart("By cut-off", share_axis("least confidence"), share_axis(""), by_cutoff),
        calibration_chart(((each.entry.confidence, each.is_right) for each in verdicts), "confidence"),
    )
    wrong = [
        (entry.source, entry.target, f"{entry.confidence:.3f}", " / ".join(expected), entry.example)
        for entry, is_right, expected in verdicts[: evaluation.pairs]
        if not is_right
    ]
    columns = "source", "target", "confidence", "expected", "example"
    return [
        element("p", f"For the pairs with a confidence of at least {evaluation.min_confidence:g}."),
        side_by_side(*charts),
        *listing("Errors, the most confident first", columns, wrong, numbers=("confidence",)),
        *listing("Missed", ("source", "target"), [pair[:2] for pair in evaluation.missed]),
    ]


def _model_parts(evaluation: Evaluation) -> list[Html]:
    outcomes = evaluation.outcomes
    charts = (
        _by_rank(outcomes, evaluation.k),
        _by_length(outcomes),
        calibration_chart(first_answers(outcomes)),
    )
    errors = sorted(map(_error, (each for each in outcomes if each.rank != 1)), key=lambda error: -error[0])
    columns = "source", "first answer", "probability", "expected", "its rank"
    rows = [row for _, row in errors]
    return [
        side_by_side(*charts),
        *listing("Errors, the most confident first", columns, rows, numbers=("probability", "its rank")),
    ]


def calibration_chart(judged: Iterable[tuple[float, bool]], name: str = "probability") -> Html:
    points = [
        Point(probability, accuracy, f"{size:,} near {probability:.0%}, of which {accuracy:.0%} are right")
        for size, probability, accuracy in calibration_bins(judged)
    ]
    return line_chart("Calibration", share_axis(name), share_axis("right"), {name: points}, diagonal=True)


def listing(
    heading: str, columns: Sequence[str], rows: Sequence[Sequence[str]], *, numbers: Sequence[str] = ()
) -> list[Html]:
    """A section that lists as many of `rows` as a page can bear, and says how many there are."""
    if not rows:
        return [element("h2", heading), element("p", "None.")]
    count = f"The first {ROWS_LISTED:,} of {len(rows):,}." if rows[ROWS_LISTED:] else f"{len(rows):,} in all."
    return [element("h2", heading), element("p", count), table(columns, rows[:ROWS_LISTED], numbers=numbers)]


def _by_rank(outcomes: Sequence[Outcome], k: int) -> Html:
    ranks = Counter(each.rank for each in outcomes)
    shares = (right / len(outcomes) for right in accumulate(ranks[rank] for rank in range(1, k + 1)))
    points = [Point(rank, share, f"top-{rank}: {share:.1%}") for rank, share in enumerate(shares, 1)]
    axes = count_axis("rank", 1, k), share_axis("right by this rank")
    return line_chart("Accuracy by rank", *axes, {"accuracy": points})


def _by_length(outcomes: Sequence[Outcome]) -> Html:
    lengths = sorted(len(each.source) for each in outcomes)
    shortest, usual = lengths[0], lengths[int(_USUAL_LENGTHS * len(lengths))]
    width = (usual - shortest) // _LENGTH_BARS + 1
    last = usual - (usual - shortest) % width
    groups = defaultdict(list)
    for each in outcomes:
        length = len(each.source)
        groups[min(length - (length - shortest) % width, last)].append(each.rank == 1)
    bars = {}
    for start, rights in sorted(groups.items()):
        label = f"{start}–{start + width - 1}" if width > 1 else str(start)
        share = sum(rights) / len(rights)
        is_open = start == last and lengths[-1] >= last + width
        bars[f"{start}+" if is_open else label] = share, f"{share:.1%} of {len(rights):,}"
    return bar_chart("Accuracy by length", "characters in the source", share_axis("top-1"), bars)


def _error(outcome: Outcome) -> tuple[float, Sequence[str]]:
    first = outcome.candidates[0] if outcome.candidates else None
    answer = (first.target, f"{first.probability:.3f}") if first else ("", "")
    row = outcome.source, *answer, " / ".join(outcome.expected), str(outcome.rank or "–")
    return first.probability if first else -1.0, row

"""A run as one page: its learning curves, and the rules that changed most."""

from collections.abc import Iterator, Sequence

from gairai._harvest.rounds import Harvest, HarvestRound
from gairai._harvest.rule_uses import RuleChange
from gairai._report.charts import Point, count_axis, fitted_axis, line_chart
from gairai._report.page import Html, element, headline, page, side_by_side, table

RULES_LISTED = 40

_ROUND_COLUMNS = ("round", "pairs", "added", "dropped", "agreement", "top-1", "mean probability")
_RULE_COLUMNS = ("source", "target", "before", "after", "uses before", "uses after", "examples")


def harvest_page(harvest: Harvest, entries: int, changes: Sequence[RuleChange]) -> Html:
    """`entries` is the size of the lexicon."""
    best = harvest.best
    figures = {"best round": str(best.number), "pairs learned": f"{best.pairs:,}", "lexicon": f"{entries:,}"}
    if best.accuracy is not None:
        figures["held-out top-1"] = f"{best.accuracy:.1%}"
    return page(
        f"Harvest: {harvest.run.resolve().name}",
        headline(figures),
        element("p", f"It stopped because {harvest.stopped}. {harvest.basis}"),
        side_by_side(*_curves(harvest.rounds)),
        element("h2", "Rounds"),
        table(_ROUND_COLUMNS, map(_round_row, harvest.rounds), numbers=_ROUND_COLUMNS[1:]),
        element("h2", "The rules that changed most"),
        element(
            "p", "The probability of each target given its source, in the starting model and in the best."
        ),
        table(_RULE_COLUMNS, map(_rule_row, changes), numbers=_RULE_COLUMNS[2:6])
        if changes
        else element("p", "No rule changed by more than chance would explain."),
    )


def _curves(rounds: Sequence[HarvestRound]) -> Iterator[Html]:
    def chart(title: str, fields: dict[str, str], among: Sequence[HarvestRound], style: str) -> Html:
        series = {
            name: [_point(each, getattr(each, field), style) for each in among]
            for name, field in fields.items()
        }
        values = [point.y for points in series.values() for point in points]
        y = fitted_axis("", values, ".0%", 0.01) if "%" in style else fitted_axis("", [0, *values])
        return line_chart(title, count_axis("round", 0, rounds[-1].number), y, series)

    if checked := [each for each in rounds if each.share is not None]:
        yield chart(
            "On the held-out pairs", {"top-1": "accuracy", "mean probability": "share"}, checked, ".1%"
        )
    yield chart("Harvested pairs", {"all": "pairs", "added": "added", "dropped": "dropped"}, rounds, ",")
    mined = [each for each in rounds if not each.opening]
    yield chart("Agreement with the round before", {"agreement": "agreement"}, mined, ".1%")


def _point(figures: HarvestRound, value: float, style: str) -> Point:
    return Point(figures.number, value, f"round {figures.number}: {value:{style}}")


def _round_row(each: HarvestRound) -> list[str]:
    changes = (
        ["", "", ""] if each.opening else [f"{each.added:,}", f"{each.dropped:,}", f"{each.agreement:.1%}"]
    )
    checks = ["" if value is None else f"{value:.1%}" for value in (each.accuracy, each.share)]
    return [f"{each.number}{' (opening)' * each.opening}", f"{each.pairs:,}", *changes, *checks]


def _rule_row(change: RuleChange) -> list[str]:
    (source, target), before, after, uses_before, uses_after, examples = change
    numbers = f"{before:.1%}", f"{after:.1%}", f"{uses_before:,}", f"{uses_after:,}"
    return [source, target or "(nothing)", *numbers, ", ".join(map(" ".join, examples))]

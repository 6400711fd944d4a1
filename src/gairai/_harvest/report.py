"""A run as one page: its learning curves, and the rules that changed most."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from gairai._harvest.rounds import Harvest, HarvestRound
from gairai._model.labels import Rule
from gairai._report.charts import Point, count_axis, fitted_axis, line_chart
from gairai._report.page import Html, element, headline, page, side_by_side, table
from gairai._train.learned_rules import LearnedRule

_RULES_LISTED = 40
_LEAST_CHANGE = 0.1
_IMAGINED_USES = 0.5
_ROUND_COLUMNS = ("round", "pairs", "added", "dropped", "agreement", "top-1", "mean probability")
_RULE_COLUMNS = ("source", "target", "before", "after", "uses before", "uses after", "examples")


def harvest_page(
    harvest: Harvest, entries: int, before: Sequence[LearnedRule], after: Sequence[LearnedRule]
) -> Html:
    """`entries` is the size of the lexicon. The rules are those of the starting model and of the best."""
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
        table(_RULE_COLUMNS, _changed_rules(before, after), numbers=_RULE_COLUMNS[2:6]),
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


def _changed_rules(before: Sequence[LearnedRule], after: Sequence[LearnedRule]) -> Iterator[list[str]]:
    (old, old_uses), (new, new_uses) = _pooled(before), _pooled(after)
    of_source = Counter[str]()
    for (source, _), uses in new_uses.items():
        of_source[source] += uses
    moved = {rule: _change(new_uses[rule], old[rule] * of_source[rule[0]]) for rule in sorted({*old, *new})}
    examples = {(each.source, each.target): each.examples for each in [*before, *after] if each.examples}
    changed = (rule for rule, change in moved.items() if change > _LEAST_CHANGE)
    for rule in sorted(changed, key=moved.__getitem__, reverse=True)[:_RULES_LISTED]:
        shown = ", ".join(" ".join(pair) for pair in examples.get(rule, ()))
        numbers = f"{old[rule]:.1%}", f"{new[rule]:.1%}", f"{old_uses[rule]:,}", f"{new_uses[rule]:,}"
        yield [rule[0], rule[1] or "(nothing)", *numbers, shown]


def _change(uses: float, expected: float) -> float:
    """The log ratio of a rule's uses to those expected at its old probability, less its standard error.

    So neither a common rule that hardly moved counts for much, nor a rare one that was used once more.
    """
    uses, expected = uses + _IMAGINED_USES, expected + _IMAGINED_USES
    return abs(math.log(uses / expected)) - math.sqrt(1 / uses + 1 / expected)


def _pooled(rules: Sequence[LearnedRule]) -> tuple[dict[Rule, float], Counter[Rule]]:
    """The probability and the uses of each rule, over all its contexts."""
    probabilities, uses = defaultdict[Rule, float](float), Counter[Rule]()
    for each in rules:
        probabilities[each.source, each.target] += each.probability
        uses[each.source, each.target] += each.count
    return probabilities, uses

"""Small charts as inline SVG. Their colours come from the page's style, and each mark has a tooltip."""

import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from gairai._report.page import Html, element

_WIDTH, _HEIGHT = 340, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 322, 26, 226
_COLOURS = 4
_MOST_TICKS = 10
_MOST_MARKERS = 30
_LEGEND_CHARACTER_WIDTH = 7


class Point(NamedTuple):
    x: float
    y: float
    note: str = ""


class Axis(NamedTuple):
    title: str
    low: float
    high: float
    ticks: Mapping[float, str]

    def place(self, value: float, start: float, end: float) -> float:
        return round(start + (end - start) * (value - self.low) / (self.high - self.low), 1)


def share_axis(title: str) -> Axis:
    return Axis(title, 0, 1, {step / 5: f"{step / 5:.0%}" for step in range(6)})


def count_axis(title: str, first: int, last: int) -> Axis:
    step = math.ceil((last - first + 1) / _MOST_TICKS)
    return Axis(title, first - 0.5, last + 0.5, {tick: f"{tick:,}" for tick in range(first, last + 1, step)})


def fitted_axis(title: str, values: Sequence[float], style: str = ",.0f", least_step: float = 1) -> Axis:
    """From a round number below the values to one above them."""
    span = max(max(values) - min(values), 4 * least_step)
    unit = 10 ** math.floor(math.log10(span / 4))
    step = next(each * unit for each in (1, 2, 5, 10) if span / (each * unit) <= 6)
    low, high = math.floor(min(values) / step), math.floor(max(values) / step) + 1
    return Axis(
        title, low * step, high * step, {n * step: format(n * step, style) for n in range(low, high + 1)}
    )


def line_chart(
    title: str, x: Axis, y: Axis, series: Mapping[str, Sequence[Point]], *, diagonal: bool = False
) -> Html:
    """A line for each series, with a legend if there are several. `diagonal` shows where y equals x."""
    marks = [_line("ideal", _LEFT, _BOTTOM, _RIGHT, _TOP)] if diagonal else []
    legend_left = _LEFT
    for index, (name, points) in enumerate(series.items()):
        colour = f"var(--series-{index % _COLOURS})"
        places = [(x.place(each.x, _LEFT, _RIGHT), y.place(each.y, _BOTTOM, _TOP)) for each in points]
        path = " ".join(f"{left},{top}" for left, top in dict.fromkeys(places))
        marks.append(f'<polyline points="{path}" style="fill:none;stroke:{colour};stroke-width:2"/>')
        if len(points) <= _MOST_MARKERS:
            marks += (
                f'<circle cx="{left}" cy="{top}" r="3.5" style="fill:{colour}">{_tooltip(point)}</circle>'
                for (left, top), point in zip(places, points, strict=True)
            )
        if len(series) > 1:
            marks.append(f'<text x="{legend_left}" y="16" style="fill:{colour}">● {escape(name)}</text>')
            legend_left += _LEGEND_CHARACTER_WIDTH * (len(name) + 3)
    return _figure(title, x, y, marks)


def bar_chart(title: str, x_title: str, y: Axis, bars: Mapping[str, tuple[float, str]]) -> Html:
    """A bar for each label, given its height and its tooltip."""
    x = Axis(x_title, -0.5, max(len(bars), 1) - 0.5, dict(enumerate(bars)))
    width = round(0.7 * (_RIGHT - _LEFT) / max(len(bars), 3), 1)
    marks = []
    for index, (height, note) in enumerate(bars.values()):
        left, top = x.place(index, _LEFT, _RIGHT) - width / 2, y.place(height, _BOTTOM, _TOP)
        marks.append(
            f'<rect x="{left:.1f}" y="{top}" width="{width}" height="{_BOTTOM - top:.1f}" '
            f'style="fill:var(--series-0)">{element("title", note)}</rect>'
        )
    return _figure(title, x, y, marks)


def _figure(title: str, x: Axis, y: Axis, marks: Sequence[str]) -> Html:
    frame = [
        _text(x.title, (_LEFT + _RIGHT) / 2, _HEIGHT - 6, "middle"),
        f'<g transform="rotate(-90)">{_text(y.title, -(_TOP + _BOTTOM) / 2, 11, "middle")}</g>',
    ]
    for value, label in y.ticks.items():
        top = y.place(value, _BOTTOM, _TOP)
        frame += _line("grid", _LEFT, top, _RIGHT, top), _text(label, _LEFT - 6, top + 4, "end")
    frame += (
        _text(label, x.place(at, _LEFT, _RIGHT), _BOTTOM + 17, "middle") for at, label in x.ticks.items()
    )
    return Html(
        f"<figure>{element('figcaption', title)}"
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(title)}">'
        f"{''.join([*frame, *marks])}</svg></figure>"
    )


def _tooltip(point: Point) -> str:
    return element("title", point.note or f"{point.x:g}, {point.y:g}")


def _line(kind: str, x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line class="{kind}" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}"/>'


def _text(text: str, x: float, y: float, anchor: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{escape(text)}</text>'

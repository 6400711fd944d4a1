import re
from xml.etree import ElementTree

from gairai import Candidate, Evaluation, Outcome
from gairai._report.charts import Point, count_axis, line_chart, share_axis
from gairai._report.evaluation import ROWS_LISTED, write_report


def report(tmp_path, outcomes, **options):
    write_report(
        Evaluation(len(outcomes), 2, 0.5, 0.5, 0.5, 0.1, 0.1, outcomes), tmp_path / "r.html", **options
    )
    return (tmp_path / "r.html").read_text("utf-8")


def wrong(source, probability):
    return Outcome(source, ["right"], [Candidate("wrong", probability)], None)


def test_errors_come_most_confident_first(tmp_path):
    right = Outcome("イイ", ["a"], [Candidate("a", 1.0)], 1)
    page = report(tmp_path, [Outcome("none", ["a"], [], None), wrong("アア", 0.2), right, wrong("ウウ", 0.9)])
    assert re.findall("<tr><td>(.*?)</td>", page) == ["ウウ", "アア", "none"]


def test_the_page_is_self_contained_and_escaped(tmp_path):
    page = report(tmp_path, [wrong("<script>", 0.5)], title="<img>")
    assert not re.search(r"<script|<img|<link|src=|href=|url\(", page)
    charts = [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", page)]
    titles = [chart.get("aria-label") for chart in charts]
    assert titles == ["Accuracy by rank", "Accuracy by length", "Calibration"]


def test_a_long_list_says_that_it_is_cut(tmp_path):
    page = report(tmp_path, [wrong("ア", 0.5)] * (ROWS_LISTED + 1))
    assert page.count("<tr><td>") == ROWS_LISTED
    assert f"of {ROWS_LISTED + 1:,}" in page


def test_the_last_bar_takes_the_longest_sources(tmp_path):
    page = report(tmp_path, [wrong("アア", 0.5)] * 50 + [wrong("アアア", 0.5)] * 49 + [wrong("ア" * 40, 0.5)])
    assert ">3+</text>" in page
    assert page.count("<title>0.0% of 50</title>") == 2


def test_points_lie_on_their_grid_lines():
    series = {"a<b": [Point(1, 0.0), Point(2, 1.0)], "other": []}
    figure = ElementTree.fromstring(line_chart("title", count_axis("x", 1, 2), share_axis("y"), series))
    grid = [line.get("y1") for line in figure.iter("line")]
    assert [circle.get("cy") for circle in figure.iter("circle")] == [grid[0], grid[-1]]
    assert "● a<b" in figure.itertext()

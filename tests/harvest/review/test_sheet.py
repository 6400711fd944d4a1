import csv
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gairai import GairaiError, MinedPair, ReadOptions
from gairai._harvest.review.cells import pair_id, pair_of
from gairai._harvest.review.decisions import Decision
from gairai._harvest.review.sheet import read_sheet, write_sheet

PAIRS = [
    MinedPair("ホテル", "hotel", 0.9, 3, '"駅前の ホテル, 安い'),
    MinedPair("バス", "bass", 0.5),
    MinedPair("カフェ", "café", 0.4),
    MinedPair("ライト", "right", 0.3),
]
DECIDED = [
    Decision("ホテル", "hotel", True),
    Decision("バス", "bass", False),
    Decision("バス", "bus", True),
    Decision("カフェ", "café", False),
]


@pytest.fixture
def exported(tmp_path):
    """The rows of a sheet of these pairs, as a spreadsheet would hold them."""

    def export(pairs):
        write_sheet(pairs, tmp_path / "out.csv")
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return export


@pytest.fixture
def rows(exported):
    hotel, bus, cafe, light = exported(PAIRS)
    return [hotel | {"verdict": "y"}, bus | {"correction": "bus"}, cafe | {"verdict": "n"}, light]


@pytest.fixture
def imported(tmp_path):
    def save_and_read(rows, name="in.csv", encoding="utf-8", warn=pytest.fail, title="", **dialect):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)
        (tmp_path / name).write_bytes((title + text.getvalue()).encode(encoding, "replace"))
        return read_sheet(tmp_path / name, ReadOptions(), warn)

    return save_and_read


@pytest.mark.parametrize(
    "saving",
    [
        {"encoding": "utf-8-sig"},
        {"encoding": "cp932"},
        {"encoding": "ascii", "delimiter": ";"},
        {"name": "in.txt", "encoding": "utf-16", "delimiter": "\t"},
        {"name": "in.tsv", "delimiter": "\t", "quoting": csv.QUOTE_ALL},
        {"title": "Batch 3,,\r\n\r\n"},
    ],
    ids=str,
)
def test_a_sheet_comes_back_however_it_was_saved(rows, imported, saving):
    assert imported(rows, **saving) == DECIDED


def test_rows_and_columns_may_be_moved_added_and_deleted(rows, imported):
    changed = [{"note": "見た"} | dict(reversed(row.items())) for row in reversed(rows[1:])]
    changed.append({"source": "ペン", "target": "pen", "verdict": "yes"})
    assert set(imported(changed)) == {*DECIDED[1:], Decision("ペン", "pen", True)}


def test_a_workbook_comes_back_with_the_types_that_its_cells_took(tmp_path):
    write_sheet([MinedPair("トゥルー", "true"), MinedPair("ゼロゼロセブン", "007")], tmp_path / "a.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for cell, value in {"B2": True, "C2": True, "B3": 7, "C3": 0}.items():
        workbook.active[cell] = value
    workbook.save(tmp_path / "a.xlsx")
    assert read_sheet(tmp_path / "a.xlsx", ReadOptions(), pytest.fail) == [
        Decision("トゥルー", "true", True),
        Decision("ゼロゼロセブン", "007", False),
    ]


@pytest.mark.parametrize(
    ("target", "became"),
    [
        ("true", "TRUE"),
        ("true", "WAHR"),
        ("march 1", "1-Mar"),
        ("june 1", "6月1日"),
        ("007", "7"),
        ("1e5", "1.00E+05"),
        ("=x", "#NAME?"),
        ("=x", "=x"),
        ("'tis", "tis"),
        ("café", "cafe"),
    ],
)
def test_a_cell_that_the_spreadsheet_changed_still_finds_its_pair(exported, imported, target, became):
    (row,) = exported([MinedPair("ア", target)])
    assert imported([row | {"target": became, "verdict": "1"}]) == [Decision("ア", target, True)]


@pytest.mark.parametrize(
    ("yes", "no"),
    [("TRUE", "FALSE"), ("Yes", "no "), ("Ｙ", "ｎ"), ("1", "0"), ("○", "×"), ("o", "x"), ("✔️", "❌")],
)
def test_verdicts_take_many_forms(rows, imported, yes, no):
    rows[0]["verdict"], rows[2]["verdict"] = yes, no
    assert imported(rows) == DECIDED


def test_an_x_is_a_tick_where_nothing_else_says_yes(rows, imported):
    rows[0]["verdict"], warnings = "X", []
    assert imported(rows, warn=warnings.append) == DECIDED
    assert "x is read as a tick" in warnings[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"verdict": "maybe"}, "'maybe' is not a verdict"),
        ({"verdict": "x"}, "a tick or a cross"),
        ({"target": "light"}, "its target was 'right'"),
        ({"source": "ホテル", "verdict": "y"}, "sort all the columns together"),
        ({"id": pair_id("ライト", "right")[:-2], "verdict": "y"}, "its id was changed"),
        ({"correction": "l?ght"}, "lost characters"),
        ({"correction": "1-Mar"}, "in the terminal"),
        ({"id": "", "target": "", "verdict": "y"}, "no target"),
        ({"id": "", "source": "バス", "target": "bus", "verdict": "n"}, "line 3 says the opposite"),
    ],
)
def test_a_bad_row_is_named(rows, imported, change, message):
    rows[3] |= change
    with pytest.raises(GairaiError, match=rf"in\.csv, line 5: .*{message}"):
        imported(rows)


def test_a_file_that_is_no_review_sheet_is_refused(imported):
    with pytest.raises(GairaiError, match="no row names the columns"):
        imported([{"source": "バス", "target": "bus"}])


ATTACKS = ["=1+1", " +1", "@SUM(A1)", '"=1+1"', "a;=1+1", 'a,"=1+1"', "a\t=1+1", "a\n=1+1", "＝1+1", '"open']


@pytest.mark.parametrize("suffix", ["csv", "tsv"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula_whichever_separator_the_spreadsheet_expects(tmp_path, suffix, separator):
    path = tmp_path / f"a.{suffix}"
    write_sheet([MinedPair(text, text, example=text) for text in ATTACKS], path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@＝"))] == []


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "tsv"])
def test_an_untouched_sheet_of_awkward_text_decides_nothing(tmp_path, suffix):
    texts = [*ATTACKS, "\x1b[2J\u202e", "a_x000D_", "''=", "?", "\ud800"]
    write_sheet([MinedPair(text, text, example=text) for text in texts], tmp_path / f"a.{suffix}")
    assert read_sheet(tmp_path / f"a.{suffix}", ReadOptions(), pytest.fail) == []


@given(st.text(), st.text())
def test_an_id_holds_its_pair(source, target):
    assert pair_of(pair_id(source, target)) == (source, target)

"""Every reader of pairs takes the same tables."""

import pytest

from gairai._lexicon.entries import read_entries
from gairai._text.items import read_item_batches
from gairai._text.options import DETECT
from gairai._text.pairs import read_pairs
from gairai._text.parallel import read_parallel
from gairai._text.phrase_table import read_phrase_pairs

PAIRS = [("ソース", "source"), ("ゼルボタン", "Zelbotan"), ("設定", "settings"), ("ホテル", "hotel")]
OMEGAT = "# Glossary in tab-separated format -*- coding: utf-8 -*-\n"


@pytest.fixture(
    params=[read_pairs, read_parallel, read_phrase_pairs, read_entries], ids=lambda each: each.__name__
)
def read(request):
    def read(path):
        warnings = []
        found = request.param(path, DETECT, warn=warnings.append)
        return [(each.source, each.target) for each in found], warnings

    return read


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    "comments",
    [
        ["", "\tproduct name", "", ""],
        ["\tnote", "\t", "\t", "\tsee also\tinn"],
        ["\tコードの意味", "\t製品の名前, 2019", "\tメニュー", "\tホテル名も"],
        ["\ta noun", "\tproduct name", "\ta menu", ""],
    ],
)
def test_a_third_column_of_comments_costs_no_pair(write, read, comments, way):
    rows = ("\t".join(pair[::way]) + f"{comment}\n" for pair, comment in zip(PAIRS, comments, strict=True))
    pairs, warnings = read(write(OMEGAT + "".join(rows)))
    assert pairs == PAIRS
    assert all("read as a comment" in warning for warning in warnings)


def test_a_comment_may_first_appear_late(write, read):
    pairs, warnings = read(write("hotel\tホテル\n" * 300 + "Zelbotan\tゼルボタン\tproduct name\n"))
    assert (pairs[-1], warnings) == (PAIRS[1], [])


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#VALEUR!", "Err:502"])
def test_a_failed_formula_breaks_its_row_unless_its_column_is_unused(write, workbook, read, error):
    rows = [("ja", "en", "note"), *((*pair, error) for pair in PAIRS), ("バス", error), (error, "bus")]
    for path in workbook(Sheet=rows), write("\n".join(map(",".join, rows)), "saved.csv"):
        pairs, warnings = read(path)
        assert pairs == PAIRS
        assert f"line 6 skipped: a cell holds the spreadsheet error {error}" in warnings[0]
        assert "2 lines skipped" in warnings[-1]


def test_a_failed_formula_among_items_keeps_its_row_and_is_named(workbook):
    warnings = []
    batches = read_item_batches(workbook(Sheet=[["ホテル"], ["#REF!"]]), warn=warnings.append)
    assert list(batches) == [["ホテル", "#REF!"]]
    assert "line 2 flagged" in warnings[0]


@pytest.mark.parametrize("reader", [read_pairs, read_entries])
def test_a_count_with_two_readings_is_remarked_on_once(write, reader):
    warnings = []
    assert (
        len(list(reader(write("ホテル\thotel\t1.200\nバス\tbus\t2.500\n"), DETECT, warn=warnings.append)))
        == 2
    )
    assert ["line 1: its count" in warning for warning in warnings] == [True]

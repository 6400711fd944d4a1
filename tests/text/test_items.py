import subprocess
import sys

import pytest

from gairai._text import lines
from gairai._text.items import BATCH_ITEMS, read_item_batches
from gairai._text.options import ReadOptions


def items(path, warn=pytest.fail, **options):
    return [item for batch in read_item_batches(path, ReadOptions(**options), warn=warn) for item in batch]


def test_plain_text_is_one_item_a_line_as_given(write):
    given = ["source", " ホテル ", "", '"カメラ, バス', "ア\tイ", "'=ウ", ""]
    assert items(write("\ufeff" + "\r\n".join(given) + "\r\n")) == given


def test_an_empty_file_has_no_batches(write):
    assert list(read_item_batches(write(""))) == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("ソース\tsource\nホテル\thotel\n", "data.txt"),
        ("sauce\tソース\nhotel\tホテル\n", "data.txt"),
        ("List\nid\tsource\n1\tソース\n\n2\tホテル\n", "data.txt"),
        ('English,日本語\n"sauce, hot",ソース\nhotel,ホテル\n', "data.csv"),
        ("katakana\nソース\nホテル\n", "data.csv"),
        ("ソース\nホテル\n", "data.csv"),
    ],
)
def test_a_table_gives_its_source_column(write, text, name):
    assert items(write(text, name)) == ["ソース", "ホテル"]


def test_a_workbook_gives_its_source_column(workbook):
    assert items(workbook(Sheet=[["No.", "用語"], [1, "ホテル"], [2, None]])) == ["ホテル", ""]


def test_the_user_can_name_the_header_and_the_column(write):
    assert items(write("一覧\nホテル\n"), header=True) == ["ホテル"]
    assert items(write("宿\tホテル\n"), columns=("-", "source")) == ["ホテル"]


@pytest.mark.parametrize("name", ["data.txt", "data.tsv", "data.csv"])
def test_a_broken_line_keeps_its_place(write, monkeypatch, name):
    monkeypatch.setattr(lines, "LINE_CHARACTERS", 10)
    warnings = []
    path = write(("ア" * 100_000 + "\nホテル").encode() + b'\xff\n"bus\n', name)
    assert items(path, warnings.append) == ["ア" * 10, "ホテル\ufffd", '"bus']
    assert "line 2" in warnings[1]


def test_batches_are_bounded(write):
    sizes = [len(batch) for batch in read_item_batches(write("ホテル\n" * 2000))]
    assert (max(sizes), sum(sizes)) == (BATCH_ITEMS, 2000)


@pytest.mark.parametrize("rest", ["\n", "\thotel\n"])
def test_a_piped_item_comes_at_once(pipe, rest):
    batches = read_item_batches("-")
    for item in ("ホテル", "カメラ"):
        pipe.write((item + rest).encode())
        assert next(batches) == [item]


def test_plain_input_and_output_import_nothing_heavy(write):
    script = """
import sys
before = set(sys.modules)
from gairai._text.items import read_item_batches
from gairai._text.output import open_table
with open_table(None, "tsv", ["source"]) as table:
    table.write_rows(read_item_batches(sys.argv[1]))
heavy = {"charset_normalizer", "openpyxl", "csv", "gzip", "tempfile", "shutil"}
assert not heavy & (set(sys.modules) - before)
"""
    subprocess.run([sys.executable, "-c", script, write("ホテル\n")], check=True, capture_output=True)

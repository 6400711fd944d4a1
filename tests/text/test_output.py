import bz2
import gzip
import io
import json
import lzma
import sys
from pathlib import Path

import openpyxl
import pytest

from gairai._errors import InputError
from gairai._text.broken import warn_on_stderr
from gairai._text.output import open_table
from gairai._text.tables import read_rows

FORMULAS = ["=1+1", "+a", "-a", "@a", "＝a", "'=a", "''-a", "'tis", "#N/A", "_x0041_", 'a,"b"\nc']


@pytest.fixture
def save(tmp_path):
    def save(format, rows):
        path = tmp_path / f"out.{format}"
        with open_table(path, format, ["a", "b"]) as table:
            table.write_rows(iter(rows))
        return path

    return save


def test_tsv_is_one_unquoted_record_a_line(save):
    path = save("tsv", [['"x\ty\r\nz\u2028', 1 / 3], [None, 12345678]])
    assert path.read_bytes() == b'a\tb\n"x y z \t0.333333\n\t12345678\n'


def test_json_lines_keep_their_types(save):
    lines = save("jsonl", [["ホ\u2028", 1 / 3], [None, float("nan")]]).read_text("utf-8").splitlines()
    assert list(map(json.loads, lines)) == [{"a": "ホ\u2028", "b": 0.333333}, {"a": None, "b": None}]


def test_csv_guards_text_but_not_numbers(save):
    assert save("csv", [["=x", -1.5]]).read_bytes() == "\ufeffa,b\r\n'=x,-1.5\r\n".encode()


def test_csv_quotes_what_a_spreadsheet_might_also_split_at(save):
    lines = save("csv", [["x;y", 1], ["x\ty", 2]]).read_text("utf-8").splitlines()
    assert lines[1:] == ['"x;y","1"', '"x\ty","2"']


def test_a_workbook_holds_no_formula(save):
    sheet = openpyxl.load_workbook(save("xlsx", [[text, 1] for text in FORMULAS])).active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_guarded_text_reads_back_as_written(save, format):
    rows = [[text, "x"] for text in FORMULAS]
    assert [row.cells for row in read_rows(save(format, rows))] == [["a", "b"], *rows]


@pytest.mark.parametrize("format", ["tsv", "csv", "jsonl", "xlsx"])
def test_unwritable_characters_do_not_crash(save, format):
    path = save(format, [["x\udc80", "\0\x1b\uffff"]])
    assert "x\ufffd" in (list(read_rows(path))[-1].cells[0] if format == "xlsx" else path.read_text("utf-8"))


def test_standard_output_is_utf8_and_flushed_whatever_the_locale(monkeypatch):
    raw = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(raw), encoding="ascii"))
    with open_table(None, "csv", ["a"]) as table:
        table.write_rows([["ホテル"]])
        assert raw.getvalue() == "a\r\nホテル\r\n".encode()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("format", ["tsv", "xlsx"])
def test_a_full_disk_gets_one_line(format):
    with pytest.raises(InputError, match="free some space"), open_table(Path("/dev/full"), format, ["a"]):
        pass


@pytest.mark.parametrize(("suffix", "codec"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_a_name_that_promises_compression_gets_it(tmp_path, suffix, codec):
    with open_table(path := tmp_path / f"out.tsv.{suffix}", "tsv", ["a"]) as table:
        table.write_rows([["ホテル"]])
    assert codec.decompress(path.read_bytes()).decode() == "a\nホテル\n"


def test_the_columns_of_a_sheet_fit_their_text(save):
    columns = openpyxl.load_workbook(save("xlsx", [["アスペンホテル", "x" * 500]])).active.column_dimensions
    assert (columns["A"].width, columns["B"].width) == (16, 60)


def test_an_unbuffered_stream_that_takes_a_part_gets_the_rest(monkeypatch):
    class Slow(io.BytesIO):
        def write(self, data):
            return super().write(data[:2])

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw := Slow()))
    with open_table(None, "tsv", ["ホテル"]):
        assert raw.getvalue().decode() == "ホテル\n"


def test_a_warning_never_joins_the_results(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stderr", None)
    warn_on_stderr("doubt")
    assert not capsys.readouterr().out

import gzip
import zipfile

import pytest

from gairai._errors import InputError
from gairai._text import xlsx_input
from gairai._text.options import ReadOptions
from gairai._text.tables import read_rows, read_table


def cells(path, **options):
    return [row.cells for row in read_rows(path, ReadOptions(**options))]


def test_tsv_has_no_quoting_and_keeps_spaces(write):
    path = write('"a\t b, c \n\n\t\n\'=d\te"\n', "rules.tsv")
    assert list(read_rows(path)) == [(1, ['"a', " b, c "]), (4, ["'=d", 'e"'])]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_csv_quotes_as_rfc_4180_does(write, delimiter):
    path = write('a|"b|""c"""\r\n"d\r\ne"|f\r\n|\r\ng|h\r\n'.replace("|", delimiter), "rules.csv")
    assert list(read_rows(path)) == [(1, ["a", f'b{delimiter}"c"']), (2, ["d\ne", "f"]), (5, ["g", "h"])]


def test_semicolons_win_over_decimal_commas(write):
    assert cells(write("a;0,5\nb;1,5\n")) == [["a", "0,5"], ["b", "1,5"]]


def test_the_delimiter_can_be_declared_or_stated(write):
    assert cells(write("sep=|\na|b\n")) == cells(write("a|b\n"), delimiter="|") == [["a", "b"]]
    assert cells(write("a  b\n"), delimiter="space") == [["a", "b"]]
    with pytest.raises(InputError, match="--delimiter"):
        cells(write("a\n"), delimiter="::")


def test_quoted_line_breaks_survive_a_long_file(write):
    assert cells(write('"a\nb\nc",d\n' * 20_000, "rows.csv")) == [["a\nb\nc", "d"]] * 20_000


def test_an_unclosed_quotation_mark_costs_only_its_line(write):
    path = write('a,b\n"c,d\ne,f\n', "rows.csv")
    with pytest.raises(InputError, match="line 2"):
        cells(path)
    table = read_table(path, ReadOptions(), on_broken=lambda line, cause: None)
    assert list(table.rows()) == [(1, ["a", "b"]), (3, ["e", "f"])]


def test_a_workbook_gives_text_with_row_numbers(workbook):
    path = workbook(Empty=[], Rules=[["ア", 2.0, 0.5], [], [None, True]])
    assert list(read_rows(path)) == [(1, ["ア", "2", "0.5"]), (3, ["", "TRUE"])]


def test_a_workbook_can_be_compressed_and_piped(workbook, pipe):
    pipe.write(gzip.compress(workbook(Rules=[["ア"]]).read_bytes()))
    pipe.close()
    assert cells("-") == [["ア"]]


def test_several_sheets_need_a_choice(workbook):
    path = workbook(Notes=[["a"]], Rules=[["b"]])
    for sheet in (None, "Absent"):
        with pytest.raises(InputError, match="--sheet with one of 'Notes', 'Rules'"):
            cells(path, sheet=sheet)
    assert cells(path, sheet="rules") == cells(path, sheet="2") == [["b"]]


def test_a_workbook_saved_as_strict_open_xml_gives_its_rows(workbook, tmp_path):
    usual, strict = workbook(Rules=[["ア", "a", 2]]), tmp_path / "strict.xlsx"
    with zipfile.ZipFile(usual) as members, zipfile.ZipFile(strict, "w") as copies:
        for name in members.namelist():
            text = members.read(name).decode().replace("<workbook ", '<workbook conformance="strict" ')
            for part in "spreadsheetml", "officeDocument", "drawingml":
                text = text.replace(
                    f"schemas.openxmlformats.org/{part}/2006/", f"purl.oclc.org/ooxml/{part}/"
                )
            copies.writestr(name, text)
    assert cells(strict) == [["ア", "a", "2"]]


def test_a_workbook_that_shows_no_value_is_refused(workbook):
    with pytest.raises(InputError, match="no visible sheet holds any values"):
        cells(workbook(Uncalculated=[["=A2"]]))


def test_a_damaged_workbook_is_refused(workbook, write):
    with pytest.raises(InputError, match="damaged workbook"):
        cells(write(workbook(Rules=[["a"]]).read_bytes()[:500]))


@pytest.mark.parametrize("limit", ["XLSX_BYTES", "XLSX_UNPACKED_BYTES"])
def test_an_oversized_workbook_is_refused(workbook, monkeypatch, limit):
    monkeypatch.setattr(xlsx_input, limit, 100)
    with pytest.raises(InputError, match="save the sheet as CSV"):
        cells(workbook(Rules=[["a"]]))


def test_a_quoted_cell_may_follow_a_space(write):
    assert cells(write('a, "b, c"\n', "a.csv")) == [["a", "b, c"]]


def test_a_workbook_that_expands_like_a_bomb_is_refused(workbook):
    path = workbook(pairs=[["a", "b"]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(4_000_000))
    with pytest.raises(InputError, match="expands"):
        cells(path)


def test_escaped_surrogates_in_a_workbook_become_characters(workbook):
    assert cells(workbook(pairs=[["_xD842__xDFB7_", "_xD800_"]])) == [["𠮷", "\ufffd"]]

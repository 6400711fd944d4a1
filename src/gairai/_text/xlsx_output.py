"""Write a table as an xlsx workbook in which text stays text."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BytesIO
from itertools import chain, islice
from typing import BinaryIO
from unicodedata import east_asian_width
from zipfile import ZIP_DEFLATED, ZipFile

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._limits import XLSX_ROWS
from gairai._text.cells import Cell, Rows, legal_in_xml, rounded, spelled
from gairai._text.formulas import guard_formula

with needs_extra("xlsx", "writing a workbook"):
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

# A workbook spells a character as _x000D_, so text of that form has its underscore spelled so.
_START_OF_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_ROWS_MEASURED = 200
_NARROWEST, _WIDEST, _MARGIN = 8, 60, 2


@contextmanager
def open_sheet(stream: BinaryIO, columns: Sequence[str]) -> Iterator[Callable[[Rows], None]]:
    """Yield a function that appends rows. The workbook goes to `stream` if the block succeeds."""
    if stream.isatty():
        raise InputError("a workbook cannot be shown in a terminal; write it to a file")
    sheet = _Sheet(columns)
    try:
        yield sheet.append_rows
    except BaseException:
        with suppress(Exception):
            sheet.saved()  # which is also what makes openpyxl delete its temporary file
        raise
    stream.write(sheet.saved())
    stream.flush()


class _Sheet:
    def __init__(self, columns: Sequence[str]) -> None:
        self._workbook = openpyxl.Workbook(write_only=True)
        self._sheet = self._workbook.create_sheet("gairai")
        self._sheet.freeze_panes = "A2"
        self._columns, self._height = columns, 0

    def append_rows(self, rows: Rows) -> None:
        if not self._height:
            rest = iter(rows)
            first = [self._columns, *islice(rest, _ROWS_MEASURED)]
            self._fit_columns(first)
            rows = chain(first, rest)
        for row in rows:
            self._height += 1
            if self._height > XLSX_ROWS:
                raise InputError(f"a sheet holds at most {XLSX_ROWS:,} rows; write TSV or CSV instead")
            with _spooling():
                self._sheet.append(list(map(self._stored, row)))

    def saved(self) -> bytes:
        self.append_rows([])
        content = BytesIO()
        # Workbook.save leaves its archive open on a failure, and Python then prints a traceback for that.
        with _spooling(), ZipFile(content, "w", ZIP_DEFLATED) as archive:
            ExcelWriter(self._workbook, archive).save()
        return content.getvalue()

    def _fit_columns(self, rows: Rows) -> None:
        """Widths come before the first row in the file, so only the first rows can decide them."""
        for number, cells in enumerate(zip(*rows, strict=False), 1):
            width = min(max(_NARROWEST, *map(_width, cells)) + _MARGIN, _WIDEST)
            self._sheet.column_dimensions[get_column_letter(number)].width = width

    def _stored(self, value: Cell) -> object:
        if not isinstance(value, str):
            return rounded(value)
        cell = WriteOnlyCell(self._sheet, _START_OF_ESCAPE.sub("_x005F_", legal_in_xml(value)))
        cell.data_type = "s"
        if guard_formula(value) != value:
            # Keeps the cell text even after someone edits it.
            cell.quotePrefix = True
        return cell


@contextmanager
def _spooling() -> Iterator[None]:
    """openpyxl keeps the rows in a temporary file. Through lxml, a failure to write it is no OSError."""
    try:
        yield
    except Exception as error:
        if not isinstance(error, OSError) and type(error).__name__ != "SerialisationError":
            raise
        raise InputError(
            f"the workbook's temporary file cannot be written ({error}); free some space, or set TMPDIR"
        ) from error


def _width(cell: Cell) -> int:
    text = cell[:_WIDEST] if isinstance(cell, str) else spelled(cell)
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)

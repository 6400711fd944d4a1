"""Write a table as an xlsx workbook in which text stays text."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import BinaryIO

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._limits import XLSX_ROWS
from gairai._text.cells import Cell, Rows, rounded
from gairai._text.formulas import guard_formula

with needs_extra("xlsx", "writing a workbook"):
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

_ILLEGAL_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A workbook spells a character as _x000D_, so text of that form has its underscore spelled so.
_START_OF_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


@contextmanager
def open_sheet(stream: BinaryIO, columns: Sequence[str]) -> Iterator[Callable[[Rows], None]]:
    """Yield a function that appends rows. The workbook goes to `stream` if the block succeeds."""
    if stream.isatty():
        raise InputError("a workbook cannot be shown in a terminal; write it to a file")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet("gairai")
    sheet.freeze_panes = "A2"
    row_count = 0

    def stored(value: Cell) -> object:
        if not isinstance(value, str):
            return rounded(value)
        cell = WriteOnlyCell(sheet, _START_OF_ESCAPE.sub("_x005F_", _ILLEGAL_IN_XML.sub("\ufffd", value)))
        cell.data_type = "s"
        if guard_formula(value) != value:
            # Keeps the cell text even after someone edits it.
            cell.quotePrefix = True
        return cell

    def append_rows(rows: Rows) -> None:
        nonlocal row_count
        for row in rows:
            row_count += 1
            if row_count > XLSX_ROWS:
                raise InputError(f"a sheet holds at most {XLSX_ROWS:,} rows; write TSV or CSV instead")
            sheet.append(list(map(stored, row)))

    try:
        append_rows([columns])
        yield append_rows
    finally:
        # Saving is also what makes openpyxl delete its temporary file.
        archive = BytesIO()
        workbook.save(archive)
    stream.write(archive.getbuffer())
    stream.flush()

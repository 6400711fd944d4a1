"""Read the rows of one sheet of an xlsx workbook."""

import re
import shutil
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time
from io import BytesIO
from itertools import chain, islice
from typing import Any

from gairai._errors import GairaiError, InputError
from gairai._extras import needs_extra
from gairai._limits import UNPACKED_RATIO, XLSX_BYTES, XLSX_ROWS, XLSX_UNPACKED_BYTES
from gairai._text.cells import well_formed
from gairai._text.rows import Row, RowBatch

with needs_extra("xlsx", "reading a workbook"):
    # openpyxl refuses XML entities only where defusedxml is installed.
    import defusedxml  # noqa: F401
    import openpyxl
    from openpyxl.utils.escape import unescape

_BATCH_ROWS = 512
_USUAL_COLUMNS = 64
# As far as cells go, Strict Open XML differs only in its namespaces. openpyxl finds no sheet under them.
_STRICT = re.compile(rb"""(?<==["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_NAMESPACES_WITHIN = 1 << 20


def workbook_batches(chunks: Iterator[bytes], name: str, sheet: str | None) -> Iterator[RowBatch]:
    """The rows of `sheet`, or of the only visible sheet that has any. A formula gives its saved value."""
    with _parsing(name):
        workbook = openpyxl.load_workbook(_archive(chunks, name), read_only=True, data_only=True)
    with closing(workbook):
        with _parsing(name):
            rows = _named_sheet(workbook, name, sheet) if sheet else _only_sheet(workbook, name)
        while True:
            with _parsing(name):
                batch = list(islice(rows, _BATCH_ROWS))
            if not batch:
                return
            yield RowBatch(batch)


@contextmanager
def _parsing(name: str) -> Iterator[None]:
    """openpyxl warns of features that do not matter here, and fails on bad files with any exception."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (GairaiError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{name}: this is a damaged workbook or another kind of zip file; save it again as .xlsx or CSV"
        ) from error


def _archive(chunks: Iterator[bytes], name: str) -> BytesIO:
    """A zip file is read from its end, so a piped one has to be held whole."""
    too_large = InputError(
        f"{name}: the workbook is over {XLSX_BYTES >> 20} MB, or {XLSX_UNPACKED_BYTES >> 20} MB unpacked; "
        "save the sheet as CSV"
    )
    archive = BytesIO()
    for chunk in chunks:
        archive.write(chunk)
        if archive.tell() > XLSX_BYTES:
            raise too_large
    packed = archive.tell()
    with zipfile.ZipFile(archive) as members:
        unpacked = sum(member.file_size for member in members.infolist())
    if unpacked > XLSX_UNPACKED_BYTES:
        raise too_large
    if unpacked > UNPACKED_RATIO * packed:
        raise InputError(
            f"{name}: expands over {UNPACKED_RATIO} times, unlike a real workbook; save the sheet as CSV"
        )
    return _transitional(archive)


def _transitional(archive: BytesIO) -> BytesIO:
    """The workbook as it is, unless it was saved as Strict Open XML."""
    with zipfile.ZipFile(archive) as members:
        if not any(
            _STRICT.search(members.read(name)) for name in members.namelist() if name.endswith(".rels")
        ):
            return archive
        converted = BytesIO()
        with zipfile.ZipFile(converted, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copies:
            for name in members.namelist():
                with members.open(name) as member, copies.open(name, "w") as copy:
                    copy.write(_STRICT.sub(_TRANSITIONAL, member.read(_NAMESPACES_WITHIN)))
                    shutil.copyfileobj(member, copy)
    return converted


def _named_sheet(workbook: openpyxl.Workbook, name: str, wanted: str) -> Iterator[Row]:
    by_position = {str(position): sheet for position, sheet in enumerate(workbook.worksheets, 1)}
    sheets = by_position | {sheet.title.casefold(): sheet for sheet in workbook.worksheets}
    if wanted.casefold() not in sheets:
        titles = ", ".join(repr(sheet.title) for sheet in workbook.worksheets)
        raise InputError(f"{name}: has no sheet {wanted!r}; pass --sheet with one of {titles}")
    return _rows(sheets[wanted.casefold()])


def _only_sheet(workbook: openpyxl.Workbook, name: str) -> Iterator[Row]:
    filled = {}
    for sheet in workbook.worksheets:
        rows = _rows(sheet)
        if sheet.sheet_state == "visible" and (first := next(rows, None)):
            filled[sheet.title] = chain([first], rows)
    if len(filled) > 1:
        titles = ", ".join(map(repr, filled))
        raise InputError(f"{name}: several sheets hold data; pass --sheet with one of {titles}")
    if not filled:
        raise InputError(f"{name}: no visible sheet holds any values; save it again, or pass --sheet")
    return chain(*filled.values())


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs record a wrong size, and openpyxl would drop whatever lies outside it.
    sheet.reset_dimensions()
    for number, values in enumerate(islice(sheet.iter_rows(values_only=True), XLSX_ROWS), 1):
        # Formatting alone can stretch a row over thousands of columns.
        is_padded = values[_USUAL_COLUMNS:].count(None) == len(values) - _USUAL_COLUMNS
        row = Row(number, list(map(_as_text, values[:_USUAL_COLUMNS] if is_padded else values)))
        if row.filled_cells:
            yield row


def _as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case str():
            return well_formed(unescape(value)) if "_x" in value else value
        case bool():
            return str(value).upper()
        case float() if value.is_integer():
            return str(int(value))
        case datetime() if value.time() == time.min:
            return str(value.date())
    return str(value)

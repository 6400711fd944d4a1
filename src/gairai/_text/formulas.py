"""A spreadsheet's formulas: keep a CSV cell from running as one, and know what a failed one leaves."""

import re
from collections.abc import Iterable

# East Asian editions of Excel accept the full-width signs too.
_FORMULA_STARTS = tuple("=+-@\t\r＝＋－＠")
# Those of Excel, Google Sheets and LibreOffice. CSV has them in the language of the program that saved it.
_ERROR_VALUE = re.compile(
    r"#(?:N/[AD]|NV|GETTING_DATA|[¡¿]?(?:DIV/0|NULL?|NULO|NUM|NOMBRE|ZAHL|REF|RIF|BEZUG|NAME|NOME?|VALUE"
    r"|VALEUR|VALORE?|WERT|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|PYTHON|ERROR|スピル)[!?])|Err:5\d\d"
)


def failed_formula(cells: Iterable[str]) -> str | None:
    """The cause and the remedy, if one of `cells` is an error value."""
    for cell in cells:
        if error := _ERROR_VALUE.fullmatch(cell.strip()):
            return f"a cell holds the spreadsheet error {error[0]}; repair its formula, or type the value"
    return None


def guard_formula(text: str) -> str:
    """Text that already looks guarded gains an apostrophe too, or it would lose its own on reading."""
    return f"'{text}" if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def unguard_formula(text: str) -> str:
    return text.removeprefix("'") if text.lstrip("'").startswith(_FORMULA_STARTS) else text

"""Get text into a spreadsheet as text, and know it again after the spreadsheet has had its way with it."""

import re
import unicodedata
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from gairai._harvest.review.plain import plain
from gairai._text.formulas import guard_formula, unguard_formula
from gairai._text.output import Format

# Starting with a letter keeps an id from being read as a number or a formula.
_ID_PREFIX = "p"
_CHECK_BYTES = 4

_MONTH = (
    "jan(uary|vier)?|feb(ruary)?|févr(ier)?|mar(ch|s)?|apr(il)?|avr(il)?|ma[iy]|jun|juin|july?|juil(let)?"
    "|aug(ust)?|août|sep(t|tember|tembre)?|oct(ober|obre)?|nov(ember|embre)?|dec(ember)?|déc(embre)?"
)
_NUMBER_OR_DATE = re.compile(rf"(?=.*\d)([\d\W年月日]|{_MONTH}|[ap]m?|e)+", re.IGNORECASE)
_TRUTH_OR_FORMULA = re.compile(r"true|false|vrai|faux|wahr|falsch|[=+\-@#].*", re.IGNORECASE)
# A program that splits lines at another separator than ours would start a cell here.
_INNER_FORMULA = re.compile(r'(?<=[,;])(?=["=+\-@＝＋－＠])')


def pair_id(source: str, target: str) -> str:
    """The pair itself, in characters that every program and code page leaves alone."""
    content = b"\xff".join(text.encode(errors="surrogatepass") for text in (source, target))
    return _ID_PREFIX + urlsafe_b64encode(_check(content) + content).decode().rstrip("=")


def pair_of(identifier: str) -> tuple[str, str] | None:
    """None if the id was changed."""
    try:
        data = urlsafe_b64decode(identifier.removeprefix(_ID_PREFIX) + "==")
        check, content = data[:_CHECK_BYTES], data[_CHECK_BYTES:]
        source, target = (part.decode(errors="surrogatepass") for part in content.split(b"\xff"))
    except ValueError:
        return None
    return (source, target) if check == _check(content) else None


def to_cell(text: str, format: Format) -> str:
    """The writers keep a cell from being a formula, but for TSV, which is meant for programs."""
    if format == "xlsx":
        return plain(text)
    text = _INNER_FORMULA.sub(" ", plain(text))
    if format == "csv":
        return text
    # A spreadsheet takes a leading quotation mark for quoting, and runs on into the next rows.
    return f"'{text}" if text.startswith('"') else guard_formula(text)


def from_cell(cell: str) -> str:
    """A spreadsheet quotes cells even between tabs."""
    cell = cell.strip()
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
    return plain(unguard_formula(cell))


def looks_converted(cell: str) -> bool:
    """Whether this may be what a spreadsheet made of typed text: 7, 1-Mar, TRUE, #NAME?."""
    return _is_convertible(cell) and _is_value(cell)


def still_shows(cell: str, text: str) -> bool:
    """Whether a spreadsheet alone could have turned `text` into `cell`."""
    if _is_convertible(text) and _is_value(cell):
        return True
    shown, original = _skeleton(cell), _skeleton(plain(text))
    # A code page has a question mark for each character that it lacks.
    return len(shown) == len(original) and all(a in (b, "?") for a, b in zip(shown, original, strict=True))


def _is_convertible(text: str) -> bool:
    return bool(_NUMBER_OR_DATE.fullmatch(text) or _TRUTH_OR_FORMULA.fullmatch(text))


def _is_value(cell: str) -> bool:
    return cell.isupper() or any(map(str.isdigit, cell))


def _skeleton(text: str) -> str:
    """Without spaces, quotation marks, width and Latin accents, all of which saving may change."""
    letters = re.sub("[\\s'\"‘’“”\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", letters)


def _check(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECK_BYTES)

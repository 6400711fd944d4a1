"""The characters that vendors added to legacy encodings, as the WHATWG Encoding Standard reads them.

Files are full of ①, Ⅲ and 髙, but Python's codecs for EUC-JP and ISO-2022-JP keep to the national standard.
"""

from contextlib import suppress

_CELLS_IN_ROW = 94
# The byte that stands for the first row or cell of JIS X 0208.
_FIRST_BYTES = {"euc_jp": 0xA1, "iso2022_jp_ext": 0x21}
_WINDOWS_FORMS = str.maketrans("〜‖−¢£¬", "～∥－￠￡￢")


def vendor_character(error: UnicodeDecodeError) -> tuple[str, int] | None:
    """The character that a codec has stopped at, and where it ends."""
    code, end = error.object[error.start : error.start + 2], error.start + 2
    with suppress(UnicodeDecodeError):
        if error.encoding == "gb18030" and code[0] == 0x80 and error.reason.startswith("illegal"):
            return "€", error.start + 1
        if error.encoding == "cp950":
            return code.decode("big5hkscs"), end
        if error.encoding in _FIRST_BYTES and len(code) == 2:
            row, cell = (byte - _FIRST_BYTES[error.encoding] for byte in code)
            if 0 <= row < _CELLS_IN_ROW and 0 <= cell < _CELLS_IN_ROW:
                return _shift_jis(row, cell).decode("cp932"), end
    return None


def as_browsers_read(text: str, encoding: str) -> str:
    """Six signs of JIS X 0208 have two code points each. This takes the ones that Shift_JIS gives."""
    return text.translate(_WINDOWS_FORMS) if encoding in _FIRST_BYTES else text


def _shift_jis(row: int, cell: int) -> bytes:
    lead, trail = divmod(row * _CELLS_IN_ROW + cell, 2 * _CELLS_IN_ROW)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])

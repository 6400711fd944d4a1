"""What a user can say about a file when detection is not enough."""

from typing import NamedTuple

JAPANESE_ENCODINGS = ("cp932", "euc_jp")


class ReadOptions(NamedTuple):
    """Each field that is None is detected, and has a command-line flag of the same name."""

    encoding: str | None = None
    delimiter: str | None = None
    """One character, or "tab", "comma", "semicolon" or "space"."""
    columns: tuple[str, ...] | None = None
    """Roles in file order, such as ("target", "source", "count"); "-" skips a column."""
    header: bool | None = None
    sheet: str | None = None
    """A sheet's name, or its position from 1."""
    legacy_encodings: tuple[str, ...] = JAPANESE_ENCODINGS
    """The candidates for a file that is not Unicode. ISO-2022-JP announces itself and needs no entry."""


DETECT = ReadOptions()

"""What a user can say about a file when detection is not enough."""

from collections.abc import Sequence
from typing import NamedTuple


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
    legacy_encodings: tuple[str, ...] = ("cp932", "euc_jp")
    """The candidates for a file that is not Unicode. ISO-2022-JP announces itself and needs no entry."""


DETECT = ReadOptions()


def with_encodings(options: ReadOptions, of_language: Sequence[str]) -> ReadOptions:
    """The options with a language's legacy encodings, unless the user chose others."""
    is_default = options.legacy_encodings == DETECT.legacy_encodings
    return options._replace(legacy_encodings=tuple(of_language)) if is_default and of_language else options


def or_western(options: ReadOptions) -> ReadOptions:
    """For a file that may hold targets alone, and so need not be in an encoding of the source script."""
    return options._replace(legacy_encodings=tuple(dict.fromkeys((*options.legacy_encodings, "cp1252"))))

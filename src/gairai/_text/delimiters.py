"""Decide what separates the cells of a text table."""

import re
from collections.abc import Sequence

from gairai._errors import InputError

_SPELLED_OUT = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}
_MIN_SPACED_LINES = 5
_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"|[-+.,0-9eE]*|NA')


def stated_delimiter(delimiter: str) -> str:
    character = _SPELLED_OUT.get(delimiter.lower(), delimiter)
    if len(character) != 1 or character in '"\r\n':
        raise InputError(f"--delimiter {delimiter!r}: give one character, or tab, comma, semicolon or space")
    return character


def declared_delimiter(first_line: str) -> str | None:
    """The delimiter named by Excel's `sep=;` line."""
    match = re.fullmatch(r'"?sep=([^"])"?[,;\t]*', first_line, re.IGNORECASE)
    return match[1] if match else None


def table_delimiter(lines: Sequence[str], suffix: str) -> str | None:
    """The delimiter of a file that should have columns, judged by its first non-blank lines."""
    if suffix == ".tsv" and any("\t" in line for line in lines):
        return "\t"
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(lines)).split("\n")
    # Commas come last, as they also occur within numbers and names.
    lines_with = {
        "\t": sum("\t" in line for line in (unquoted if suffix == ".csv" else lines)),
        ";": sum(";" in line for line in unquoted),
        ",": sum("," in line for line in unquoted),
    }
    most = max(lines_with.values())
    delimiter = next(mark for mark, count in lines_with.items() if count >= 0.8 * most)
    if most and 2 * lines_with[delimiter] >= len(unquoted):
        return delimiter
    if suffix == ".csv":
        return ";" if lines_with[";"] > max(1, lines_with[","]) else ","
    return "\t" if lines_with["\t"] else None


def is_quoted_throughout(lines: Sequence[str]) -> bool:
    """Whether tab-separated lines were written as R and some spreadsheets do, with all text in quotes."""
    return len(lines) > 1 and all(
        '"' in line and all(map(_QUOTED_CELL.fullmatch, line.split("\t"))) for line in lines
    )


def word_list_delimiter(lines: Sequence[str], suffix: str) -> str | None:
    """Entries may hold commas and spaces, so these separate only where they set off a count."""
    delimiter = table_delimiter(lines, suffix)
    if suffix == ".csv" or delimiter == "\t":
        return delimiter
    if delimiter:
        count = rf'(^|{delimiter})[\s"]*\d[\d.,\s"]*({delimiter}|$)'
        if 2 * sum(bool(re.search(count, line)) for line in lines) >= len(lines):
            return delimiter
    is_spaced = all(re.fullmatch(r" *(\S+ +[\d.]+|\d+ +\S+) *", line) for line in lines[1:])
    return " " if is_spaced and len(lines) >= _MIN_SPACED_LINES else "\t"


def item_list_delimiter(lines: Sequence[str], suffix: str) -> str | None:
    """None for plain text, in which commas, quotation marks and a stray tab are ordinary."""
    if suffix == ".csv":
        return table_delimiter(lines, suffix)
    tabbed = sum("\t" in line.strip() for line in lines)
    return "\t" if suffix == ".tsv" or 2 * tabbed > len(lines) else None

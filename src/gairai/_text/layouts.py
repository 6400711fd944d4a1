"""Work out where a table's data starts and which column holds what."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from gairai._errors import InputError
from gairai._limits import TABLE_COLUMNS
from gairai._text import headers
from gairai._text.broken import BrokenLines, OnBroken
from gairai._text.counts import is_number
from gairai._text.formulas import failed_formula
from gairai._text.headers import COUNT, OTHER, SOURCE, TARGET, TERM, IsSource, rank_of, role_of
from gairai._text.options import ReadOptions
from gairai._text.rows import Row
from gairai._text.tables import SAMPLE_ROWS, Table

_RIVALS_NAMED = 5
_FEWEST_TO_JUDGE = 4
_COMMENT = "the text after the pair is read as a comment; if it is not one, "
_NON_LATIN_LETTER = re.compile(r"[^\W\d_\x00-\u036f\u1e00-\u1eff\u2c60-\u2c7f\ua720-\ua7ffＡ-ｚﬀ-ﬆ]")


def has_non_latin_letter(text: str) -> bool:
    return _NON_LATIN_LETTER.search(text) is not None


class Layout(NamedTuple):
    columns: dict[str, int]
    """Positions from 0, by role."""
    header: Row | None
    width: int | None
    """A row with text beyond this many cells was split wrongly. None if any width will do."""
    is_stated: bool
    """The user or the header gave the order of the columns; it was not inferred from their contents."""
    comments_from: int | None = None
    """In pairs without a header, the first column that may hold a comment, as in OmegaT's glossaries."""

    def is_data(self, row: Row) -> bool:
        """False for a title, the header, and the header again where files were joined."""
        return self.header is None or (row.line > self.header.line and row.cells != self.header.cells)

    def sound_rows(self, rows: Iterable[Row], table: Table, broken: BrokenLines) -> Iterator[Row]:
        """The rows of data, without comments. Those that hold an error value or are too wide are broken."""
        is_pairs = {SOURCE, TARGET} <= self.columns.keys()
        for row in filter(self.is_data, rows):
            if is_pairs and row.cells[0].startswith("#") and len(row.cells) == 1:
                continue
            if fault := failed_formula(map(row.cell, self.columns.values())):
                broken(row.line, fault)
            elif self.width is not None and "".join(row.cells[self.width :]).strip():
                broken(row.line, "it has more cells than the other rows; remove them, or pass --columns")
            elif self.comments_from is not None and "".join(row.cells[self.comments_from :]).strip():
                yield self._uncommented(row, table, broken)
            else:
                yield row

    def _uncommented(self, row: Row, table: Table, broken: BrokenLines) -> Row:
        """Where few rows have a count, its column may hold comments on others."""
        first, *rest = row.cells[self.comments_from :]
        is_count = self.comments_from == self.columns.get(COUNT) and is_number(first)
        if table.delimiter in (",", ";", " ") and (not is_count or "".join(rest).strip()):
            broken.doubt(row.line, f"{_COMMENT}put the whole term in quotation marks, or pass --columns")
        return row if is_count else Row(row.line, row.cells[: self.comments_from])


def find_layout(
    rows: Sequence[Row],
    sides: tuple[str, ...],
    name: str,
    options: ReadOptions,
    broken: BrokenLines,
    is_source: IsSource = has_non_latin_letter,
) -> Layout:
    """Place `sides` (SOURCE, TARGET or both) by a table's first `rows`. A target may come with a COUNT."""
    rows = rows[:SAMPLE_ROWS]
    if wide := next((row for row in rows if len(row.cells) > TABLE_COLUMNS), None):
        raise InputError(
            f"{name}, line {wide.line}: it has over {TABLE_COLUMNS:,} cells; "
            "write one record a line, or pass --delimiter"
        )
    header = _find_header(rows, sides, options.header, broken, is_source)
    if options.columns:
        return Layout(_stated_columns(options.columns, sides), header, None, is_stated=True)
    body = [row for row in rows if header is None or row.line > header.line]
    survey = _Survey(name, header, body, is_source)
    is_stated = all(survey.named(side) for side in sides)
    is_bare_pairs = header is None and len(sides) > 1
    if is_bare_pairs and survey.place_leading_pair() and survey.has_other_targets():
        broken.doubt(body[0].line, f"{_COMMENT}add a header, or pass --columns")
    for side in sides:
        if side not in survey.placed:
            survey.place_side(side)
    if TARGET in sides and not is_stated:
        survey.refuse_numbers_as_target()
    if TARGET in sides:
        survey.place_count(by_contents=not (is_stated and SOURCE in sides))
    if is_bare_pairs:
        return Layout(survey.placed, None, None, is_stated, survey.first_comment_column())
    width = max(len(header.cells) if header else survey.usual_width(), max(survey.placed.values()) + 1)
    return Layout(survey.placed, header, width, is_stated)


def _find_header(
    rows: Sequence[Row], sides: tuple[str, ...], stated: bool | None, on_broken: OnBroken, is_source: IsSource
) -> Row | None:
    """Rows that are passed over on less than firm evidence are reported."""
    if stated is False or not rows:
        return None
    first_wide = headers.first_wide_row(rows)
    header = headers.named_header(rows, is_source)
    if first_wide is None and sides == (SOURCE,):
        header = headers.lone_header(rows, is_source)
    if stated:
        return header or first_wide or rows[0]
    if header:
        doubtful = [row for row in rows if row.line < header.line and len(row.filled_cells) > 1]
    else:
        header = headers.unnamed_header(rows, is_source)
        doubtful = [row for row in rows if header and row.line <= header.line]
    for row in doubtful:
        on_broken(row.line, "it looks like a title or a header; if it is data, pass --no-header")
    return header


def _stated_columns(names: Sequence[str], sides: tuple[str, ...]) -> dict[str, int]:
    flag = f"--columns {','.join(names)}"
    columns: dict[str, int] = {}
    for position, name in enumerate(names):
        if name.strip() in ("-", ""):
            continue
        role = role_of(name)
        if role == TERM and len(sides) == 1:
            role = sides[0]
        if role not in (SOURCE, TARGET, COUNT):
            raise InputError(f"{flag}: {name!r} is not a role; use source, target, count, or - to skip one")
        if columns.setdefault(role, position) != position:
            raise InputError(f"{flag}: names two {role} columns; skip one with -")
    for side in sides:
        if side not in columns:
            raise InputError(f"{flag}: names no {side} column; add {side} in its place")
    return columns


class _Survey:
    """Gives each role a column: by its name if it has one, else by what the column holds."""

    def __init__(self, name: str, header: Row | None, body: Sequence[Row], is_source: IsSource) -> None:
        self.placed: dict[str, int] = {}
        self._name = name
        self._titles = dict(enumerate(header.cells if header else ()))
        self._is_source = is_source
        self._height = len(body)
        self._values: dict[int, list[str]] = {}
        for row in body:
            for column, cell in enumerate(row.cells):
                if cell.strip():
                    self._values.setdefault(column, []).append(cell.strip())

    def named(self, role: str) -> list[int]:
        """The free columns whose header names `role`, best name first."""
        columns = [column for column, title in self._titles.items() if role_of(title) == role]
        free = [column for column in columns if column not in self.placed.values()]
        return sorted(free, key=lambda column: rank_of(self._titles[column]))

    def usual_width(self) -> int:
        return max(filter(self._is_full, self._values), default=0) + 1

    def place_leading_pair(self) -> bool:
        """The first two columns of text are the pair, if both hold terms and their scripts differ."""
        texts = [each for each in self._free() if self._is_full(each) and not self._holds_numbers(each)]
        if len(texts) < 2 or texts[1] != texts[0] + 1:
            return False
        if len(texts) > 2 and not all(map(self._holds_terms, texts[:2])):
            return False
        # A glossary has native terms too, which are in no grammar's script.
        for is_source in self._is_source, has_non_latin_letter:
            sources = [column for column in texts[:2] if self._mostly(is_source, column)]
            if len(sources) == 1:
                self.placed = {SOURCE: sources[0], TARGET: sum(texts[:2]) - sources[0]}
                return True
        return False

    def has_other_targets(self) -> bool:
        return any(
            self._is_full(column)
            and not (self._holds_numbers(column) or self._mostly(has_non_latin_letter, column))
            for column in self._free()
        )

    def first_comment_column(self) -> int:
        counts = self._values.get(self.placed.get(COUNT, -1), [])
        is_counted = 2 * sum(map(is_number, counts)) > self._height
        return max(column for role, column in self.placed.items() if is_counted or role != COUNT) + 1

    def refuse_numbers_as_target(self) -> None:
        first, *rest = self._values.get(self.placed[TARGET]) or [""]
        if rest and all(map(is_number, rest)) and (is_number(first) or role_of(first) in (COUNT, OTHER)):
            raise InputError(
                f"{self._name}: column {self.placed[TARGET] + 1} holds only numbers, and no other could be "
                "the words; add a column of them, or check that it is the right file"
            )

    def place_side(self, side: str) -> None:
        named = self.named(side)
        candidates = named or self._text_columns(side)
        # Beside a source, any other text might be the target, whatever its script.
        if named or SOURCE not in self.placed:
            in_script = [column for column in candidates if self._holds_sources(column) == (side == SOURCE)]
            candidates = in_script or candidates
        is_settled = (
            len(candidates) < 2
            or (side == SOURCE and (named or candidates[0] == 0))
            or self._titles.get(candidates[0], "").strip().casefold() == side
        )
        if not is_settled:
            raise self._ambiguity(side, candidates)
        if not candidates and self._titles and self._height:
            raise InputError(f"{self._name}: has no {side} column; name one in the header, or pass --columns")
        self.placed[side] = candidates[0] if candidates else self._first_free()

    def place_count(self, *, by_contents: bool) -> None:
        if named := self.named(COUNT):
            self.placed[COUNT] = named[0]
        elif by_contents:
            numeric = [
                column for column in self._free() if self._holds_numbers(column) and not self._is_id(column)
            ]
            numeric = list(filter(self._is_full, numeric)) or numeric
            if len(numeric) > 1:
                raise self._ambiguity(COUNT, numeric)
            if numeric:
                self.placed[COUNT] = numeric[0]
            elif not self._titles:
                # Counts are optional, so the first may come after the sample.
                column = max(self.usual_width(), max(self.placed.values()) + 1)
                if column not in self._values or len(self.placed) == 1:
                    self.placed[COUNT] = column

    def _first_free(self) -> int:
        return next(column for column in count() if column not in self.placed.values())

    def _free(self) -> list[int]:
        taken = {*self.placed.values(), *self.named(OTHER), *self.named(COUNT)}
        return sorted(self._values.keys() - taken)

    def _text_columns(self, side: str) -> list[int]:
        columns = [column for column in self._free() if not self._holds_numbers(column)]
        columns = [column for column in columns if self._is_full(column)] or columns
        if side == SOURCE:
            untitled = sorted(set(columns).difference(self.named(TARGET)))
            columns = list(filter(self._holds_sources, columns)) or untitled
        return sorted(set(columns).intersection(self.named(TERM))) or columns

    def _is_full(self, column: int) -> bool:
        return 2 * len(self._values[column]) > self._height

    def _holds_sources(self, column: int) -> bool:
        return self._mostly(self._is_source, column)

    def _holds_terms(self, column: int) -> bool:
        """Unlike identifiers, and unlike labels such as a part of speech, which repeat."""
        values = self._values[column]
        are_labels = len(values) >= _FEWEST_TO_JUDGE and 2 * len(set(values)) <= len(values)
        return not are_labels and not self._mostly(lambda text: any(map(str.isdigit, text)), column)

    def _mostly(self, holds: IsSource, column: int) -> bool:
        values = self._values.get(column, [])
        return 2 * sum(map(holds, values)) > len(values)

    def _holds_numbers(self, column: int) -> bool:
        return 2 * sum(map(is_number, self._values[column])) >= len(self._values[column])

    def _is_id(self, column: int) -> bool:
        """Rising whole numbers ahead of the text number the rows."""
        values = self._values[column]
        if column > min(self.placed.values()) or not all(value.isdecimal() for value in values):
            return False
        return len(values) > 1 and all(low < high for low, high in pairwise(map(float, values)))

    def _ambiguity(self, role: str, rivals: Sequence[int]) -> InputError:
        roles = {column: role for role, column in self.placed.items()} | {rivals[0]: role}
        shown = sorted(rivals)[:_RIVALS_NAMED]
        example = ",".join(roles.get(column, "-") for column in range(max(*roles, *shown) + 1))
        positions = " or ".join(str(column + 1) for column in shown)
        return InputError(
            f"{self._name}: column {positions} could be the {role}; "
            f"add a header, or give each column's role as in --columns={example}"
        )

"""How tables write characters: code points, ranges, named classes and contexts."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from gairai._errors import GrammarError
from gairai._grammar.table import Place, Record, read_table
from gairai._limits import RANGE_CHARACTERS

Classes = Mapping[str, frozenset[str]]

BOUNDARY = " "
"""In a context, this matches a space and either end of the text."""

_CODE_POINT = r"U\+[0-9A-Fa-f]{4,6}"
_CODE_POINTS = re.compile(rf"{_CODE_POINT}(?: +{_CODE_POINT})*")
_CODE_POINT_RANGE = re.compile(rf"({_CODE_POINT})\.\.({_CODE_POINT})")
_RANGE = re.compile(rf"({_CODE_POINT}|.)\.\.({_CODE_POINT}|.)")
_CLASS = re.compile(r"\{([^{}]+)\}")
_SLOT = re.compile(rf"(\{{[^{{}}]+\}}|{_CODE_POINT}|[^ ])(\*?)")
_SURROGATES = range(0xD800, 0xE000)


@dataclass(frozen=True)
class Slot:
    """A position in a context: one of `characters`, or any number of them if `repeats`."""

    characters: frozenset[str]
    repeats: bool = False


Context = tuple[Slot, ...]


def parse_text(record: Record, column: str) -> str:
    """A cell as it stands, unless all of it is code points such as `U+200B`."""
    cell = record[column]
    if not cell and record.cells.get(column):
        raise GrammarError(
            f"{record.place}: {column!r} holds only a space; write U+0020 for a space, or empty the cell"
        )
    if _CODE_POINTS.fullmatch(cell):
        return "".join(_character(token, record.place) for token in cell.split())
    return cell


def parse_sources(record: Record) -> list[str]:
    """The strings that a row rewrites: one, or each character of a range such as `U+FE00..U+FE0F`."""
    if ends := _CODE_POINT_RANGE.fullmatch(record["from"]):
        return _between(ends[1], ends[2], record.place)
    if source := parse_text(record, "from"):
        return [source]
    raise GrammarError(
        f"{record.place}: 'from' is empty; to insert something, add it to the 'to' of a neighbour"
    )


def parse_targets(record: Record, count: int) -> list[str]:
    """What a row's `count` sources become: one string for all, or the characters of a range in turn."""
    ends = _CODE_POINT_RANGE.fullmatch(record["to"])
    if not ends or not _CODE_POINT_RANGE.fullmatch(record["from"]):
        return [parse_text(record, "to")] * count
    targets = _between(ends[1], ends[2], record.place)
    if len(targets) != count:
        raise GrammarError(
            f"{record.place}: 'from' has {count} characters and 'to' has {len(targets)}; make them equal"
        )
    return targets


def parse_members(cell: str, classes: Classes, place: Place | str) -> frozenset[str]:
    """A set of characters, written as characters, code points, ranges and classes between spaces."""
    if "\0" in cell:  # its label would be epsilon
        raise GrammarError(f"{place}: it holds a NUL character; remove it")
    members: set[str] = set()
    for token in filter(None, cell.split(" ")):
        if ends := _RANGE.fullmatch(token):
            members.update(_between(ends[1], ends[2], place))
        elif name := _CLASS.fullmatch(token):
            members.update(_named(name[1], classes, place))
        else:
            members.update(_character(token, place) if re.fullmatch(_CODE_POINT, token) else token)
    return frozenset(members)


def parse_context(record: Record, column: str, classes: Classes) -> Context:
    """A context such as `# {consonant}* a`, in reading order."""
    slots = []
    for token, star in _SLOT.findall(record[column]):
        if token in ("{", "}", "*"):
            raise GrammarError(
                f"{record.place}: stray {token} in the {column} context; write a class as {{name}}, "
                f"a repeat as {{name}}*, and the character itself as {code_point(token)}"
            )
        characters = frozenset(BOUNDARY) if token == "#" else parse_members(token, classes, record.place)
        slots.append(Slot(characters, repeats=bool(star)))
    return tuple(slots)


def read_classes(paths: Iterable[Path]) -> Classes:
    """The named classes of the tables at `paths`. Rows with the same name add up."""
    classes: dict[str, frozenset[str]] = {}
    for path in paths:
        for record in read_table(path, ("class", "members")):
            name = record["class"].strip("{}")
            members = parse_members(record["members"], classes, record.place)
            if not re.fullmatch(r"[\w-]+", name) or not members:
                raise GrammarError(f"{record.place}: give the class a one-word name and at least one member")
            classes[name] = classes.get(name, frozenset()) | members
    return classes


def is_code_point(number: int) -> bool:
    return 0 <= number <= sys.maxunicode and number not in _SURROGATES


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def legible(character: str) -> str:
    """The character, or its code point if it would not show by itself."""
    return code_point(character) if unicodedata.category(character)[0] in "CMZ" else character


def quoted(text: str) -> str:
    """`text` in quotation marks, with what would not show spelled out."""
    shown = (part if part == BOUNDARY or legible(part) == part else f"<{legible(part)}>" for part in text)
    return f'"{"".join(shown)}"'


def _character(token: str, place: Place | str) -> str:
    if len(token) == 1:
        return token
    number = int(token[2:], 16)
    if not number or not is_code_point(number):
        raise GrammarError(f"{place}: {token} is not a character; check its digits")
    return chr(number)


def _between(first: str, last: str, place: Place | str) -> list[str]:
    low, high = ord(_character(first, place)), ord(_character(last, place))
    if low > high:
        raise GrammarError(f"{place}: the range {first}..{last} runs backwards; write {last}..{first}")
    if high - low >= RANGE_CHARACTERS:
        raise GrammarError(
            f"{place}: the range {first}..{last} has over {RANGE_CHARACTERS:,} characters; "
            "list those of the script, since a stage passes all others"
        )
    return [chr(number) for number in range(low, high + 1) if number not in _SURROGATES]


def _named(name: str, classes: Classes, place: Place | str) -> frozenset[str]:
    if name not in classes:
        known = f", or use one of {', '.join(classes)}" if classes else ""
        raise GrammarError(f"{place}: no class is named {name!r}; define it in the table of classes{known}")
    return classes[name]

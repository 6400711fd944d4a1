"""The two kinds of rule: rewrites, which make up a stage, and edits, which training starts from."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from gairai._errors import GrammarError
from gairai._grammar.notation import (
    BOUNDARY,
    Classes,
    Context,
    parse_context,
    parse_sources,
    parse_targets,
    parse_text,
)
from gairai._grammar.table import NOWHERE, Place, Record, read_table
from gairai._limits import EDIT_CHARACTERS, REWRITE_CHARACTERS

DEFAULT_EDIT_COST = 1.0

EditContext = tuple[frozenset[str], ...]
"""One set of characters for each position, in reading order. A space stands for the word boundary."""


class Status(StrEnum):
    """What training may do with an edit rule. A later member overrules an earlier one."""

    ORDINARY = "ordinary"
    PINNED = "pinned"
    FORBIDDEN = "forbidden"


@dataclass(frozen=True)
class EditRule:
    """A romanized chunk may be spelled `target`, at `cost` nats, between `left` and `right`."""

    source: str
    target: str
    cost: float
    status: Status = Status.ORDINARY
    left: EditContext = ()
    right: EditContext = ()
    place: Place = field(default=NOWHERE, compare=False, repr=False)

    def fits(self, word: str, start: int) -> bool:
        """Whether the source and both contexts match the romanized `word` at index `start`."""
        if not word.startswith(self.source, start):
            return False
        before, after = BOUNDARY + word[:start], word[start + len(self.source) :] + BOUNDARY
        return _opens(before[::-1], self.left[::-1]) and _opens(after, self.right)


@dataclass(frozen=True)
class RewriteRule:
    """`source` becomes `target`, at `cost` nats, between `left` and `right`."""

    source: str
    target: str
    cost: float = 0.0
    left: Context = ()
    right: Context = ()
    place: Place = field(default=NOWHERE, compare=False, repr=False)


def read_rewrites(path: Path, classes: Classes) -> Iterator[RewriteRule]:
    for record in read_table(path, ("from", "to"), ("cost", "left", "right")):
        cost = record.cost(default=0.0)
        left, right = parse_context(record, "left", classes), parse_context(record, "right", classes)
        sources = parse_sources(record)
        targets = parse_targets(record, len(sources))
        if max(map(len, (*sources, *targets, left, right))) > REWRITE_CHARACTERS:
            raise GrammarError(
                f"{record.place}: a side or a context has over {REWRITE_CHARACTERS} characters; shorten it"
            )
        for source, target in zip(sources, targets, strict=True):
            yield RewriteRule(source, target, cost, left, right, record.place)


def read_capitals(path: Path) -> dict[str, str]:
    """The small letter of each capital."""
    smalls: dict[str, str] = {}
    for record in read_table(path, ("from", "to")):
        capitals = parse_sources(record)
        for capital, small in zip(capitals, parse_targets(record, len(capitals)), strict=True):
            if len(capital) != 1 or len(small) != 1 or smalls.setdefault(capital, small) != small:
                raise GrammarError(
                    f"{record.place}: give a capital its one small letter; write a range as U+0410..U+042F"
                )
    return smalls


def read_edits(path: Path, classes: Classes) -> Iterator[EditRule]:
    """The rows of a table of edits. The columns that describe a learned rule are allowed and ignored."""
    optional = ("cost", "status", "left", "right", "probability", "count", "examples")
    for record in read_table(path, ("from", "to"), optional):
        source, target = _chunks(record)
        left, right = _edit_context(record, "left", classes), _edit_context(record, "right", classes)
        cost = record.cost(DEFAULT_EDIT_COST)
        yield EditRule(source, target, cost, _status(record), left, right, record.place)


def merge_edits(rules: Iterable[EditRule]) -> tuple[EditRule, ...]:
    """One rule for each source, target and context: that of the strongest status, and then the last."""
    strength = list(Status).index
    merged: dict[tuple[str, str, EditContext, EditContext], EditRule] = {}
    for rule in rules:
        key = rule.source, rule.target, rule.left, rule.right
        if strength(rule.status) >= strength(merged.get(key, rule).status):
            merged[key] = rule
    return tuple(merged.values())


def _opens(text: str, context: EditContext) -> bool:
    return len(text) >= len(context) and all(map(frozenset.__contains__, context, text))


def _chunks(record: Record) -> tuple[str, str]:
    # Targets are modelled in composed form, so an é that was stored as two characters would never fire.
    source, target = parse_text(record, "from"), unicodedata.normalize("NFC", parse_text(record, "to"))
    if not source:
        raise GrammarError(f"{record.place}: 'from' is empty; join the letters to a neighbour, as in to → te")
    for chunk in source, target:
        if BOUNDARY in chunk:
            raise GrammarError(
                f"{record.place}: {chunk!r} holds a space, but an edit stays within a word; "
                "separate cells with tabs, and write a word boundary as # in a context"
            )
        if len(chunk) > EDIT_CHARACTERS:
            raise GrammarError(
                f"{record.place}: {chunk!r} has over {EDIT_CHARACTERS} characters; "
                "split the rule, or move a part into a context"
            )
    if target != target.lower():
        raise GrammarError(f"{record.place}: targets are in lower case; write {target.lower()!r}")
    return source, target


def _status(record: Record) -> Status:
    try:
        status = Status(record["status"].lower() or Status.ORDINARY)
    except ValueError:
        raise GrammarError(
            f"{record.place}: unknown status {record['status']!r}; write pinned, forbidden or nothing"
        ) from None
    if status is Status.PINNED and not record["cost"]:
        raise GrammarError(f"{record.place}: a pinned rule keeps its cost; give it one, such as 0.5")
    return status


def _edit_context(record: Record, column: str, classes: Classes) -> EditContext:
    slots = parse_context(record, column, classes)
    if any(slot.repeats for slot in slots):
        raise GrammarError(
            f"{record.place}: an edit's context cannot repeat with *; write a row for each length"
        )
    return tuple(slot.characters for slot in slots)

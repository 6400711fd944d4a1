"""Find what is probably a mistake in a grammar, though it compiles."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import pynini

from gairai._grammar.algebra import any_character, delete, image, is_empty, literal, output_alphabet, star
from gairai._grammar.apply import cheapest
from gairai._grammar.manifest import MANIFEST
from gairai._grammar.notation import BOUNDARY, quoted
from gairai._grammar.rewrite import firing_rules
from gairai._grammar.rules import EditRule, RewriteRule, Status, read_edits
from gairai._grammar.stages import BuiltGrammar, BuiltStage, BuiltStep
from gairai._grammar.steps import CodeStep, CompiledStep, TableStep

_CHARACTERS_SHOWN = 12


@dataclass(frozen=True)
class Finding:
    """A warning. `kind` is duplicate, shadowed, unreachable or uncovered."""

    place: str
    kind: str
    advice: str

    def __str__(self) -> str:
        return f"{self.place}: {self.kind}: {self.advice}"


def find_mistakes(built: BuiltGrammar) -> list[Finding]:
    """The warnings for a grammar, at most one for each row of a table."""
    manifest = str(built.grammar.folder / MANIFEST)
    romanized = image(star(any_character(built.romanize.alphabet)), built.romanize.fst)
    by_row: dict[str, Finding] = {}
    for finding in *chain.from_iterable(map(_in_stage, built.stages)), *_in_edits(built, romanized):
        by_row.setdefault(finding.place, finding)
    gaps = [gap for stage in built.stages for gap in _refused_text(stage)]
    gaps += _uncovered_characters(built, output_alphabet(romanized))
    return [*by_row.values(), *(Finding(manifest, "uncovered", gap) for gap in gaps)]


def _in_stage(stage: BuiltStage) -> Iterator[Finding]:
    inputs = star(any_character(stage.alphabet))
    for built in stage.steps:
        if isinstance(built.step, TableStep):
            yield from _duplicates(built.step.rules)
            yield from _idle_rewrites(built.step.rules, built, inputs)
        inputs = image(inputs, built.fst)


def _duplicates(rules: Iterable[RewriteRule | EditRule]) -> Iterator[Finding]:
    firsts: dict[object, RewriteRule | EditRule] = {}
    for rule in rules:
        status = rule.status if isinstance(rule, EditRule) else None
        first = firsts.setdefault((rule.source, rule.target, rule.left, rule.right, status), rule)
        if first is not rule:
            yield _about(rule, "duplicate", f"repeats line {first.place.line}; delete one of them")


def _idle_rewrites(rules: Sequence[RewriteRule], built: BuiltStep, inputs: pynini.Fst) -> Iterator[Finding]:
    firing = firing_rules(rules, built.alphabet, inputs)
    # A row with a range has done its job if any character of the range fires.
    useful_rows = {rule.place for rule in rules if rule in firing}
    idle = [rule for rule in rules if rule.place not in useful_rows]
    for rule in idle:
        if not firing_rules([rule], built.alphabet, inputs):
            yield _about(rule, "unreachable", "matches no text that reaches this table; correct or delete it")
            continue
        rivals = [other for other in rules[: rules.index(rule)] if other.source == rule.source]
        if rivals and not firing_rules([*rivals, rule], built.alphabet, inputs) & {rule}:
            yield _about(rule, "shadowed", f"never applies; move it above line {rivals[0].place.line}")
        else:
            yield _about(rule, "shadowed", "always loses to a longer rule; move it to an earlier table")


def _in_edits(built: BuiltGrammar, romanized: pynini.Fst) -> Iterator[Finding]:
    symbols = output_alphabet(romanized) | {BOUNDARY}
    text = star(any_character(symbols))
    factors = image(literal(BOUNDARY) + romanized + literal(BOUNDARY), delete(text) + text + delete(text))
    for path in built.grammar.edit_tables:
        rules = list(read_edits(path, built.grammar.classes))
        yield from _duplicates(rules)
        bans = {(rule.source, rule.target): rule for rule in rules if _bans_everywhere(rule)}
        for rule in rules:
            ban = bans.get((rule.source, rule.target))
            if ban and rule.status is not Status.FORBIDDEN:
                yield _about(rule, "shadowed", f"is forbidden by line {ban.place.line}; delete one of them")
            pattern = sum(map(any_character, [*rule.left, *rule.source, *rule.right]), literal(""))
            if is_empty(pattern @ factors):
                yield _about(rule, "unreachable", "matches nothing that Romanize writes; see grammar apply")


def _bans_everywhere(rule: EditRule) -> bool:
    return rule.status is Status.FORBIDDEN and not rule.left and not rule.right


def _refused_text(stage: BuiltStage) -> Iterator[str]:
    """Tables copy what they do not match, so only code or a compiled FST can refuse a string."""
    if any(isinstance(built.step, CodeStep | CompiledStep) for built in stage.steps):
        accepted = image(star(any_character(output_alphabet(stage.fst))), pynini.invert(stage.fst))
        for refused in cheapest(star(any_character(stage.alphabet)) - accepted, 1):
            yield f"{stage.name} has no output for {quoted(refused.text)}; have each step accept any text"


def _uncovered_characters(built: BuiltGrammar, written: frozenset[str]) -> Iterator[str]:
    spelled = {
        rule.source
        for rule in built.grammar.edits
        if rule.status is not Status.FORBIDDEN and not rule.left and not rule.right
    }
    unspelled = written - spelled - {BOUNDARY}
    tables = [each.step for each in built.romanize.steps if isinstance(each.step, TableStep)]
    intended = {character for table in tables for rule in table.rules for character in rule.target}
    untouched = {character for character in unspelled - intended if not character.isascii()}
    if untouched:
        yield f"no Romanize rule covers {_some(untouched)}; add a row for each"
    if unspelled - untouched:
        yield f"no edit rule covers {_some(unspelled - untouched)} alone; add a row for each"


def _some(characters: Iterable[str]) -> str:
    ordered = sorted(characters)
    more = len(ordered) - _CHARACTERS_SHOWN
    return " ".join(map(quoted, ordered[:_CHARACTERS_SHOWN])) + (f" and {more} more" if more > 0 else "")


def _about(rule: RewriteRule | EditRule, kind: str, advice: str) -> Finding:
    return Finding(str(rule.place), kind, f"{quoted(rule.source)} → {quoted(rule.target)} {advice}")

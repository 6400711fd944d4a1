"""Compile a table of rewrite rules into one left-to-right pass.

At each position the longest source that fits wins, and among equal sources the first context that fits.
Rules with the same source and context are alternatives. A character that no rule fits is copied. Contexts
look at the input of the pass.

The construction brackets the input, after Kaplan and Kay (1994), "Regular models of phonological rule
systems": cut it in every way into pieces, mark each piece with the tier of rules that will rewrite it, keep
the one marking in which every piece has the best tier that fits, and rewrite the pieces.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import pynini

from gairai._grammar.algebra import any_character, any_label, compact, delete, insert, literal, mapping, star
from gairai._grammar.notation import BOUNDARY, Context
from gairai._grammar.rules import RewriteRule

# The working labels lie beyond Unicode, so that no character is reserved.
_EDGE = sys.maxunicode + 1
_FIRST_MARK = _EDGE + 1


@dataclass(frozen=True)
class _Tier:
    """Rules that share their contexts and never compete with each other for a position."""

    left: Context
    right: Context
    rules: list[RewriteRule]


def compile_rewrites(rules: Iterable[RewriteRule], alphabet: frozenset[str]) -> pynini.Fst:
    """The pass over strings of `alphabet`. It accepts every such string."""
    copies = _Tier((), (), [RewriteRule(character, character) for character in sorted(alphabet)])
    tiers = [*_tiers(rule for rule in rules if alphabet.issuperset(rule.source)), copies]
    marks = range(_FIRST_MARK, _FIRST_MARK + len(tiers))
    edge, symbol = any_label([_EDGE]), any_character(alphabet) | any_label([_EDGE])
    anything = star(symbol | any_label(marks))
    scatter_marks = pynini.closure(symbol | insert(any_label(marks))).optimize()

    def ignoring_marks(language: pynini.Fst) -> pynini.Fst:
        return (language @ scatter_marks).project("output").optimize()

    changes = [_changes(tier.rules) for tier in tiers]
    sources = [pynini.arcmap(change, map_type="rmweight").project("input").optimize() for change in changes]
    pieces = [any_label([mark]) + source for mark, source in zip(marks, sources, strict=True)]
    marked = (edge + star(pynini.union(*pieces)) + edge).optimize()
    for index, tier in enumerate(tiers[:-1]):
        own, worse = any_label([marks[index]]), any_label(marks[index + 1 :])
        before = ignoring_marks(star(symbol) + _pattern(tier.left))
        after = ignoring_marks(sources[index] + _pattern(tier.right) + star(symbol))
        for mistake in (
            (anything - before) + own + anything,
            anything + own + (anything - after),
            before + worse + after,
        ):
            marked = (marked - mistake.optimize()).optimize()

    rewrites = [any_label([mark]) + change for mark, change in zip(marks, changes, strict=True)]
    rewritten = marked @ (edge + pynini.closure(pynini.union(*rewrites)) + edge)
    erased = [(label, 0) for label in (_EDGE, *marks)]
    return rewritten.relabel_pairs(erased, erased)


def _tiers(rules: Iterable[RewriteRule]) -> list[_Tier]:
    """The rules grouped, best first: by the length of the source, then by the rank of its context."""
    ranks: defaultdict[str, dict[tuple[Context, Context], int]] = defaultdict(dict)
    tiers: dict[tuple[int, int, Context, Context], _Tier] = {}
    for rule in rules:
        seen = ranks[rule.source]
        rank = seen.setdefault((rule.left, rule.right), len(seen))
        key = -len(rule.source), rank, rule.left, rule.right
        tiers.setdefault(key, _Tier(rule.left, rule.right, [])).rules.append(rule)
    return [tiers[key] for key in sorted(tiers, key=lambda key: key[:2])]


def _changes(rules: Iterable[RewriteRule]) -> pynini.Fst:
    """The union of the rules, each paying and writing on its first character.

    No state then has to remember that character, so that rules with the same tail share their states.
    """
    heads: defaultdict[tuple[float, str], list[tuple[str, str]]] = defaultdict(list)
    for rule in rules:
        heads[rule.cost, rule.source[1:]].append((rule.source[0], rule.target))
    groups = (
        pynini.accep("", weight=cost) + compact(mapping(pairs)) + delete(literal(tail))
        for (cost, tail), pairs in heads.items()
    )
    return compact(pynini.union(*groups).rmepsilon())


def _pattern(context: Context) -> pynini.Fst:
    pattern = literal("")
    for slot in context:
        edge = [_EDGE] if BOUNDARY in slot.characters else []
        one = any_label([*map(ord, slot.characters), *edge])
        pattern += star(one) if slot.repeats else one
    return pattern

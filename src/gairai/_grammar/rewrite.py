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
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pynini

from gairai._grammar.algebra import (
    any_character,
    any_label,
    compact,
    delete,
    image,
    input_labels,
    insert,
    literal,
    mapping,
    star,
)
from gairai._grammar.notation import BOUNDARY, Context
from gairai._grammar.rules import RewriteRule

# The working labels lie beyond Unicode, so that no character is reserved.
_EDGE = sys.maxunicode + 1
_FIRST_MARK = _EDGE + 1


@dataclass(frozen=True)
class _Tier:
    """Rules that share their contexts and never compete with each other for a position."""

    mark: int
    left: Context
    right: Context
    rules: list[RewriteRule]


def compile_rewrites(rules: Iterable[RewriteRule], alphabet: frozenset[str]) -> pynini.Fst:
    """The pass over strings of `alphabet`. It accepts every such string."""
    tiers = _tiers(rules, alphabet)
    pieces = pynini.union(*(any_label([tier.mark]) + _changes(tier.rules) for tier in tiers))
    edge = any_label([_EDGE])
    rewritten = _marked_strings(tiers, alphabet) @ (edge + pieces.closure() + edge)
    erased = [(label, 0) for label in _working_labels(tiers)]
    return rewritten.relabel_pairs(erased, erased)


def firing_rules(
    rules: Iterable[RewriteRule], alphabet: frozenset[str], inputs: pynini.Fst
) -> set[RewriteRule]:
    """The rules that the pass applies to at least one string of the acceptor `inputs`."""
    tiers = _tiers(rules, alphabet)
    working, character = any_label(_working_labels(tiers)), any_character(alphabet)
    marked = _marked_strings(tiers, alphabet) @ _ignoring(working, inputs)
    rest = delete(star(character | working))
    firing: set[RewriteRule] = set()
    for tier in tiers[:-1]:
        piece = rest + delete(any_label([tier.mark])) + star(character) + delete(working) + rest
        sources = set(image(marked, piece).paths("utf8", "utf8").ostrings())
        firing.update(rule for rule in tier.rules if rule.source in sources)
    return firing


def _marked_strings(tiers: list[_Tier], alphabet: frozenset[str]) -> pynini.Fst:
    """Every string of `alphabet` between two edges, with its one right marking."""
    # The constraints are built over one character of each kind, so that their cost is not the alphabet's.
    stand_in = _stand_ins(tiers, alphabet)
    marks, edge = [tier.mark for tier in tiers], any_label([_EDGE])
    symbol, mark = any_character(set(stand_in.values())) | edge, any_label(marks)
    anything = star(symbol | mark)

    def sources(tier: _Tier) -> pynini.Fst:
        distinct = {"".join(map(stand_in.__getitem__, rule.source)) for rule in tier.rules}
        return pynini.union(*map(literal, sorted(distinct))).optimize()

    marked = edge + star(pynini.union(*(any_label([tier.mark]) + sources(tier) for tier in tiers))) + edge
    for index, tier in enumerate(tiers[:-1]):
        own, worse = any_label([tier.mark]), any_label(marks[index + 1 :])
        before = _ignoring(mark, star(symbol) + _pattern(tier.left, stand_in))
        after = _ignoring(mark, sources(tier) + _pattern(tier.right, stand_in) + star(symbol))
        for mistake in (
            (anything - before) + own + anything,
            anything + own + (anything - after),
            before + worse + after,
        ):
            marked = (marked - mistake.optimize()).optimize()

    expansion = mapping((kind, character) for character, kind in stand_in.items()) | mark | edge
    return (marked.optimize() @ compact(expansion.rmepsilon()).closure()).project("output").rmepsilon()


def _stand_ins(tiers: list[_Tier], alphabet: frozenset[str]) -> dict[str, str]:
    """For each character, the first one that the rules cannot tell from it when they match."""
    distinctions = {slot.characters for tier in tiers for slot in tier.left + tier.right}
    for tier in tiers:
        sources = frozenset(rule.source for rule in tier.rules)
        distinctions.add(sources)
        distinctions.update(frozenset(part) for source in sources if len(source) > 1 for part in source)
    firsts: dict[tuple[bool, ...], str] = {}
    return {
        character: firsts.setdefault(tuple(character in members for members in distinctions), character)
        for character in sorted(alphabet)
    }


def _ignoring(extra: pynini.Fst, language: pynini.Fst) -> pynini.Fst:
    """The strings of `language`, with labels of `extra` scattered through them."""
    return image(language, pynini.closure(any_label(input_labels(language)) | insert(extra)))


def _working_labels(tiers: list[_Tier]) -> list[int]:
    return [_EDGE, *(tier.mark for tier in tiers)]


def _tiers(rules: Iterable[RewriteRule], alphabet: frozenset[str]) -> list[_Tier]:
    """The rules grouped, best first: by length of source, then by rank of context. The last tier copies."""
    ranks: defaultdict[str, dict[tuple[Context, Context], int]] = defaultdict(dict)
    groups: defaultdict[tuple[int, int, Context, Context], list[RewriteRule]] = defaultdict(list)
    for rule in rules:
        if alphabet.issuperset(rule.source):
            seen = ranks[rule.source]
            rank = seen.setdefault((rule.left, rule.right), len(seen))
            groups[-len(rule.source), rank, rule.left, rule.right].append(rule)
    ordered = [groups[key] for key in sorted(groups, key=lambda key: key[:2])]
    copies = [RewriteRule(character, character) for character in sorted(alphabet)]
    return [
        _Tier(mark, group[0].left, group[0].right, group)
        for mark, group in enumerate([*ordered, copies], _FIRST_MARK)
    ]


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


def _pattern(context: Context, stand_in: Mapping[str, str]) -> pynini.Fst:
    pattern = literal("")
    for slot in context:
        edge = [_EDGE] if BOUNDARY in slot.characters else []
        one = any_label({*(ord(stand_in[member]) for member in slot.characters & stand_in.keys()), *edge})
        pattern += star(one) if slot.repeats else one
    return pattern

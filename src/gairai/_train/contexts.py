"""Confine rules to their contexts, by intersecting Edits with an acceptor of the allowed rule sequences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import pynini

from gairai._grammar.algebra import any_character, any_label, compact, delete, literal, star
from gairai._grammar.notation import BOUNDARY
from gairai._grammar.rules import EditContext, EditRule
from gairai._model.acceptors import fst_file

_MARK = "\x01"  # stands before the source of the rule under test

Use = tuple[int, int]  # a label, and how far into its source the author's rule starts


class RuleFilter:
    """Collects constraints on rules, of which label i reads `sources[i - 1]`."""

    def __init__(self, sources: Sequence[str]) -> None:
        self._sources = sources
        self._required: defaultdict[EditRule, list[Use]] = defaultdict(list)
        self._forbidden: defaultdict[EditRule, list[Use]] = defaultdict(list)

    def require(self, label: int, rule: EditRule) -> None:
        """Bar `label` wherever `rule` does not fit."""
        if rule.left or rule.right:
            self._required[rule].append((label, 0))

    def forbid(self, label: int, rule: EditRule, offset: int = 0) -> None:
        """Bar `label` where `rule` would fit `offset` symbols into its source."""
        self._forbidden[rule].append((label, offset))

    def restrict(self, ngram: bytes) -> bytes:
        if not self._required and not self._forbidden:
            return ngram
        allowed = star(any_label(range(1, len(self._sources) + 1)))
        for violation in self._violations():
            allowed = pynini.difference(allowed, violation).optimize()
        # Back-off arcs pass through, and a rule is barred at every order alike, so failure still works.
        return fst_file(pynini.compose(pynini.Fst.read_from_string(ngram), allowed.arcsort(), connect=False))

    def _violations(self) -> Iterator[pynini.Fst]:
        """For each constraint, the rule sequences in which some marked use breaks it."""
        anything = star(any_character("".join(self._sources) + BOUNDARY))
        others, edge = compact(_reading(enumerate(self._sources, 1)).star), delete(literal(BOUNDARY))
        for constraints in self._required, self._forbidden:
            for rule, uses in constraints.items():
                around = _context(rule.left) + literal(_MARK + rule.source) + _context(rule.right)
                words = (anything + around + anything).optimize()
                if constraints is self._required:
                    words = pynini.difference(anything + literal(_MARK) + anything, words)
                marked = _reading((label, _marked(self._sources[label - 1], at)) for label, at in uses)
                yield (words @ (edge + others + marked + others + edge)).project("output").optimize()


def _reading(sources: Iterable[tuple[int, str]]) -> pynini.Fst:
    """From each source to its label."""
    rows = [(pynini.escape(source), f"[{label}]") for label, source in sources]
    return pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8")


def _marked(source: str, offset: int) -> str:
    return source[:offset] + _MARK + source[offset:]


def _context(context: EditContext) -> pynini.Fst:
    return sum(map(any_character, context), literal(""))

"""Confine rules to their contexts, by intersecting Edits with an acceptor of the allowed rule sequences."""

from collections.abc import Iterable, Sequence

import pynini

from gairai._grammar.notation import BOUNDARY
from gairai._grammar.rules import EditContext, EditRule
from gairai._train.acceptors import from_fst

_MARK = "\x01"  # stands before the source of the rule under test


class RuleFilter:
    """Collects constraints on rules, of which label i reads `sources[i - 1]`."""

    def __init__(self, sources: Sequence[str]) -> None:
        self._sources = sources
        self._alphabet = frozenset("".join(sources) + BOUNDARY)
        self._violations: list[pynini.Fst] = []

    def require(self, label: int, rule: EditRule) -> None:
        if rule.left or rule.right:
            anywhere = self._anything() + _MARK + self._anything()
            self._add(label, 0, pynini.difference(anywhere, self._in_context(rule)))

    def forbid(self, label: int, rule: EditRule, offset: int = 0) -> None:
        """Bar `label` where `rule` would fit `offset` symbols into its source."""
        self._add(label, offset, self._in_context(rule))

    def restrict(self, ngram: bytes) -> bytes:
        if not self._violations:
            return ngram
        allowed = _labels(range(1, len(self._sources) + 1)).star.optimize()
        for violation in self._violations:
            allowed = pynini.difference(allowed, violation).optimize()
        # Back-off arcs pass through, and a rule is barred at every order alike, so failure still works.
        return from_fst(pynini.compose(pynini.Fst.read_from_string(ngram), allowed.arcsort(), connect=False))

    def _add(self, label: int, offset: int, marked_words: pynini.Fst) -> None:
        """Bar the rule sequences that, with one use of `label` marked, read one of `marked_words`."""
        reads = pynini.union(*(pynini.cross(_labels([i]), _text(s)) for i, s in enumerate(self._sources, 1)))
        reads, source = reads.optimize().star, self._sources[label - 1]
        marks = pynini.cross(_labels([label]), _text(source[:offset] + _MARK + source[offset:]))
        edge = pynini.cross("", BOUNDARY)
        words = edge + reads + marks + reads + edge
        self._violations.append((words @ marked_words).project("input").optimize())

    def _in_context(self, rule: EditRule) -> pynini.Fst:
        around = _context(rule.left) + _text(_MARK + rule.source) + _context(rule.right)
        return (self._anything() + around + self._anything()).optimize()

    def _anything(self) -> pynini.Fst:
        return _labels(map(ord, self._alphabet)).star


def _text(text: str) -> pynini.Fst:
    return pynini.accep(pynini.escape(text), token_type="utf8")


def _context(context: EditContext) -> pynini.Fst:
    return sum((_labels(map(ord, characters)) for characters in context), _text(""))


def _labels(labels: Iterable[int]) -> pynini.Fst:
    fst = pynini.Fst()
    start, end = fst.add_state(), fst.add_state()
    for label in sorted(labels):
        fst.add_arc(start, pynini.Arc(label, label, 0, end))
    return fst.set_start(start).set_final(end)

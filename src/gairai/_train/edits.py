"""Edits: the n-gram over the rules of aligned words, under the constraints that a grammar's author set."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gairai._grammar.rules import EditRule, Status
from gairai._model.acceptors import FINAL
from gairai._model.labels import Rule, rule_symbols
from gairai._train.acceptors import Arcs, Strings
from gairai._train.alignment import AlignedWord
from gairai._train.contexts import RuleFilter
from gairai._train.ngram import Ngram
from gairai._train.rule_code import FIRST_CHARACTER, CodedWords, RuleCode

ORDER = 7
_UNUSUAL_NAME_COST = 1.5  # of any name of a letter but the first


class _Label(NamedTuple):
    """A rule of the model. `authored` indexes the grammar's rule that pins it or gives it a context."""

    rule: Rule
    authored: int = -1
    spelled: bool = False


class Edits:
    """`words` are weighted alignments, and `prior` is each rule's probability out of context."""

    def __init__(
        self,
        words: Mapping[AlignedWord, float] | CodedWords,
        prior: Mapping[Rule, float],
        authored: Sequence[EditRule] = (),
        spelled: Sequence[Rule] = (),
        order: int = ORDER,
    ) -> None:
        self._spelled = list(dict.fromkeys(spelled))
        self._authored = [
            each for each in authored if each.left or each.right or each.status != Status.ORDINARY
        ]
        self._forbidden = [each for each in self._authored if each.status is Status.FORBIDDEN]
        self._special: dict[Rule, list[int]] = {}
        for index, each in enumerate(self._authored):
            self._special.setdefault((each.source, each.target), []).append(index)
        # A rule that the grammar gives only in a context fires elsewhere only if the pairs use it there.
        offered = [each for each in authored if each.status is not Status.FORBIDDEN]
        confined = {(each.source, each.target) for each in offered}
        confined -= {(each.source, each.target) for each in offered if not each.left and not each.right}

        coded, weights = self._with_authored(words if isinstance(words, CodedWords) else CodedWords.of(words))
        strings = Strings.of_text(list(weights))
        labels = {coded[at - FIRST_CHARACTER] for at in np.flatnonzero(np.bincount(strings.labels)).tolist()}
        labels |= {_Label(rule) for rule in prior if rule not in confined}
        labels |= {_Label(rule, index) for rule, indices in self._special.items() for index in indices}
        labels |= {_Label(rule, spelled=True) for rule in spelled}
        self._labels = sorted(label for label in labels if self._may_fire(label))
        self._numbers = {label: number for number, label in enumerate(self._labels, 1)}

        # A pinned rule leaves the history as it was, so the n-gram never sees one.
        learned = [label for label in self._labels if not label.spelled and not self._is_pinned(label)]
        numbers = {label: self._numbers[label] for label in learned}
        renumbered = np.array([numbers.get(label, 0) for label in coded], np.int64)
        shares = np.array([prior[label.rule] for label in learned])
        if len(weights) > len(learned):  # so many pairs would drown a seed that none of them uses
            stated = {(each.source, each.target): math.exp(-each.cost) for each in offered}
            about_one_use = shares.mean() * np.array([stated.get(label.rule, 0) for label in learned])
            shares = np.maximum(shares, about_one_use)
        self.ngram = Ngram(
            Strings(renumbered[strings.labels - FIRST_CHARACTER], strings.lengths).without(0),
            np.array(list(weights.values()), float),
            np.array(list(numbers.values()), np.int64),
            order,
            shares,
        )

    @property
    def rules(self) -> list[Rule]:
        return [label.rule for label in self._labels]

    @property
    def rows(self) -> list[EditRule | None]:
        """For each label, the row that pins it or gives it a context, or its bare rule. A name has None."""
        return [
            None if spelled else self._authored[authored] if authored >= 0 else EditRule(*rule, 0)
            for rule, authored, spelled in self._labels
        ]

    def symbols(self) -> bytes:
        return rule_symbols(self.rules)

    def acceptor(self, scale: float, passes: int = 1, trigram_share: float = 0) -> bytes:
        """The n-gram's file. Decoding charges it `passes` times, so a pinned cost is shared among those."""
        return self.constrained(self.ngram.arcs(scale, trigram_share=trigram_share), passes)

    def constrained(self, arcs: Arcs, passes: int) -> bytes:
        """The file of an n-gram over these labels, with the letter names, the pins and the contexts."""
        if self._spelled:  # a word may instead be a run of letter names
            arcs = arcs.entered_at(0)
            usual = {letter: name for name, letter in reversed(self._spelled)}
            names = [self._numbers[_Label(rule, spelled=True)] for rule in self._spelled]
            costs = [_UNUSUAL_NAME_COST / passes * (usual[letter] != name) for name, letter in self._spelled]
            run = arcs.states
            arcs = arcs.plus([[arcs.start], [run]], names, costs, run).plus(run, FINAL, 0, FINAL)
        every_state = np.arange(arcs.states)
        for label in filter(self._is_pinned, self._labels):
            cost = self._authored[label.authored].cost / passes
            arcs = arcs.plus(every_state, self._numbers[label], cost, every_state)
        return self._context_filter().restrict(arcs.to_bytes())

    def _with_authored(self, words: CodedWords) -> tuple[list[_Label], Mapping[str, float]]:
        """The words in a code of labels. Only one with a rule that the author constrains changes its text."""
        rules = list(words.code)
        constrained = {c for rule, c in words.code.items() if rule in self._special or any(self._bans(rule))}
        code, weights = RuleCode(map(_Label, rules)), dict(words.weights)
        for text in [text for text in weights if not constrained.isdisjoint(text)] if constrained else ():
            weight = weights.pop(text)
            if labels := self._labelled(tuple(rules[ord(c) - FIRST_CHARACTER] for c in text)):
                weights[code.text(labels)] = weight
        return list(code), weights

    def _labelled(self, word: AlignedWord) -> tuple[_Label, ...] | None:
        """The word with the author's rules where they fit, or None if it needs a forbidden one."""
        source, start, labels = "".join(read for read, _ in word), 0, []
        for rule in word:
            if any(each.fits(source, start + offset) for each, offset in self._bans(rule)):
                return None
            fitting = [
                index for index in self._special.get(rule, ()) if self._authored[index].fits(source, start)
            ]
            labels.append(_Label(rule, max(fitting, key=self._strength, default=-1)))
            start += len(rule[0])
        return tuple(labels)

    def _strength(self, index: int) -> tuple[bool, int]:
        each = self._authored[index]
        return each.status is Status.PINNED, len(each.left) + len(each.right)

    def _bans(self, rule: Rule) -> Iterable[tuple[EditRule, int]]:
        """The forbidden rules that `rule` is or contains, each with the offset of its source."""
        source, target = rule
        for each in self._forbidden:
            if each.target in target if each.target else not target:
                yield from ((each, i) for i in range(len(source)) if source.startswith(each.source, i))

    def _is_pinned(self, label: _Label) -> bool:
        return label.authored >= 0 and self._authored[label.authored].status is Status.PINNED

    def _may_fire(self, label: _Label) -> bool:
        if label.spelled:
            return True
        if label.authored >= 0 and self._authored[label.authored].status is Status.FORBIDDEN:
            return False
        overruling = [each for each, _ in self._bans(label.rule)] + self._pins_over(label)
        return all(each.left or each.right for each in overruling)

    def _pins_over(self, label: _Label) -> list[EditRule]:
        """The pinned rules that take the label's place where they fit. Of two pins, the narrower does."""
        rivals = (_Label(label.rule, index) for index in self._special.get(label.rule, ()))
        return [
            self._authored[rival.authored]
            for rival in filter(self._is_pinned, rivals)
            if not self._is_pinned(label) or self._strength(rival.authored) > self._strength(label.authored)
        ]

    def _context_filter(self) -> RuleFilter:
        contexts = RuleFilter([source for source, _ in self.rules])
        for label, number in self._numbers.items():
            if label.spelled:
                continue
            if label.authored >= 0:
                contexts.require(number, self._authored[label.authored])
            for pin in self._pins_over(label):
                contexts.forbid(number, pin)
            for ban, offset in self._bans(label.rule):
                contexts.forbid(number, ban, offset)
        return contexts

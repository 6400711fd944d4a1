"""The stages that concern a whole item: its pieces, the gaps between its entries, and its capitals.

They hold no weights. `_model/marks.py` describes the paths that they read.
"""

from collections.abc import Iterable, Set
from functools import cached_property

import pynini

from gairai._decode.cascade import Cascade
from gairai._decode.pieces import LEADING_SIGNS, TRAILING_SIGNS
from gairai._grammar.algebra import (
    any_character,
    compact,
    delete,
    image,
    input_alphabet,
    insert,
    literal,
    mapping,
    star,
)
from gairai._model import marks
from gairai._model.labels import JOIN, SPACE, case_pairs


class PhraseStages:
    def __init__(self, cascade: Cascade, characters: Set[str], minor_words: pynini.Fst) -> None:
        self._cascade, self._characters, self._minor_words = cascade, characters, minor_words
        folds = {upper: lower for upper, lower in zip(*case_pairs(), strict=True) if upper in characters}
        self._divisions = {SPACE, *(each for each, lower in folds.items() if lower == SPACE)}
        self._lower = {upper: lower for upper, lower in folds.items() if lower != SPACE}
        self._text = any_character(characters).plus.optimize()
        self._has_cases = bool(cascade.script.smalls)
        self._carried = any_character(marks.CARRIED_CASES * self._has_cases).ques.optimize()
        self._mark = any_character(marks.ENTRIES.replace(marks.OTHER, ""))

    @cached_property
    def split(self) -> pynini.Fst:
        """From a normalized item, with its capitals, to its marked pieces, as `marked_pieces` cuts it."""
        script = self._cascade.script
        in_script = {c for c in self._characters if script.words.fullmatch(c)}
        blanks = {c for c in self._characters if script.spaced(c).isspace()}
        others = self._characters - in_script - blanks - script.smalls.keys()
        word = any_character(in_script).plus
        if self._has_cases:
            word = _cased_word(any_character(in_script), _mapping(script.smalls.items()))
        blank, sign = delete(any_character(blanks).plus), any_character(others)
        text = sign + ((blank + insert(literal(SPACE))).ques + sign).star
        anything, alphanumeric = (
            star(any_character(others | blanks)),
            any_character(filter(str.isalnum, others)),
        )
        starts = any_character(blanks) | any_character(LEADING_SIGNS).ques + alphanumeric
        ends = any_character(blanks) | alphanumeric + any_character(TRAILING_SIGNS).star

        def gaps(apart: pynini.Fst) -> list[tuple[pynini.Fst, str]]:
            return [(apart.optimize(), marks.APART), (anything - apart.optimize(), marks.ADJACENT)]

        def other(
            befores: Iterable[tuple[pynini.Fst, str]], afters: list[tuple[pynini.Fst, str]]
        ) -> pynini.Fst:
            return pynini.union(
                *(
                    (left @ right)
                    @ (_put(before + marks.OTHER) + blank.ques + text + blank.ques + _put(after))
                    for left, before in befores
                    for right, after in afters
                )
            )

        before, after, edge = gaps(starts + anything), gaps(anything + ends), [(anything, "")]
        between = blank + _put(marks.SEPARATED) | other(before, after)
        first, last = blank | other(edge, after), blank | other(before, edge)
        return _finished(first.ques + word + (between + word).star + last.ques)

    @cached_property
    def substrings(self) -> pynini.Fst:
        """From a piece to each stretch of it, but for the whole, that has two characters or more."""
        one = any_character(self._characters)
        some, stretch = delete(one.plus), one + one.plus
        return _finished(some + stretch + some.ques | stretch + some)

    @cached_property
    def join(self) -> pynini.Fst:
        """Puts a gap between each two entries of a piece."""
        prefix = delete(literal(JOIN)) + self._mark + _put(marks.PREFIXED)
        word = self._mark + insert(any_character(marks.UNSEPARATED + marks.SOLID))
        return _finished((self._text + (prefix | word)).star + self._text + self._mark)

    @cached_property
    def stretches(self) -> pynini.Fst:
        """From marked pieces to each run of whole ones."""
        piece, gap = literal(marks.OTHER).ques + self._text, any_character(marks.GAPS)
        later, skipped = (
            (gap + self._carried + piece).star,
            self._carried + (piece + gap + self._carried).star,
        )
        return _finished(delete(skipped) + piece + later + delete(later))

    @cached_property
    def key(self) -> pynini.Fst:
        """From marked pieces to their key in a dictionary."""
        return _finished(
            (
                any_character(self._characters)
                | delete(any_character(marks.GAPS + marks.OTHER + marks.CARRIED_CASES))
            ).plus
        )

    @cached_property
    def words(self) -> pynini.Fst:
        """From a path with its cases to any one of its words."""
        skipped = delete(star(any_character({*self._characters, *marks.NAMES})))
        edge = delete(any_character({SPACE, *marks.NAMES}))
        return _finished(skipped + edge + any_character(self._characters - {SPACE}).plus + edge + skipped)

    def words_in(self, answers: pynini.Fst) -> pynini.Fst:
        """The words that `answers` hold, in lower case and in capitals, as whole words and as prefixes."""
        anything = delete(star(any_character(self._characters | input_alphabet(answers))))
        division = delete(any_character(c for c in input_alphabet(answers) if not c.isalnum()))
        letters = {c for c in self._characters if c != SPACE}
        lower = _mapping((c, self._lower.get(c, c)) for c in letters).plus
        word = (anything + division).ques + (lower | any_character(letters).plus) + (division + anything).ques
        return (image(answers, word.rmepsilon().arcsort()) + literal(JOIN).ques).optimize().arcsort()

    @cached_property
    def cases(self) -> pynini.Fst:
        """Folds each word of a path and marks its case before it. Text that passes through is dropped."""
        capital = _mapping(self._lower.items())
        small = any_character(self._characters - self._divisions - self._lower.keys())
        rest, (lower, capitalized, capitals) = (small | capital).star, map(_put, marks.CASES)
        word = (
            lower + small + rest
            | capitalized + capital + (small + rest).ques
            | capitals + capital + capital + rest
        )
        division = delete(any_character(self._divisions).plus)
        words = division.ques + word + (division + _put(SPACE) + word).star + division.ques
        entry = words + literal(marks.OVERRULING).ques + self._mark | delete(self._text) + literal(
            marks.OTHER
        )
        return _finished(
            any_character(marks.KINDS.values())
            + (delete(self._carried) + entry + any_character(marks.GAPS)).plus
        )

    @cached_property
    def unworded(self) -> pynini.Fst:
        """Any one label of a path with its cases that is not part of a word."""
        return any_character({SPACE, *marks.NAMES}.difference(marks.CASES))

    @cached_property
    def styles(self) -> pynini.Fst:
        """From a path to the answer, with the capitals of its kind."""
        return _finished(pynini.union(*map(self._style, marks.KINDS.values())))

    def _style(self, kind: str) -> pynini.Fst:
        letters = self._characters - {SPACE}
        word, small = any_character(letters).plus.optimize(), any_character(letters - self._lower.keys())
        lowered = (small | _mapping(self._lower.items())).plus
        uppers = {lower: upper for upper, lower in reversed(self._lower.items())}
        raised = _mapping((c, uppers.get(c, c)) for c in letters - self._lower.keys()) + small.star
        capitalized = raised | word - small.plus.optimize()
        first = later = inner = word
        if kind in marks.CAPITALIZING:
            first = capitalized
            listed = (literal(kind) + word) @ self._minor_words @ (delete(literal(kind)) + word)
            minor = pynini.project(lowered @ listed.project("output"), "input")
            minor = pynini.arcmap(minor, map_type="rmweight").optimize()
            major = (word - minor) @ first
            later, inner = minor @ lowered | major, minor | major

        overruling = literal(marks.OVERRULING).ques
        ordinary = delete(overruling + any_character(set(marks.ENTRIES) - {marks.OTHER, marks.FIXED}))
        verbatim = self._text + delete(overruling + any_character(marks.OTHER + marks.FIXED))
        upper = _mapping((c, uppers.get(c, c)) for c in self._characters).plus

        def entry(first_word: pynini.Fst) -> pynini.Fst:
            return first_word + (literal(SPACE) + inner).star + ordinary

        def gaps(some: Iterable[str]) -> pynini.Fst:
            return mapping((gap, SPACE * (gap in marks.SPACED_GAPS)) for gap in some)

        continuing = marks.PREFIXED + marks.SOLID * (kind not in marks.CAPITALIZING)
        more = (
            gaps(set(marks.INNER_GAPS) - set(continuing)) + entry(later) | gaps(continuing) + entry(lowered)
        ).star

        def piece(first_word: pynini.Fst) -> pynini.Fst:
            written = entry(first_word) + more
            if self._has_cases:
                written |= delete(literal(marks.CAPITALIZED)) + entry(first_word @ capitalized) + more
                written |= (
                    delete(literal(marks.IN_CAPITALS))
                    + upper
                    + ordinary
                    + (gaps(marks.INNER_GAPS) + upper + ordinary).star
                )
            return written | delete(self._carried) + verbatim

        between = gaps(set(marks.GAPS[1:]) - set(marks.INNER_GAPS))
        return (
            delete(literal(kind)) + piece(first) + (between + piece(later)).star + delete(literal(marks.END))
        )

    @cached_property
    def one_word(self) -> pynini.Fst:
        """Marks a dictionary's value as overruling a separator if it is one word."""
        word = any_character(self._characters - self._divisions).plus.optimize()
        return _finished((word + _put(marks.OVERRULING) | self._text - word) + self._mark)

    @cached_property
    def overruling(self) -> pynini.Fst:
        """The marked pieces that hold a separator."""
        anything = star(any_character({*self._characters, *marks.NAMES}))
        return (anything + literal(marks.SEPARATED) + anything).optimize()


def _mapping(pairs: Iterable[tuple[str, str]]) -> pynini.Fst:
    """With its ends merged, without which removing the epsilons after it takes quadratic time."""
    return compact(mapping(pairs))


def _cased_word(small: pynini.Fst, lowered: pynini.Fst) -> pynini.Fst:
    """From a word of the source to its case and its small letters, given one of those and one capital."""
    rest = (small | lowered).star
    capitalized = _put(marks.CAPITALIZED) + lowered + (lowered.star + small + rest).ques
    return small + rest | capitalized | _put(marks.IN_CAPITALS) + lowered + lowered.plus


def _put(text: str) -> pynini.Fst:
    return insert(literal(text))


def _finished(fst: pynini.Fst) -> pynini.Fst:
    return compact(fst.rmepsilon()).arcsort()

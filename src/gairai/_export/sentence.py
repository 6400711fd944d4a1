"""Wrap the transducers of single words into one that rewrites a sentence and copies all other text."""

import string
from collections.abc import Collection
from dataclasses import dataclass

import pynini

from gairai._export.byte_pairs import any_text_character, one_of
from gairai._grammar.algebra import insert, is_empty
from gairai._model.labels import SPACE

_UNREAD_COST = 200.0  # of copying a character of the script, so that no input is ever refused
_KEPT_SEPARATOR_COST = 1.0
_ROOT = 1000  # and the labels after it, none of which is a byte, stand for whole FSTs


@dataclass(frozen=True)
class Characters:
    script: Collection[str]
    separators: Collection[str]
    marks: Collection[str]
    """Those of the script that start no word, such as ー. A run of nothing else is copied."""


def sentence_rewriter(
    words: pynini.Fst, prefixes: pynini.Fst, exceptions: pynini.Fst, characters: Characters
) -> pynini.Fst:
    """Each run of the script becomes `words` with spaces between them, or one of the `exceptions`."""
    anything, nothing, space = any_text_character(), pynini.accep(""), insert(pynini.accep(SPACE))
    separator = one_of(set(characters.separators) - {SPACE})
    latin = one_of(set(string.ascii_letters + string.digits).difference(characters.script))
    other = pynini.difference(anything, (one_of(characters.script) | separator | latin).optimize())
    other |= separator + pynini.accep("", _KEPT_SEPARATOR_COST) | anything + pynini.accep("", _UNREAD_COST)

    outside, after_latin, before_run, before_word, after_word, after_run = states = range(6)
    moves = [
        *((state, other.optimize(), outside) for state in (outside, after_latin, after_run)),
        *((state, latin, after_latin) for state in (outside, after_latin)),
        *((state, one_of(characters.marks).plus, after_run) for state in (outside, after_latin)),
        (outside, nothing, before_run),
        (after_latin, space, before_run),
        (before_run, exceptions, after_run),
        (before_run, nothing, before_word),
        (before_word, prefixes, before_word),
        (before_word, words, after_word),
        (after_word, space, before_word),
        (after_word, nothing, after_run),
        (after_run, pynini.cross(separator, SPACE), before_run),
        (after_run, space + latin, after_latin),
    ]
    root, parts = pynini.Fst(), []
    root.add_states(len(states))
    for label, (state, fst, ahead) in enumerate(moves, _ROOT + 1):
        if not is_empty(fst):
            root.add_arc(state, pynini.Arc(label, label, 0, ahead))
            parts.append((label, fst))
    root.set_start(outside).set_final(outside).set_final(after_latin).set_final(after_run)
    return pynini.replace([(_ROOT, root), *parts], epsilon_on_replace=True).arcsort()

"""Goto's units: whole characters of the source, each with the one or more letters that it stands for."""

from collections.abc import Iterable, Mapping
from functools import cache

from gairai._decode.script import Script
from gairai._papers.goto.maxent_training import counted
from gairai._train.alignment import AlignedWord
from gairai._train.corpus import Example

# As in the paper's ク/ラ/ッチ/フィー/ル/ド, these marks are never units of their own.
_JOINS_PREVIOUS, _JOINS_NEXT = "ー", "ッ"

_RAREST_SHARE = 1.5e-5  # of all the units in the corpus


def counted_unit_words(examples: Iterable[Example], script: Script) -> dict[AlignedWord, float]:
    """Each word of the examples as units, with its summed weight."""
    return counted((word, each.weight) for each in examples for word in unit_words(each, script))


def well_aligned(words: Mapping[AlignedWord, float]) -> dict[AlignedWord, float]:
    """The words without a rare unit, save one whose source no common units can cover.

    This stands in for the paper's correction by hand. A misaligned unit is rare, and is often its
    English side's only reading, so the translation model would take it for certain.
    """
    counts = counted((unit, weight) for word, weight in words.items() for unit in word)
    least = _RAREST_SHARE * sum(counts.values())
    common = {source for (source, _), count in counts.items() if count >= least}

    @cache
    def is_covered(source: str) -> bool:
        cuts = range(1, len(source))
        return source in common or any(source[:cut] in common and is_covered(source[cut:]) for cut in cuts)

    kept = {unit for unit, count in counts.items() if count >= least or not is_covered(unit[0])}
    return {word: weight for word, weight in words.items() if kept.issuperset(word)}


def unit_words(example: Example, script: Script) -> list[AlignedWord]:
    """The aligned words of an example, with their rules merged into units."""
    romanized = "".join(source for word in example.words for source, _ in word)
    key = example.key
    prefixes = (
        key[:end] for end in range(1, len(key)) if key[end] != _JOINS_PREVIOUS and key[end - 1] != _JOINS_NEXT
    )
    # キ is "ki", which does not begin "kyu", so a digraph such as キュ stays whole.
    breaks = {
        len(text) for each in prefixes for text, _ in script.readings(each) if romanized.startswith(text)
    }
    words, start = [], 0
    for word in example.words:
        words.append(merged_into_units(word, {position - start for position in breaks}))
        start += sum(len(source) for source, _ in word)
    return [word for word in words if all(map(all, word))]


def merged_into_units(rules: AlignedWord, breaks: set[int]) -> AlignedWord:
    """Merge rules until each unit ends at one of the `breaks` in the source, and neither side is empty."""
    pieces, position = [("", "")], 0
    for source, target in rules:
        if source and position in breaks and all(pieces[-1]):
            pieces.append(("", ""))
        pieces[-1] = pieces[-1][0] + source, pieces[-1][1] + target
        position += len(source)
    if len(pieces) > 1 and not pieces[-1][1]:
        silent, _ = pieces.pop()
        pieces[-1] = pieces[-1][0] + silent, pieces[-1][1]
    return tuple(pieces)

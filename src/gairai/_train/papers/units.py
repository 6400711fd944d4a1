"""Goto's units: whole characters of the source, each with the one or more letters that it stands for."""

from collections.abc import Iterable

from gairai._decode.script import Script
from gairai._train.alignment import AlignedWord
from gairai._train.corpus import Example
from gairai._train.papers.maxent import counted

# As in the paper's ク/ラ/ッチ/フィー/ル/ド, these marks are never units of their own.
_JOINS_PREVIOUS, _JOINS_NEXT = "ー", "ッ"


def counted_unit_words(examples: Iterable[Example], script: Script) -> dict[AlignedWord, float]:
    """Each word of the examples as units, with its summed weight."""
    return counted((word, each.weight) for each in examples for word in unit_words(each, script))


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

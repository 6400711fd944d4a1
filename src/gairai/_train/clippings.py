"""Clippings: the listed ones, and the stems that new ones are made of.

A clipping keeps the first units of each word's source, and may skip one. Which patterns of keeping and
skipping occur is learned from the listed clippings, and those patterns then cut a stem from each common word.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nlargest
from typing import NamedTuple

from gairai._decode.script import Script
from gairai._model.labels import SPACE, fold
from gairai._model.marks import CLIPPING, STEM
from gairai._text.pairs import Pair

_LONGEST_STEM = 5  # in units
_RAREST_PATTERN = 0.06
_COMMON_WORD = 5.0  # the least weight of a pair whose source gets stems
_SEEN_STEM = 3.0  # what a stem gains from each listed clipping that has it
_WORDS_OF_A_STEM, _SOURCES_OF_A_WORD = 4, 3


class Pattern(NamedTuple):
    units: int
    skipped: str


class Stem(NamedTuple):
    text: str
    word: str
    source: str
    """The word's own, which `text` is cut from."""
    pattern: Pattern | None
    """None where the whole of it is kept."""


class Clipper:
    """Cuts stems from the sources of the single words of `pairs`."""

    def __init__(self, pairs: Sequence[Pair], script: Script) -> None:
        self._script = script
        self.pairs: dict[str, list[Pair]] = {}
        """Those of each folded word, the heaviest first."""
        for pair in sorted(pairs, key=lambda pair: (-pair.weight, pair)):
            if SPACE not in (word := fold(pair.target)):
                self.pairs.setdefault(word, []).append(pair)
        self.stems = cache(self._stems)

    def divided(self, clipping: str, words: Sequence[str]) -> list[Stem] | None:
        """The stem of each of the first words that together make up `clipping`, if there are such."""
        if not clipping or not words:
            return None if clipping else []
        for stem in self.stems(words[0]):
            if clipping.startswith(stem.text):
                rest = self.divided(clipping.removeprefix(stem.text), words[1:])
                if rest is not None:
                    return [stem, *rest]
        return None

    def full_form(self, clipping: str, target: str) -> str:
        """The source of the words that were clipped, or "" if one of them has none."""
        words = fold(target).split()
        if not all(word in self.pairs for word in words):
            return ""
        sources = [stem.source for stem in self.divided(clipping, words) or ()]
        return "".join(
            sources + [self.stems(word)[0].source for word in words[len(sources) :] if self.stems(word)]
        )

    def _stems(self, word: str) -> list[Stem]:
        """By source, the longest first, and of equal ones that which skips nothing."""
        stems = []
        for pair in self.pairs.get(word, [])[:_SOURCES_OF_A_WORD]:
            source = "".join(units := self._units(self._script.key_of(pair.source)))
            stems += [Stem(source, word, source, None)] if source else []
            for size in range(min(len(units) - 1, _LONGEST_STEM), 0, -1):
                stems.append(Stem("".join(units[:size]), word, source, Pattern(size, "")))
                for at in range(1, size):
                    text = "".join(units[:at] + units[at + 1 : size + 1])
                    stems.append(Stem(text, word, source, Pattern(size, units[at])))
        return stems

    def _units(self, source: str) -> list[str]:
        """The shortest stretches that are romanized the same alone as in the word: in katakana, its morae."""
        readings = self._script.readings
        whole = readings(source)[:1] if self._script.words.fullmatch(source) else []
        ends = [
            end
            for end in range(1, len(source) + 1)
            if any(reading.startswith(start) for reading, _ in whole for start, _ in readings(source[:end]))
        ]
        return [source[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def clipping_weights(
    clippings: Sequence[Pair], pairs: Sequence[Pair], script: Script
) -> dict[str, dict[str, float]]:
    """The weight of each value of Clippings under each key. The stems of a key together weigh under 1."""
    if not clippings:
        return {}
    clipper = Clipper(pairs, script)
    table: defaultdict[str, dict[str, float]] = defaultdict(dict)
    seen: list[Stem] = []
    for source, target, weight in sorted(clippings):
        if weight and (key := script.key_of(source)).isprintable() and target.isprintable():
            table[key][target + CLIPPING + clipper.full_form(key, target)] = weight
            seen += [stem for stem in clipper.divided(key, fold(target).split()) or () if stem.pattern]

    stems: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for stem, weight in _weighed_stems(seen, clipper):
        stems[stem.text][stem.word] += weight
    for key, weights in stems.items():
        for word in nlargest(_WORDS_OF_A_STEM if len(key) > 1 else 0, weights, weights.__getitem__):
            value = clipper.pairs[word][0].target + STEM + clipper.full_form(key, word)
            table[key][value] = weights[word] / (sum(weights.values()) + 1)
    return dict(table)


def _weighed_stems(seen: Sequence[Stem], clipper: Clipper) -> Iterator[tuple[Stem, float]]:
    yield from ((stem, _SEEN_STEM) for stem in seen)
    uses = Counter(stem.pattern for stem in seen)
    # A pattern that skips a unit applies only to the words that have it, so it needs fewer uses to count.
    shares = {
        pattern: n / len(seen) * (1 + 3 * bool(pattern.skipped)) for pattern, n in uses.items() if pattern
    }
    for word, [(_, target, weight), *_] in clipper.pairs.items():
        if weight >= _COMMON_WORD and target.islower():
            for stem in clipper.stems(word):
                if stem.source != clipper.stems(word)[0].source:
                    break
                if stem.pattern and shares.get(stem.pattern, 0.0) >= _RAREST_PATTERN:
                    yield stem, shares[stem.pattern] * weight / _COMMON_WORD

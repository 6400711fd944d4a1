"""`gairai.annotate`: find the borrowed terms of running text, and their originals."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from os import PathLike
from typing import NamedTuple

from gairai._decode.engine import ONE_BEST
from gairai._decode.model import RIVALS, Model, as_model
from gairai._decode.options import total_cost
from gairai._decode.terms import Phrase, TermFinder
from gairai._errors import InputError, ModelError
from gairai._limits import ITEM_CHARACTERS
from gairai._model.folder import DEFAULT_MODEL
from gairai._model.manifest import MANIFEST, REMEDY
from gairai._parallel import ordered_map

MIN_PROBABILITY = 0.7

# A lone letter is a list label or part of a native word, as in 三ヶ月.
_SHORTEST_TERM = 2
# A last lengthener is a dash if the word costs this much more with it; less if another follows.
_DASH_COST = 5.0
_REPEATED_DASH_COST = 2.5
_TERMS_REMEMBERED = 1 << 16


@dataclass(frozen=True, slots=True)
class Span:
    """A term and its original. `source` is `text[start:end]` of the text as it was given."""

    start: int
    end: int
    source: str
    target: str
    probability: float


class Passage(NamedTuple):
    """A stretch of a text, with its spans. Offsets count from the start of the whole text."""

    start: int
    text: str
    spans: list[Span]

    def pieces(self) -> Iterator[tuple[str, Span | None]]:
        """All of the text in order, each term with its span."""
        done = 0
        for span in self.spans:
            yield self.text[done : span.start - self.start], None
            yield span.source, span
            done = span.end - self.start
        yield self.text[done:], None


def annotate(
    text: str, model: Model | str | PathLike[str] = DEFAULT_MODEL, *, min_probability: float = MIN_PROBABILITY
) -> list[Span]:
    """The terms of `text` whose original has at least `min_probability`, in order."""
    passages = Annotator(as_model(model), min_probability).passages([text])
    return [span for passage in passages for span in passage.spans]


class Annotator:
    def __init__(self, model: Model, min_probability: float = MIN_PROBABILITY) -> None:
        if not 0 <= min_probability <= 1:
            raise InputError(f"the least probability is {min_probability}; give a number from 0 to 1")
        self._model, self._least = model, min_probability
        self._finder = TermFinder(model._script, _a_letter(model))
        self._original = lru_cache(_TERMS_REMEMBERED)(self._decode)
        self._last_letter_cost = lru_cache(_TERMS_REMEMBERED)(self._weigh_last_letter)

    def passages(self, chunks: Iterable[str], jobs: int = 1) -> Iterator[Passage]:
        """Annotate a text that arrives in `chunks`, which may be cut anywhere."""
        return ordered_map(self._annotated, self._between_phrases(chunks), jobs)

    def _between_phrases(self, chunks: Iterable[str]) -> Iterator[Passage]:
        start = 0
        held: list[str] = []
        for chunk in chunks:
            if length := self._finder.settled_length(chunk):
                text = "".join([*held, chunk[:length]])
                yield Passage(start, text, [])
                start, held = start + len(text), []
            held.append(chunk[length:])
        if text := "".join(held):
            yield Passage(start, text, [])

    def _annotated(self, passage: Passage) -> Passage:
        start, text, _ = passage
        spans = (span for phrase in self._finder.phrases(text) for span in self._spans(text, phrase))
        return Passage(start, text, [replace(s, start=start + s.start, end=start + s.end) for s in spans])

    def _spans(self, text: str, phrase: Phrase) -> list[Span]:
        """A phrase is one term unless that is doubtful, or its words stand well on each side of a dash."""
        whole = self._span(text, phrase.words[0][0], phrase.words[-1][1])
        if len(phrase.words) == 1 or (whole and not phrase.has_dash):
            return [whole] if whole else []
        words = [span for word in phrase.words if (span := self._span(text, *word))]
        return [whole] if whole and len(words) < len(phrase.words) else words

    def _span(self, text: str, start: int, end: int) -> Span | None:
        if end - start > ITEM_CHARACTERS:
            return None
        if self._finder.is_lengthener(text[end - 1]):
            limit = _REPEATED_DASH_COST if self._finder.is_lengthener(text[end : end + 1]) else _DASH_COST
            end -= self._last_letter_cost(text[start:end]) > limit
        original = self._original(text[start:end])
        return original and Span(start, end, text[start:end], *original)

    def _decode(self, term: str) -> tuple[str, float] | None:
        if len(self._model._script.normalize(term)) < _SHORTEST_TERM:
            return None
        found = self._model.decode(term, min_probability=self._least)
        return (found[0].target, found[0].probability) if found else None

    def _weigh_last_letter(self, term: str) -> float:
        whole, cut = self._model._forward.options([term, term[:-1]], RIVALS, ONE_BEST)
        return total_cost(whole.spellings) - total_cost(cut.spellings) if cut.spellings else -math.inf


def _a_letter(model: Model) -> str:

    alphabet = model._folder.manifest.alphabets.script
    for letter in alphabet:
        if letter.isalpha() and model._script.words.fullmatch(letter):
            return letter
    raise ModelError(f"{MANIFEST}: its script has no letters; {REMEDY}")

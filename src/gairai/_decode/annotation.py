"""Find the terms of running text, and their originals or their readings."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from gairai._decode.alternatives import by_cost, total_cost
from gairai._decode.engine import RIVALS
from gairai._decode.forward import alternatives
from gairai._decode.model import Model, cascade_of
from gairai._decode.stretches import latin_stretches
from gairai._decode.terms import JOINT, TermFinder
from gairai._decode.word_bounds import Bounds, WordBounds
from gairai._errors import InputError, ModelError
from gairai._limits import ITEM_CHARACTERS
from gairai._model.manifest import MANIFEST, REMEDY
from gairai._parallel import ordered_map

MIN_PROBABILITY = 0.7

# A lone letter is a list label or part of a native word, as in 三ヶ月.
_SHORTEST_TERM = 2
_TERMS_REMEMBERED = 1 << 16
_CHUNK = 1 << 14
# A shorter line was ended on purpose, as in a list.
_WRAPPED_LINE = 20
_WRAPPED_LINE_END = re.compile(rf"(?<=[^\r\n]{{{_WRAPPED_LINE}}})\r?\n")
_SPACED_WORD = re.compile(r"\S+")


@dataclass(frozen=True, slots=True)
class Span:
    """A term and its original or reading. `source` is `text[start:end]` of the text as it was given."""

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


class Annotator:
    def __init__(self, model: Model, min_probability: float | None = None, *, reverse: bool = False) -> None:
        if min_probability is None:
            min_probability = 0.0 if reverse else MIN_PROBABILITY
        if not 0 <= min_probability <= 1:
            raise InputError(f"the least probability is {min_probability}; give a number from 0 to 1")
        self.model, self.reverse, self._least = model, reverse, min_probability
        self.finder = TermFinder(model._script, _a_letter(model))
        self._bounds = WordBounds(model._script, self.finder, lru_cache(_TERMS_REMEMBERED)(self._cost))
        self._answer = lru_cache(_TERMS_REMEMBERED)(self._decode)

    def passages(self, chunks: Iterable[str], jobs: int = 1, *, is_live: bool = False) -> Iterator[Passage]:
        """Annotate a text that arrives in `chunks`, which may be cut anywhere.

        Args:
            is_live: Answer each line at once, though its last word may go on in the next.
        """
        return ordered_map(self._annotated, self._whole_lines(chunks, is_live), jobs)

    def passages_of(self, text: str, jobs: int = 1) -> Iterator[Passage]:
        """Annotate a text that is all there."""
        return self.passages((text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK)), jobs)

    def clean(self, term: str) -> str:
        """A span's source in the one form that all ways of typing it have."""
        term = "".join(term.splitlines())
        if self.reverse:
            return unicodedata.normalize("NFKC", term)
        return self.model._script.normalize(self.finder.as_term(term))

    def _whole_lines(self, chunks: Iterable[str], is_live: bool) -> Iterator[Passage]:
        start = 0
        held: list[str] = []
        for chunk in chunks:
            if length := self._settled_length(chunk, is_live):
                text = "".join([*held, chunk[:length]])
                yield Passage(start, text, [])
                start, held = start + len(text), []
            held.append(chunk[length:])
        if text := "".join(held):
            yield Passage(start, text, [])

    def _settled_length(self, chunk: str, is_live: bool) -> int:
        """Where the last line ends whose last word cannot go on."""
        end = chunk.rfind("\n") + 1 or chunk.rfind("\r", 0, -1) + 1
        while end and not is_live:
            start = chunk.rfind("\n", 0, end - 1) + 1
            line = chunk[start:end].removesuffix("\n").removesuffix("\r")
            if (start and len(line) < _WRAPPED_LINE) or (line and not self.finder.may_end_term(line[-1])):
                break
            end = start
        return end

    def _annotated(self, passage: Passage) -> Passage:
        start, text, _ = passage
        spans = self._readings(text) if self.reverse else self._originals(text)
        return Passage(start, text, [replace(s, start=start + s.start, end=start + s.end) for s in spans])

    def _readings(self, text: str) -> Iterator[Span]:
        for stretch in latin_stretches(text):
            for start, end in _short_enough(text, *stretch):
                if span := self._span(text, start, end, text[start:end]):
                    yield span

    def _originals(self, text: str) -> Iterator[Span]:
        """A phrase is one term unless that is doubtful; then each of its words is tried."""
        unwrapped = _WRAPPED_LINE_END.sub(lambda end: JOINT * len(end[0]), text)
        for phrase in self._phrases(unwrapped):
            for terms in [(phrase[0][0], phrase[-1][1])], phrase:
                spans = [
                    span
                    for start, end in terms
                    if (span := self._span(text, start, end, self.finder.as_term(unwrapped[start:end])))
                ]
                if spans:
                    yield from spans
                    break

    def _phrases(self, text: str) -> Iterator[list[Bounds]]:
        phrase: list[Bounds] = []
        for run in self.finder.runs(text):
            for word in self._bounds.words(text, run):
                if phrase and not (
                    word[0] == phrase[-1][1] + 1 and self.finder.is_separator(text, word[0] - 1)
                ):
                    yield phrase
                    phrase = []
                phrase.append(word)
        if phrase:
            yield phrase

    def _span(self, text: str, start: int, end: int, term: str) -> Span | None:
        answer = self._answer(term) if len(term) <= ITEM_CHARACTERS else None
        return answer and Span(start, end, text[start:end], *answer)

    def _decode(self, term: str) -> tuple[str, float] | None:
        if not self.reverse and len(self.model._script.normalize(term)) < _SHORTEST_TERM:
            return None
        found = self.model.decode(term, reverse=self.reverse, min_probability=self._least)
        return (found[0].target, found[0].probability) if found else None

    def _cost(self, term: str) -> float:
        """That of the entries alone, since what Kinds adds does not compare between terms."""
        found = alternatives(cascade_of(self.model), [term], RIVALS) if len(term) <= ITEM_CHARACTERS else []
        return total_cost(sorted([(each[0], each[2]) for one in found for each in one.answers], key=by_cost))


def _short_enough(text: str, start: int, end: int) -> Iterator[Bounds]:
    """A stretch in parts that can be decoded, cut at spaces where it has them."""
    while end - start > ITEM_CHARACTERS:
        words = list(_SPACED_WORD.finditer(text, start, start + ITEM_CHARACTERS))
        cut, resume = (words[-2].end(), words[-1].start()) if len(words) > 1 else (words[0].end(),) * 2
        yield start, cut
        start = end - len(text[resume:end].lstrip())
    yield start, end


def _a_letter(model: Model) -> str:
    alphabet = model._folder.manifest.alphabets.script
    for letter in alphabet:
        if letter.isalpha() and model._script.words.fullmatch(letter):
            return letter
    raise ModelError(f"{MANIFEST}: its script has no letters; {REMEDY}")

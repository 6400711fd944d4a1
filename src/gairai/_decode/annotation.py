"""Find the terms of running text, and their originals or their readings."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from gairai._decode.alternatives import by_cost, total_cost
from gairai._decode.context import Spellings, bare, family_name, in_context, likeliest, within
from gairai._decode.engine import RIVALS
from gairai._decode.forward import alternatives
from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._decode.results import Candidate
from gairai._decode.stretches import latin_stretches
from gairai._decode.terms import JOINT, TermFinder
from gairai._decode.transliterator import Transliterator
from gairai._decode.word_bounds import Bounds, WordBounds
from gairai._errors import InputError, ModelError
from gairai._limits import ITEM_CHARACTERS
from gairai._model.labels import words_of
from gairai._model.manifest import MANIFEST, REMEDY
from gairai._parallel import ordered_map
from gairai._text.broken import warn_on_stderr

MIN_PROBABILITY = 0.6

# A lone letter is a list label or part of a native word, as in 三ヶ月.
_SHORTEST_TERM = 2
_TERMS_REMEMBERED = 1 << 16
_CHUNK = 1 << 14
# A shorter line was ended on purpose, as in a list.
_WRAPPED_LINE = 20
_WRAPPED_LINE_END = re.compile(rf"(?<=[^\r\n]{{{_WRAPPED_LINE}}})\r?\n")
_SPACED_WORD = re.compile(r"\S+")

Answers = Callable[[str], list[Candidate]]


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


class _Found(NamedTuple):
    """A passage's phrases, and how to decode them. In reverse each phrase is one stretch."""

    passage: Passage
    phrases: list[list[Bounds]]
    answers: Answers


class Annotator:
    def __init__(self, model: Model, min_probability: float | None = None, *, reverse: bool = False) -> None:
        if min_probability is None:
            min_probability = 0.0 if reverse else MIN_PROBABILITY
        if not 0 <= min_probability <= 1:
            raise InputError(f"the least probability is {min_probability}; give a number from 0 to 1")
        self.model, self.reverse, self._least = model, reverse, min_probability
        self.finder = TermFinder(cascade_of(model).script, _a_letter(model))
        self._bounds = WordBounds(
            cascade_of(model).script, self.finder, lru_cache(_TERMS_REMEMBERED)(self._cost)
        )
        self._normalized = lru_cache(_TERMS_REMEMBERED)(cascade_of(model).script.normalize)
        self._plain_answers = self._answers_with(transliterator_of(model))

    def passages(
        self,
        chunks: Iterable[str],
        jobs: int = 1,
        *,
        whole: Iterable[str] | None = None,
        glosses: Mapping[int, str] | None = None,
    ) -> Iterator[Passage]:
        """Annotate a text that arrives in `chunks`, which may be cut anywhere.

        Args:
            whole: The same text, if it can be read ahead. Otherwise each line is answered as it arrives.
            glosses: The author's own originals, under the offsets at which their terms end.
        """
        spellings, settled = Spellings(), dict[str, Candidate]()
        if whole is not None and not self.reverse:
            for passage in self._whole_lines(whole, is_live=True):
                spellings.read(passage.text)

        def with_answers() -> Iterator[_Found]:
            answers = self._plain_answers
            for passage in self._whole_lines(chunks, is_live=whole is None):
                if whole is None and not self.reverse:
                    spellings.read(passage.text)
                if counts := spellings.take_if_changed():
                    answers = self._answers_favouring(counts)
                yield _Found(passage, [], answers)

        # The threads decode, and what depends on earlier terms is then settled in order.
        for found in ordered_map(self._with_phrases, with_answers(), jobs):
            spans = [
                span for words in found.phrases for span in self._spans(found, words, settled, glosses or {})
            ]
            yield found.passage._replace(spans=spans)

    def passages_of(
        self, text: str, jobs: int = 1, glosses: Mapping[int, str] | None = None
    ) -> Iterator[Passage]:
        """Annotate a text that is all there."""
        chunks = [text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK)]
        return self.passages(chunks, jobs, whole=chunks, glosses=glosses)

    def passages_at_once(self, text: str) -> Iterable[Passage]:
        """As `passages_of`, for the only text. The kernel keeps no answers for a next one."""
        model = transliterator_of(self.model)
        found = model.annotate_in_kernel(text, self._least, self.reverse) if len(text) <= _CHUNK else None
        if found is None:
            return self.passages_of(text)
        spans = [Span(start, end, text[start:end], target, chance) for start, end, target, chance in found]
        for term in dict.fromkeys(self.clean(span.source) for span in spans if not span.target):
            _warn_of_unread(term)
        return [Passage(0, text, [span for span in spans if span.target])]

    def clean(self, term: str) -> str:
        """A span's source in the one form that all ways of typing it have."""
        term = "".join(term.splitlines())
        if self.reverse:
            return unicodedata.normalize("NFKC", term)
        return self._normalized(self.finder.as_term(term))

    def _whole_lines(self, chunks: Iterable[str], *, is_live: bool) -> Iterator[Passage]:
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

    def _with_phrases(self, found: _Found) -> _Found:
        text = found.passage.text
        if self.reverse:
            stretches = latin_stretches(text, transliterator_of(self.model).backward.tokenizer.reads_dots)
            phrases = [[part] for stretch in stretches for part in _short_enough(text, *stretch)]
        else:
            phrases = list(self._phrases(_WRAPPED_LINE_END.sub(lambda end: JOINT * len(end[0]), text)))
        for words in phrases:
            found.answers(self.clean(text[words[0][0] : words[-1][1]]))
        return found._replace(phrases=phrases)

    def _spans(
        self, found: _Found, words: list[Bounds], settled: dict[str, Candidate], glosses: Mapping[int, str]
    ) -> Iterator[Span]:
        """A phrase is one term unless that is doubtful; then each of its words is tried.

        `settled` holds the terms to which the text so far has given an answer.
        """
        offset, text, _ = found.passage
        whole = words[0][0], words[-1][1]
        terms = {bounds: self.clean(text[slice(*bounds)]) for bounds in (whole, *words)}
        candidates = found.answers(terms[whole])
        if (name := family_name(candidates, len(words))) and name.probability >= self._least:
            settled[terms[words[-1]]] = name
        for attempt in [whole], words:
            spans = []
            for start, end in attempt:
                term = terms[start, end]
                answer = settled.get(term) or likeliest(found.answers(term))
                if answer and term not in settled and (start, end) != whole:
                    answer = within(answer, candidates)
                if answer and answer.probability >= self._least:
                    spans.append(
                        Span(offset + start, offset + end, text[start:end], answer.target, answer.probability)
                    )
            if spans:
                break
        yield from spans
        gloss = glosses.get(offset + whole[1], "")
        if gloss and not self.reverse and not (spans and bare(spans[-1].target) == bare(gloss)):
            answer = likeliest(self._answers_favouring(dict.fromkeys(words_of(gloss), 1))(terms[whole]))
            if answer and bare(answer.target) == bare(gloss) and answer.probability >= self._least:
                settled[terms[whole]] = Candidate(gloss, answer.probability)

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

    def _answers_with(self, model: Transliterator) -> Answers:
        @lru_cache(_TERMS_REMEMBERED)
        def answers(term: str) -> list[Candidate]:
            if not self.reverse and len(term) < _SHORTEST_TERM:
                return []
            best = model.decode(term, reverse=self.reverse)
            if self.reverse and not (
                best and model.script.words.search(model.script.lowered(best[0].target))
            ):
                _warn_of_unread(term)
                return []
            if self.reverse:
                return [replace(each, target=model.script.unpaused(each.target)) for each in best]
            # Rivals matter only if they might lift the first answer over the threshold.
            is_settled = not best or best[0].probability >= self._least
            return best if is_settled else model.decode(term, RIVALS)

        return answers

    def _answers_favouring(self, counts: Mapping[str, float]) -> Answers:
        favoured, written = (
            self._answers_with(transliterator_of(self.model).favouring(counts)),
            set(map(bare, counts)),
        )
        return lambda term: in_context(favoured(term), self._plain_answers(term), written)

    def _cost(self, term: str) -> float:
        """That of the entries alone, since what Kinds adds does not compare between terms."""
        found = alternatives(cascade_of(self.model), [term], RIVALS) if len(term) <= ITEM_CHARACTERS else []
        return total_cost(sorted([(each[0], each[2]) for one in found for each in one.answers], key=by_cost))


def _warn_of_unread(term: str) -> None:
    warn_on_stderr(f"the model has no reading for {term}; give one in --dictionary")


def _short_enough(text: str, start: int, end: int) -> Iterator[Bounds]:
    """A stretch in parts that can be decoded, cut at spaces where it has them."""
    while end - start > ITEM_CHARACTERS:
        words = list(_SPACED_WORD.finditer(text, start, start + ITEM_CHARACTERS))
        cut, resume = (words[-2].end(), words[-1].start()) if len(words) > 1 else (words[0].end(),) * 2
        yield start, cut
        start = end - len(text[resume:end].lstrip())
    yield start, end


def _a_letter(model: Model) -> str:
    alphabet = cascade_of(model).alphabets.script
    for letter in alphabet:
        if letter.isalpha() and cascade_of(model).script.words.fullmatch(letter):
            return letter
    raise ModelError(f"{MANIFEST}: its script has no letters; {REMEDY}")

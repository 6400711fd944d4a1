"""Take what is to be mined as the API does: as files, or as Python values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from gairai._decode.model import Model, cascade_of, transliterator_of
from gairai._mine.candidates import PhrasePair
from gairai._mine.counting import Query
from gairai._text.broken import Warn, warn_on_stderr
from gairai._text.options import DETECT, ReadOptions

if TYPE_CHECKING:
    from gairai._mine.logs import Bookmark

Input = str | PathLike[str] | Iterable[Any]
"""A file, or what it would hold: queries (or a count for each), lines of text, or (source, target) tuples."""


@dataclass(frozen=True)
class Reader:
    """Streams each miner's items. A broken line is told to `warn`, and skipped."""

    model: Model
    options: ReadOptions = DETECT
    warn: Warn = warn_on_stderr

    def queries(
        self, log: Input, *, are_sources: bool, bookmark: "Bookmark | None" = None
    ) -> Iterable[Query]:
        if isinstance(log, Mapping):
            return log.items()
        if not isinstance(log, str | PathLike):
            return ((query.strip(), 1.0) for query in log)
        from gairai._mine.logs import read_queries

        def is_other_side(cell: str) -> bool:
            if are_sources:
                return not self._is_source(cell)
            return self._is_source(cell) or 2 * sum(map(str.isalpha, cell)) < len(cell)

        options = self._options if are_sources else self._or_western
        return read_queries(log, options, is_other_side, self.warn, bookmark)

    def segments(self, inputs: Sequence[Input]) -> Iterator[tuple[str, str]]:
        from gairai._text.parallel import read_parallel

        if files := [each for each in inputs if isinstance(each, str | PathLike)]:
            grammar = transliterator_of(self.model).folder.manifest.grammar
            segments = read_parallel(
                files, self._or_western, is_source=self._is_source, warn=self.warn, grammar=grammar
            )
            yield from ((source, target) for source, target, _ in segments)
        for each in inputs:
            if not isinstance(each, str | PathLike):
                yield from ((row[0], row[1]) for row in each)

    def paragraphs(self, inputs: Sequence[Input]) -> Iterator[str]:
        from gairai._text.html import read_paragraphs

        for each in inputs:
            if isinstance(each, str | PathLike):
                yield from (line.text for line in read_paragraphs(each, self._options, warn=self.warn))
            else:
                yield from each

    def phrase_pairs(self, inputs: Sequence[Input]) -> Iterator[PhrasePair]:
        from gairai._text.phrase_table import read_phrase_pairs

        for each in inputs:
            if isinstance(each, str | PathLike):
                rows = read_phrase_pairs(each, self._options, is_source=self._is_source, warn=self.warn)
                yield from map(PhrasePair._make, rows)
            else:
                yield from (PhrasePair(row[0], row[1]) for row in each)

    @property
    def _options(self) -> ReadOptions:
        return transliterator_of(self.model).read_options(self.options)

    @property
    def _or_western(self) -> ReadOptions:
        """For a file that may hold targets alone, and so need not be in an encoding of the source script."""
        encodings = dict.fromkeys((*self._options.legacy_encodings, "cp1252"))
        return self._options._replace(legacy_encodings=tuple(encodings))

    def _is_source(self, text: str) -> bool:
        return not text.isascii() and cascade_of(self.model).script.occurs_in(text)

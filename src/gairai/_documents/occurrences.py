"""Count the terms of a text, for `--first` and `--glossary`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from gairai._decode.annotation import Annotator, Passage, Span

if TYPE_CHECKING:
    from gairai._mine.tally import MinedPair


class Occurrences:
    """A term is the same however it is typed, and another if it has another answer."""

    def __init__(self, annotator: Annotator, *, first: bool) -> None:
        self._annotator, self._only_first = annotator, first
        self._counts = Counter[tuple[str, str]]()
        self._firsts: dict[tuple[str, str], Span] = {}
        self._shown: set[tuple[str, str]] = set()

    def add(self, span: Span, *, can_show: bool = True) -> bool:
        """Count a term, and say whether this occurrence is one to annotate."""
        key = self._annotator.clean(span.source), span.target
        self._counts[key] += 1
        self._firsts.setdefault(key, span)
        if not can_show or (self._only_first and key in self._shown):
            return False
        self._shown.add(key)
        return True

    def chosen(self, passages: Iterable[Passage]) -> Iterator[Passage]:
        for passage in passages:
            yield passage._replace(spans=list(filter(self.add, passage.spans)))

    def glossary(self) -> Iterator["MinedPair"]:
        """The commonest first. As in every lexicon, the source is the side in the model's script."""
        from gairai._mine.tally import MinedPair

        for key, count in self._counts.most_common():
            span = self._firsts[key]
            term = self._annotator.clean(span.source)
            source, target = (span.target, term) if self._annotator.reverse else (term, span.target)
            yield MinedPair(source, target, span.probability, count)

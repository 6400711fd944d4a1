"""Count the terms of a query log: a map over shards of its lines, and a merge."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from gairai._limits import ITEM_CHARACTERS
from gairai._mine.running_text import RunningText
from gairai._mine.shards import Report, sharded
from gairai._parallel import Executor

Query = tuple[str, float]
"""A line of a log, and how many times it was asked."""

_SHARD_QUERIES = 20_000


@dataclass
class Counts:
    """Its size follows the number of distinct terms."""

    terms: dict[str, float] = field(default_factory=dict)
    examples: dict[str, str] = field(default_factory=dict)
    """The first query that held each term, unless it was the term alone."""
    lines: int = 0

    def add(self, term: str, count: float, query: str) -> None:
        if term in self.terms:
            self.terms[term] += count
            return
        self.terms[term] = count
        if query != term:
            self.examples[term] = query[:ITEM_CHARACTERS]

    def merge(self, other: "Counts") -> None:
        self.lines += other.lines
        for term, count in other.terms.items():
            self.add(term, count, other.example(term))

    def subtract(self, other: "Counts") -> None:
        for term, count in other.terms.items():
            self.terms[term] = self.terms.get(term, 0.0) - count
            if self.terms[term] <= 0:
                del self.terms[term]
                self.examples.pop(term, None)

    def example(self, term: str) -> str:
        return self.examples.get(term, term)


@dataclass(frozen=True)
class SourceCounter:
    """Counts the phrases in the source script, each in its clean form."""

    text: RunningText

    def __call__(self, shard: Sequence[Query]) -> Counts:
        counts = Counts(lines=len(shard))
        for query, count in _summed(shard).items():
            for term in self._terms(query):
                if len(term) <= ITEM_CHARACTERS:
                    counts.add(term, count, query)
        return counts

    def _terms(self, query: str) -> list[str]:
        """A query is one term if it has nothing else, as in アスペン ホテル or Tシャツ."""
        script, clean = self.text.script, self.text.clean(query)
        before, *pieces = script.split(clean)
        phrases = [phrase.strip(script.separator) for phrase in pieces[::2]]
        phrases = [
            phrase for phrase in phrases if len(phrase) <= ITEM_CHARACTERS and self.text.has_term(phrase)
        ]
        if len(pieces) == 2 and phrases and _is_attached(before) and _is_attached(pieces[1]):
            return [before + phrases[0] + pieces[1]]
        if phrases and not "".join([before, *pieces[1::2]]).strip():
            return [script.separator.join(phrases)]
        return phrases


@dataclass(frozen=True)
class TargetCounter:
    """Counts whole queries, leaving out those that hold the source script."""

    text: RunningText

    def __call__(self, shard: Sequence[Query]) -> Counts:
        counts = Counts(lines=len(shard))
        for query, count in _summed(shard).items():
            if len(query) <= ITEM_CHARACTERS and (query.isascii() or not self.text.has_term(query)):
                counts.add(query, count, query)
        return counts


def count_terms(
    counter: Callable[[Sequence[Query]], Counts],
    queries: Iterable[Query],
    executor: Executor,
    report: Report = lambda _: None,
) -> Counts:
    counts = Counts()
    for each in executor(counter, sharded(queries, lambda query: len(query[0]) // 16, _SHARD_QUERIES)):
        counts.merge(each)
        report(f"counted {len(counts.terms):,} terms in {counts.lines:,} lines")
    return counts


def _summed(queries: Iterable[Query]) -> dict[str, float]:
    counts: dict[str, float] = {}
    for query, count in queries:
        counts[query] = counts.get(query, 0.0) + count
    return counts


def _is_attached(text: str) -> bool:
    return not text or (text.isascii() and text.replace("-", "").isalnum())

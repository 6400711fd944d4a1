"""Keep what a miner needs of each input in the run, so that no log is read twice or need be kept."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from gairai._errors import InputError
from gairai._harvest.records import read_records, write_records
from gairai._harvest.run import Run, StoredInput
from gairai._mine.api import MinerName
from gairai._mine.counting import Counts, SourceCounter, TargetCounter, count_terms
from gairai._mine.inputs import Input, Reader
from gairai._mine.running_text import RunningText
from gairai._mine.shards import Report
from gairai._parallel import Executor
from gairai._text.chunks import can_be_reread
from gairai._text.parallel import are_two_sides

SOURCES, TARGETS = "sources", "targets"

_CELLS: dict[str, tuple[Any, ...]] = {
    SOURCES: (str, (int, float), str),
    TARGETS: (str, (int, float), str),
    "parallel": (str, str),
    "snippets": (str,),
    "candidates": (str, str, str),
}


@dataclass(frozen=True)
class Intake:
    run: Run
    reader: Reader
    executor: Executor
    report: Report

    def added(
        self, earlier: Sequence[StoredInput], miner: MinerName, inputs: Sequence[Input]
    ) -> list[StoredInput]:
        """The `earlier` inputs, and then those of these that are new, whatever they are called."""
        distinct: dict[str, StoredInput] = {}
        for each in [*earlier, *self._store_all(miner, inputs)]:
            distinct.setdefault(each.digest, each)
        return list(distinct.values())

    def _store_all(self, miner: MinerName, inputs: Sequence[Input]) -> Iterator[StoredInput]:
        if miner == "queries":
            yield from (
                self._store(role, [log]) for role, log in zip((SOURCES, TARGETS), inputs, strict=False)
            )
        elif miner == "parallel" and all(map(_is_file, inputs)) and are_two_sides(list(map(_name, inputs))):
            yield self._store(miner, inputs)
        else:
            yield from (self._store(miner, [each]) for each in inputs)

    def _store(self, role: str, inputs: Sequence[Input]) -> StoredInput:
        name, digest = ", ".join(map(_name, inputs)), _digest(role, inputs)
        if not digest or not self.run.input_file(digest).exists():
            draft = self.run.scratch / "input"
            write_records(draft, self._rows(role, inputs))
            if not any(read_records(draft, *_CELLS[role])):
                raise InputError(
                    f"{name}: nothing to harvest from; check --lang, and the order of the inputs"
                )
            digest = digest or _digest(role, [draft])
            self.run.input_file(digest).parent.mkdir(exist_ok=True)
            draft.replace(self.run.input_file(digest))
        return StoredInput(name, role, digest)

    def _rows(self, role: str, inputs: Sequence[Input]) -> Iterable[Sequence[object]]:
        text = RunningText(self.reader.model)
        if role in (SOURCES, TARGETS):
            counter = SourceCounter(text) if role == SOURCES else TargetCounter(text)
            queries = self.reader.queries(inputs[0], are_sources=role == SOURCES)
            counts = count_terms(counter, queries, self.executor, self.report)
            return ((term, count, counts.examples.get(term, "")) for term, count in counts.terms.items())
        rows: Iterable[Sequence[str]]
        if role == "snippets":
            rows = zip(self.reader.paragraphs(inputs))
        else:
            rows = self.reader.segments(inputs) if role == "parallel" else self.reader.phrase_pairs(inputs)
        return (row for row in rows if not row[0].isascii() and text.script.occurs_in(row[0]))


def stored_rows(run: Run, inputs: Iterable[StoredInput], role: str) -> Iterator[Any]:
    for each in inputs:
        if each.role == role:
            yield from read_records(run.input_file(each.digest), *_CELLS[role])


def stored_counts(run: Run, inputs: Iterable[StoredInput], role: str) -> Counts:
    counts = Counts()
    for term, count, example in stored_rows(run, inputs, role):
        counts.add(term, count, example or term)
    return counts


def _digest(role: str, inputs: Sequence[Input]) -> str:
    """Of the files' bytes. Nothing for a pipe or Python values, which are known only once they are read."""
    digest = hashlib.sha256(role.encode())
    for each in inputs:
        if not isinstance(each, str | PathLike) or not can_be_reread(each):
            return ""
        try:
            with Path(each).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            return ""  # the reader will say why
    return digest.hexdigest()[:20]


def _is_file(given: Input) -> bool:
    return isinstance(given, str | PathLike)


def _name(given: Input) -> str:
    return fspath(given) if isinstance(given, str | PathLike) else "given values"

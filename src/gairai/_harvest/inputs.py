"""Keep what a miner needs of each input in the run, so that no log is read twice or need be kept."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from gairai._errors import InputError
from gairai._harvest.growth import DIGEST_LENGTH, Contents, line_digests
from gairai._harvest.records import read_records, write_records
from gairai._harvest.run import Run, StoredInput
from gairai._mine.api import MinerName
from gairai._mine.counting import Counts, SourceCounter, TargetCounter, count_terms
from gairai._mine.inputs import Input, Reader
from gairai._mine.logs import Bookmark
from gairai._mine.running_text import RunningText
from gairai._mine.shards import Report
from gairai._parallel import Executor
from gairai._text.chunks import StrPath, can_be_reread
from gairai._text.parallel import are_two_sides
from gairai._text.tables import SAMPLE_ROWS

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
        """The `earlier` inputs with these. One that has grown takes the place of what it was."""
        stored = list(earlier)
        for role, given in _by_role(miner, inputs):
            former, new = self._take([each for each in stored if each.role == role], role, given)
            if former:
                stored[stored.index(former)] = new
            else:
                stored.append(new)
        return stored

    def _take(
        self, earlier: Sequence[StoredInput], role: str, inputs: Sequence[Any]
    ) -> tuple[StoredInput | None, StoredInput]:
        """The one of the `earlier` inputs that this is or was, if any, and this as it is now stored."""
        new = StoredInput(", ".join(map(_name, inputs)), role, _digest(role, inputs))
        if not new.digest:
            new = self._store(new, inputs)
        if same := next((each for each in earlier if new.digest in (each.digest, *each.outgrown)), None):
            return same, same
        if not all(map(_can_be_reread, inputs)):
            return None, new

        files = [Contents(path, [one for each in earlier for one in each.extents]) for path in inputs]
        new = replace(new, extents=[each.extent for each in files])
        grown = [each for each in earlier if _has_grown(each, new, files, inputs)]
        if not grown:
            return self._rewritten(earlier, new), self._store(new, inputs)
        former = max(grown, key=lambda each: sum(extent.size for extent in each.extents))
        if former.extents == new.extents:
            return former, former
        new = replace(new, outgrown=[*former.outgrown, former.digest])
        # The columns of a log are judged by its first rows, so until it has them all it is counted anew.
        return former, self._store(new, inputs, former if former.bookmark.line > SAMPLE_ROWS else None)

    def _rewritten(self, earlier: Sequence[StoredInput], new: StoredInput) -> StoredInput | None:
        """The input of the same name, if this still begins as that did. Otherwise that has been rotated."""
        former = next((each for each in reversed(earlier) if each.name == new.name), None)
        if former and [each.head for each in former.extents] == [each.head for each in new.extents]:
            self.reader.warn(
                f"{new.name}: it has been cut short or edited since the last run, "
                "so it is read again and replaces what the run had from it"
            )
            return former
        if former:
            self.reader.warn(
                f"{new.name}: it no longer begins as it did, so it is added as a new input; "
                "if it was rotated, name the rotated file in another run to take in its last lines"
            )
        return None

    def _store(
        self, new: StoredInput, inputs: Sequence[Input], former: StoredInput | None = None
    ) -> StoredInput:
        """Read the input, or only what a log has gained since it was stored as `former`."""
        role, draft = new.role, self.run.scratch / "input"
        bookmark = Bookmark(former.bookmark.line if former else 0)
        if role in (SOURCES, TARGETS):
            counts = self._counts(role, inputs[0], bookmark, former)
            write_records(draft, ((t, n, counts.examples.get(t, "")) for t, n in counts.terms.items()))
        else:
            write_records(draft, self._rows(role, inputs))
        if not any(read_records(draft, *_CELLS[role])):
            raise InputError(
                f"{new.name}: nothing to harvest from; check --lang, and the order of the inputs"
            )
        digest = new.digest or _digest(role, [draft])
        self.run.input_file(digest).parent.mkdir(exist_ok=True)
        draft.replace(self.run.input_file(digest))
        return replace(new, digest=digest, bookmark=bookmark)

    def _counts(self, role: str, log: Input, bookmark: Bookmark, former: StoredInput | None) -> Counts:
        text = RunningText(self.reader.model)
        counter = SourceCounter(text) if role == SOURCES else TargetCounter(text)
        queries = self.reader.queries(log, are_sources=role == SOURCES, bookmark=bookmark)
        gained = count_terms(counter, queries, self.executor, self.report)
        if not former:
            return gained
        counts = stored_counts(self.run, [former], role)
        counts.subtract(counter([(former.bookmark.query, former.bookmark.count)]))  # it was read again
        counts.merge(gained)
        return counts

    def _rows(self, role: str, inputs: Sequence[Input]) -> Iterable[Sequence[object]]:
        text = RunningText(self.reader.model)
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


def _by_role(miner: MinerName, inputs: Sequence[Input]) -> list[tuple[str, Sequence[Input]]]:
    if miner == "queries":
        return [(role, [log]) for role, log in zip((SOURCES, TARGETS), inputs, strict=False)]
    if miner == "parallel" and all(map(_is_file, inputs)) and are_two_sides(list(map(_name, inputs))):
        return [(miner, inputs)]
    return [(miner, [each]) for each in inputs]


def _has_grown(
    former: StoredInput, new: StoredInput, files: Sequence[Contents], paths: Sequence[StrPath]
) -> bool:
    if former.extents:
        return len(files) == len(former.extents) and all(map(Contents.extends, files, former.extents))
    # Format 1 kept no sizes, so the file may have ended after any line.
    beginnings = zip(*map(line_digests, paths), strict=False)
    return former.name == new.name and any(_joined(new.role, each) == former.digest for each in beginnings)


def _digest(role: str, inputs: Sequence[Any]) -> str:
    """Of the files' bytes. Nothing for a pipe or Python values, which are known only once they are read."""
    if not all(map(_can_be_reread, inputs)):
        return ""
    digests = []
    for each in inputs:
        try:
            with Path(each).open("rb") as file:
                digests.append(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            return ""  # the reader will say why
    return _joined(role, digests)


def _joined(role: str, digests: Iterable[bytes]) -> str:
    return hashlib.sha256(role.encode() + b"".join(digests)).hexdigest()[:DIGEST_LENGTH]


def _can_be_reread(given: Input) -> bool:
    return isinstance(given, str | PathLike) and can_be_reread(given)


def _is_file(given: Input) -> bool:
    return isinstance(given, str | PathLike)


def _name(given: Input) -> str:
    return fspath(given) if isinstance(given, str | PathLike) else "given values"

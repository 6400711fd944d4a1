"""A run's folder. Each file and each round appears whole or not at all, so a killed run can go on."""

import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, astuple, dataclass, field
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, get_type_hints

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._harvest.growth import Extent
from gairai._harvest.records import REMEDY, read_records, write_records
from gairai._harvest.rounds import HarvestRound
from gairai._lexicon.formats import write_lexicon
from gairai._mine.api import PAPERS, MinerName
from gairai._mine.logs import Bookmark
from gairai._mine.tally import MinedPair
from gairai._model.folder import RUN_MANIFEST, RUN_MODEL
from gairai._text.atomic import replace_file, replace_folder, writing

FORMAT = 2

_KIND = "gairai run"
_LOCK = ".lock"
_FIGURES, _FOUND, _PAIRS = "figures.json", "found.jsonl.gz", "pairs.tsv"
_NUMBER = (int, float)

_Record = TypeVar("_Record")


@dataclass(frozen=True)
class Settings:
    min_confidence: float = 0.8
    learn_from: str = "confident"
    min_count: float = 0
    compounds: bool = False


@dataclass(frozen=True)
class StoredInput:
    """What the run has taken from one input, which is in `inputs/` under its `digest`."""

    name: str
    role: str
    digest: str
    extents: list[Extent] = field(default_factory=list)
    """Of each of its files. A pipe has none, and neither has an input of format 1."""
    bookmark: Bookmark = field(default_factory=Bookmark)
    outgrown: list[str] = field(default_factory=list)
    """The digests that it had before it grew."""


@dataclass(frozen=True)
class RunManifest:
    miner: MinerName
    settings: Settings = Settings()
    origin: dict[str, str] = field(default_factory=dict)
    """A digest of each thing that the starting model was made from."""
    inputs: list[StoredInput] = field(default_factory=list)
    best_round: int | None = None
    """The round that the model is of."""
    lexicon_round: int | None = None


class Run:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.start, self.model, self.scratch = path / "start", path / RUN_MODEL, path / ".scratch"
        self.lexicon, self.report = path / "lexicon.tsv", path / "report.html"

    def exists(self) -> bool:
        return (self.path / RUN_MANIFEST).exists()

    def has_begun(self) -> bool:
        """Until it has a starting model, a run is bound to nothing that it was given."""
        return self.exists() and self.start.exists()

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Be the folder's only writer. The system frees the lock of a process that dies."""
        with needs_extra("train", "harvesting"):
            from filelock import FileLock, Timeout

        if self.path.is_file() or (not self.exists() and any(self.path.glob("[!.]*"))):
            raise InputError(f"{self.path}: this is not a harvest, so it is left alone; name a new folder")
        lock = FileLock(self.path / _LOCK, blocking=False)
        with writing(str(self.path)):
            self.path.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire()
            except Timeout:
                raise InputError(
                    f"{self.path}: another harvest is writing here; wait for it, or name another folder"
                ) from None
        try:
            self._remove_drafts()
            yield
        finally:
            self._remove_drafts()
            lock.release()

    def manifest(self) -> RunManifest:
        if not self.exists():
            raise InputError(f"{self.path}: not a harvest; name a folder that gairai harvest wrote")
        with _reading(self.path / RUN_MANIFEST) as fields:
            if fields.pop("kind") != _KIND:
                raise KeyError("kind")
            if (version := fields.pop("format")) > FORMAT:
                raise InputError(
                    f"{self.path}: run format {version} is newer than this release; upgrade gairai"
                )
            if fields["miner"] not in PAPERS:
                raise KeyError("miner")
            fields["settings"] = _record(Settings, fields["settings"])
            fields["inputs"] = [_stored_input(each, version) for each in fields["inputs"]]
            return _record(RunManifest, fields | {"origin": dict(fields["origin"])})

    def save(self, manifest: RunManifest) -> None:
        _write_json(self.path / RUN_MANIFEST, {"kind": _KIND, "format": FORMAT, **asdict(manifest)})

    def input_file(self, digest: str) -> Path:
        return self.path / "inputs" / f"{Path(digest).name}.jsonl.gz"

    def remove_other_inputs(self, kept: Sequence[StoredInput]) -> None:
        files = {self.input_file(each.digest) for each in kept}
        for path in set(self.path.glob("inputs/*.jsonl.gz")) - files:
            path.unlink()

    def rounds(self) -> list[tuple[str, HarvestRound]]:
        """Each round, after a digest of the inputs, settings and decisions that it had."""
        rounds: list[tuple[str, HarvestRound]] = []
        while (folder := self._round(len(rounds))).exists():
            with _reading(folder / _FIGURES) as fields:
                rounds.append((fields.pop("conditions"), _record(HarvestRound, fields)))
        return rounds

    def last_stage(self) -> tuple[str, list[HarvestRound]]:
        """The conditions of the last round, and the rounds from the last opening on."""
        rounds = self.rounds()
        first = max((figures.number for _, figures in rounds if figures.opening), default=0)
        return rounds[-1][0] if rounds else "", [figures for _, figures in rounds[first:]]

    def found(self, number: int) -> list[MinedPair]:
        """All that a round found, however doubtful, the most confident first."""
        rows = read_records(self._round(number) / _FOUND, str, str, _NUMBER, _NUMBER, str)
        return [MinedPair(*row) for row in rows]

    def add_round(
        self, conditions: str, figures: HarvestRound, found: Sequence[MinedPair], pairs: Sequence[MinedPair]
    ) -> None:
        with replace_folder(self._round(figures.number)) as draft:
            write_records(draft / _FOUND, map(astuple, found))
            write_lexicon(pairs, draft / _PAIRS)
            _write_json(draft / _FIGURES, {**asdict(figures), "conditions": conditions})

    def _round(self, number: int) -> Path:
        return self.path / "rounds" / f"{number:02}"

    def _remove_drafts(self) -> None:
        for draft in [self.scratch, *self.path.glob(".*.tmp"), *self.path.glob("*/.*.tmp")]:
            if draft.is_dir():
                shutil.rmtree(draft, ignore_errors=True)
            else:
                draft.unlink(missing_ok=True)


@contextmanager
def _reading(path: Path) -> Iterator[Any]:
    try:
        yield json.loads(path.read_bytes())
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: missing or damaged; {REMEDY}") from error


def _stored_input(fields: dict[str, Any], version: int) -> StoredInput:
    if version == 1:
        fields |= {"extents": [], "bookmark": asdict(Bookmark()), "outgrown": []}
    fields["extents"] = [_record(Extent, each) for each in fields["extents"]]
    fields["bookmark"] = _record(Bookmark, fields["bookmark"])
    return _record(StoredInput, fields | {"outgrown": list(fields["outgrown"])})


def _record(kind: type[_Record], fields: dict[str, Any]) -> _Record:
    """A dataclass whose plain fields have the types that it declares."""
    for name, declared in get_type_hints(kind).items():
        is_plain = isinstance(declared, type | UnionType)
        if is_plain and not isinstance(fields[name], _NUMBER if declared is float else declared):
            raise TypeError(name)
    return kind(**fields)


def _write_json(path: Path, fields: object) -> None:
    with replace_file(path) as draft:
        draft.write_text(json.dumps(fields, indent=1) + "\n")

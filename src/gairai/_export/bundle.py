"""Put an export's files in place: in a folder, or as one file with its companions beside it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gairai._errors import InputError
from gairai._text.atomic import check_replaceable, write_files, write_folder, writing

NOTE, LICENCES = "README.md", "LICENCES.md"
_RECORD = "export.json"
_KIND = "gairai export"
_FORMAT = 1


@dataclass(frozen=True)
class Destination:
    """Where an export goes. If `main` names one of its files, `path` is that file, and otherwise a folder."""

    path: Path
    main: str | None

    @classmethod
    def of(cls, path: Path, main: str | None) -> "Destination":
        """Refuses a path where writing would destroy anything but an earlier export."""
        if not path.name or path.name == "-":
            raise InputError(f"{path}: an export needs a place of its own; name a new file or folder")
        with writing(str(path)):
            destination = cls(path, main if path.suffix and not path.is_dir() else None)
            if destination.main is None:
                check_replaceable(path)
            holds_something = any(path.iterdir()) if path.is_dir() else path.exists() and path.stat().st_size
            if destination._earlier_files() is None and holds_something:
                raise InputError(
                    f"{path}: this is not an earlier export, so it is left alone; give a new name"
                )
        return destination

    def file(self, name: str) -> Path:
        if self.main is None:
            return self.path / name
        return self.path if name == self.main else self.path.with_name(f"{self.path.name}.{name}")

    def write(self, files: Mapping[str, bytes]) -> None:
        """Replace any earlier export. Files that a user added to its folder are kept."""
        record = json.dumps({"kind": _KIND, "format": _FORMAT, "files": sorted(files)}, indent=1) + "\n"
        earlier = self._earlier_files()
        ours = {self.main} if earlier is None else {self.main, _RECORD, *earlier}
        # The record goes first, so that an export that was killed can be run again.
        files = {_RECORD: record.encode(), **files}
        with writing(str(self.path)):
            for name in files.keys() - ours:
                if self.file(name).exists():
                    raise InputError(f"{self.file(name)}: this file is in the export's way; give a new name")
            if self.main is None:
                write_folder(self.path, files, stale=earlier or ())
                return
            write_files({self.file(name): content for name, content in files.items()})
            for name in set(earlier or ()) - files.keys():
                self.file(name).unlink(missing_ok=True)

    def _earlier_files(self) -> list[str] | None:
        """What the record of an earlier export lists, if there is one."""
        try:
            record = json.loads(self.file(_RECORD).read_bytes()) if self.file(_RECORD).is_file() else {}
            if record["kind"] != _KIND:
                return None
            if record["format"] > _FORMAT:
                raise InputError(
                    f"{self.path}: export format {record['format']} is newer than this release writes "
                    f"({_FORMAT}); upgrade gairai, or give a new name"
                )
            return [name for name in record["files"] if name == Path(name).name and name.isprintable()]
        except (OSError, ValueError, KeyError, TypeError, RecursionError):
            return None

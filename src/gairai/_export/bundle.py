"""Put an export's files in place: in a folder, or as one file with its companions beside it."""

import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gairai._errors import InputError
from gairai._text.atomic import replace_file, replace_folder

NOTE = "README.md"
_RECORD = "export.json"
_KIND = "gairai export"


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
        destination = cls(path, main if path.suffix and not path.is_dir() else None)
        if destination.main is None and path.exists() and not path.is_dir():
            raise InputError(f"{path}: this is a file, and this export is a folder; name a new folder")
        holds_something = any(path.iterdir()) if path.is_dir() else path.exists() and path.stat().st_size
        if holds_something and destination._earlier_files() is None:
            raise InputError(f"{path}: this is not an earlier export, so it is left alone; give a new name")
        return destination

    def file(self, name: str) -> Path:
        if self.main is None:
            return self.path / name
        return self.path if name == self.main else self.path.with_name(f"{self.path.name}.{name}")

    def write(self, files: Mapping[str, bytes]) -> None:
        """Replace any earlier export. Files that a user added to its folder are kept."""
        record = json.dumps({"kind": _KIND, "files": sorted(files)}, indent=1) + "\n"
        files, stale = {_RECORD: record.encode(), **files}, set(self._earlier_files() or ())
        if self.main is None:
            self._write_folder(files, stale)
            return
        for name in files.keys() - stale - {self.main, _RECORD}:
            if self.file(name).exists():
                raise InputError(f"{self.file(name)}: this file is in the export's way; give a new name")
        for name, content in files.items():
            with replace_file(self.file(name)) as draft:
                draft.write_bytes(content)
        for name in stale - files.keys():
            self.file(name).unlink(missing_ok=True)

    def _write_folder(self, files: Mapping[str, bytes], stale: set[str]) -> None:
        with replace_folder(self.path) as draft:
            if self.path.exists():
                ours = {self.file(name) for name in (*files, *stale)}
                shutil.copytree(
                    self.path,
                    draft,
                    symlinks=True,
                    ignore=lambda parent, names: [name for name in names if Path(parent, name) in ours],
                    dirs_exist_ok=True,
                )
            for name, content in files.items():
                (draft / name).write_bytes(content)

    def _earlier_files(self) -> list[str] | None:
        try:
            record = json.loads(self.file(_RECORD).read_bytes())
            return [Path(name).name for name in record["files"]] if record["kind"] == _KIND else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

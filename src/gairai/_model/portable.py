"""Let an open model cross to another process, and be the same model there."""

from os import PathLike
from pathlib import Path
from typing import Any

from gairai._errors import ModelError
from gairai._model.folder import ModelFolder
from gairai._model.manifest import Manifest, read_manifest


class PortableFolder(ModelFolder):
    """Pickles as its path for as long as that holds the same model, and from then on as a copy."""

    def __init__(self, name_or_folder: str | PathLike[str]) -> None:
        super().__init__(name_or_folder)
        self._absolute = self.path.resolve()

    def __reduce__(self) -> tuple[Any, ...]:
        if self._is_in_place():
            return _reopen, (self._absolute, self.manifest)
        return CopiedFolder.of(self).__reduce__()

    def _is_in_place(self) -> bool:
        try:
            return read_manifest(self._absolute) == self.manifest
        except ModelError:
            return False


class CopiedFolder(ModelFolder):
    """A model's files in memory, already checked. Its `path` only names it in messages."""

    def __init__(self, path: Path, manifest: Manifest, files: dict[str, bytes]) -> None:
        self.path, self.manifest, self._files, self._checked = path, manifest, dict(files), set(files)

    @classmethod
    def of(cls, folder: ModelFolder) -> "CopiedFolder":
        return cls(folder.path, folder.manifest, {name: bytes(folder[name]) for name in folder})

    def __reduce__(self) -> tuple[Any, ...]:
        return CopiedFolder, (self.path, self.manifest, self._files)


def _reopen(path: Path, manifest: Manifest) -> PortableFolder:
    folder = PortableFolder(path)
    if folder.manifest != manifest:
        raise ModelError(f"{path}: replaced since this model was pickled; load it again")
    return folder

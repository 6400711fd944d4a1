"""Find, open and write model folders."""

import os
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path

from gairai._errors import InputError, ModelError
from gairai._model.manifest import (
    MANIFEST,
    REMEDY,
    Checksum,
    Manifest,
    NewerModelError,
    is_model,
    read_manifest,
)
from gairai._shipped import MODELS

DEFAULT_MODEL = "ja-en"
RUN_MANIFEST, RUN_MODEL = "run.json", "model"  # in the folder of a harvest

_SMALLEST_MAPPED = 64 << 10  # a smaller file is read as quickly

Content = bytes | memoryview
Files = Mapping[str, Content]


class ModelFolder(Mapping[str, Content]):
    """A model's files by name. Sizes are checked at once, and each checksum when its file is first used.

    All are read or mapped at once, so a model that is retrained meanwhile cannot give a mix of old and new.
    One that is `in_memory` holds no file open, as Windows demands of a folder that is to be replaced.
    """

    def __init__(self, name_or_folder: str | PathLike[str], *, in_memory: bool = False) -> None:
        self.path = find_model(name_or_folder)
        self.manifest = read_manifest(self.path)
        self._files = {name: self._content(name, in_memory) for name in self.manifest.files}
        self._checked: set[str] = set()

    def __getitem__(self, name: str) -> Content:
        if name not in self._files:
            raise ModelError(f"{self.path / MANIFEST}: it does not list {name}; {REMEDY}")
        content = self._files[name]
        if name not in self._checked and Checksum.of(content) != self.manifest.files[name]:
            raise ModelError(f"{self.path / name}: damaged, as its checksum is not the manifest's; {REMEDY}")
        self._checked.add(name)
        return content

    def __contains__(self, name: object) -> bool:
        return name in self._files

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)

    def grammar_folder(self) -> Path:
        """The model's copy of its grammar, once every file of it has passed its check."""
        for name in self:
            if name.startswith("grammar/"):
                _ = self[name]
        return self.path / "grammar"

    def _content(self, name: str, in_memory: bool) -> Content:
        path = self.path / name
        is_file = os.path.isfile(path)  # noqa: PTH113, as Path.is_file raises on an overlong name
        if Path(name).is_absolute() or ".." in Path(name).parts or not is_file:
            raise ModelError(f"{path}: missing from the model; {REMEDY}")
        try:
            with path.open("rb") as file:
                size, listed = os.fstat(file.fileno()).st_size, self.manifest.files[name].size
                if size != listed:
                    raise ModelError(
                        f"{path}: damaged, as it has {size:,} bytes and not {listed:,}; {REMEDY}"
                    )
                return (not in_memory and size >= _SMALLEST_MAPPED and _mapped(path)) or file.read()
        except OSError as error:
            remedy = "check its permissions, and any limit on memory or open files"
            raise ModelError(f"{path}: cannot be read ({error.strerror}); {remedy}") from error


def _mapped(path: Path) -> memoryview | None:
    """By the kernel, since Python's own map holds a descriptor, of which macOS allows only 256."""
    try:
        from gairai._kernel import map_file
    except ImportError:
        return None
    return map_file(os.fsencode(path))


def find_model(name_or_folder: str | PathLike[str]) -> Path:
    """The folder of a model, or of a harvest's best. A user's comes before a shipped one of that name."""
    path = Path(name_or_folder)
    if os.path.isfile(path / RUN_MANIFEST) and not is_model(path):  # noqa: PTH113 (it never raises)
        if not (path / RUN_MODEL).is_dir():
            raise ModelError(
                f"{path}: the harvest has no model yet; wait for it, or run gairai harvest again"
            )
        return path / RUN_MODEL
    shipped = sorted(manifest.parent.name for manifest in MODELS.glob(f"*/{MANIFEST}"))
    if name_or_folder in shipped and not is_model(path):
        return MODELS / path
    if not os.path.isdir(path):  # noqa: PTH112
        from gairai._text.atomic import left_aside

        if aside := left_aside(path):
            raise ModelError(
                f"{path}: a write was killed, and left the model whole as {aside}; rename it back"
            )
        raise ModelError(
            f"{path}: no such model; name a folder that gairai train wrote"
            + (f", or one of {', '.join(shipped)}" if shipped else "")
        )
    return path


def check_destination(folder: Path) -> None:
    """Refuse a destination where a model cannot be written, or would destroy anything but an earlier one."""
    from gairai._text.atomic import check_replaceable, writing

    check_replaceable(folder)
    with writing(str(folder)):
        if folder.exists() and any(folder.iterdir()) and not is_model(folder):
            raise InputError(f"{folder}: this folder is not a model, so it is left alone; name a new folder")
    _listed_files(folder)


def write_model(folder: Path, manifest: Manifest, files: Mapping[str, bytes]) -> None:
    """Write a model beside `folder` and move it into place. Files that a user added there are kept."""
    from gairai._text.atomic import write_folder

    check_destination(folder)
    write_folder(
        folder, {**files, MANIFEST: listing(manifest, files).to_bytes()}, stale=_listed_files(folder)
    )


def listing(manifest: Manifest, files: Mapping[str, bytes]) -> Manifest:
    """The manifest with the checksums of `files`."""
    return manifest._replace(files={name: Checksum.of(files[name]) for name in sorted(files)})


def _listed_files(folder: Path) -> list[str]:
    """Those of an earlier model. A damaged one may be replaced, but one from a newer release may not."""
    try:
        return list(read_manifest(folder).files)
    except NewerModelError:
        raise
    except ModelError:
        return []

"""Replace a file or a folder in one step, so that a failure at any point leaves the old one whole."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gairai._errors import InputError
from gairai._text.chunks import StrPath, display_name

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2
_NAME_CHARACTERS_KEPT = 40
_REMEDIES = {
    errno.ENOSPC: "free some space or write elsewhere",
    errno.EDQUOT: "free some space or write elsewhere",
    errno.EACCES: "check the permissions or write elsewhere",
}


@contextmanager
def writing(name: str) -> Iterator[None]:
    """Turn a failure to write `name` into one line. A closed pipe is no fault, and passes through."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "check the path or write elsewhere")
        raise InputError(f"{name}: cannot be written ({error.strerror or error}); {remedy}") from error


@contextmanager
def replace_file(path: StrPath) -> Iterator[Path]:
    """Yield an empty file that becomes `path` if the block succeeds.

    A symbolic link is followed. A device or a pipe cannot be replaced, so it is yielded itself.
    """
    path, name = Path(path), display_name(path)
    with writing(name):
        if path.is_dir():
            raise InputError(f"{name}: this is a folder; name a file to write")
        if is_stream(path):
            yield path
            return
        destination = _destination(path)
        draft = _sibling(destination, "tmp")
        draft.touch(exist_ok=False)
        try:
            yield draft
            _sync(draft)
            _keep_permissions(destination, draft)
            draft.replace(destination)
            _sync(destination.parent)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def replace_folder(path: StrPath) -> Iterator[Path]:
    """Yield an empty folder that becomes `path` if the block succeeds. What `path` held is then deleted."""
    import shutil

    path, name = Path(path), display_name(path)
    with writing(name):
        if path.exists() and not path.is_dir():
            raise InputError(f"{name}: this is a file; name a folder to write")
        destination = _destination(path)
        draft = _sibling(destination, "tmp")
        draft.mkdir()
        try:
            yield draft
            for entry in [*draft.rglob("*"), draft]:
                if not entry.is_symlink():
                    _sync(entry)
            _keep_permissions(destination, draft)
            if not destination.exists():
                draft.rename(destination)
            elif not _exchange(draft, destination):
                _exchange_in_steps(draft, destination)
            _sync(destination.parent)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def is_stream(path: Path) -> bool:
    """A device, a pipe, or a name such as /dev/stdout for something already open, even if that is a file."""
    folder = path.parent.resolve()
    if folder.name == "fd" and folder.parts[1] in ("dev", "proc"):
        return True
    return path.exists() and (folder == Path("/dev") or not path.is_file())


def _destination(path: Path) -> Path:
    destination = Path(os.path.realpath(path))
    # Renaming needs only the folder's permission, and would defeat a write protection.
    if destination.exists() and not os.access(destination, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    destination.parent.mkdir(parents=True, exist_ok=True)
    return destination


def _sibling(path: Path, suffix: str) -> Path:
    return path.parent / f".{path.name[:_NAME_CHARACTERS_KEPT]}.{os.urandom(4).hex()}.{suffix}"


def _keep_permissions(old: Path, new: Path) -> None:
    # There may be no old file, and some file systems have no permissions.
    with suppress(OSError):
        new.chmod(stat.S_IMODE(old.stat().st_mode))


def _sync(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two paths atomically. False where the system or the file system cannot."""
    import ctypes

    renameat2 = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if renameat2 is None:
        return False
    return bool(renameat2(_AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE) == 0)


def _exchange_in_steps(draft: Path, destination: Path) -> None:
    """A kill between the first two renames leaves the old folder whole, as `.NAME.*.old`."""
    aside = _sibling(destination, "old")
    try:
        destination.rename(aside)
        draft.rename(destination)
    finally:
        if aside.exists():
            aside.rename(draft if destination.exists() else destination)

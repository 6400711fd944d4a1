"""Replace files or a folder in one step, so that a failure at any point leaves the old ones whole."""

import errno
import os
import stat
import sys
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gairai._errors import InputError
from gairai._text.chunks import StrPath, display_name

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2
_NAME_CHARACTERS_KEPT = 40
_REMEDIES = {
    errno.ENOSPC: "free some space or write elsewhere",
    errno.EDQUOT: "free some space or write elsewhere",
    errno.EFBIG: "raise the limit on a file's size, or write elsewhere",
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
    path = Path(path)
    with writing(display_name(path)):
        if is_stream(path):
            yield path
            return
        with _draft_file(path) as (draft, destination):
            yield draft
            _sync(draft)
            draft.replace(destination)
            _sync(destination.parent)


def write_files(files: Mapping[Path, bytes]) -> None:
    """Replace files that belong together, in order. None is touched until all are on the disk."""
    with ExitStack() as drafts:
        moves = []
        for path, content in files.items():
            with writing(display_name(path)):
                if is_stream(path):
                    raise InputError(f"{display_name(path)}: this is not an ordinary file; name one that is")
                draft, destination = drafts.enter_context(_draft_file(path))
                draft.write_bytes(content)
                _sync(draft)
            moves.append((draft, destination))
        for path, (draft, destination) in zip(files, moves, strict=True):
            with writing(display_name(path)):
                draft.replace(destination)
                _sync(destination.parent)


def write_folder(path: Path, files: Mapping[str, bytes], stale: Collection[str] = ()) -> None:
    """Replace the folder with one that has `files`, and whatever else it held but for the `stale` names."""
    with replace_folder(path) as draft:
        for name, content in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(content)
        if path.is_dir():
            _carry_over(path, draft, {path / name for name in (*files, *stale)})


@contextmanager
def replace_folder(path: StrPath) -> Iterator[Path]:
    """Yield an empty folder that becomes `path` if the block succeeds. What `path` held is then deleted."""
    import shutil

    check_replaceable(Path(path))
    with writing(display_name(path)):
        destination = _destination(Path(path))
        draft = _sibling(destination, "tmp")
        try:
            draft.mkdir()
            _keep_permissions(destination, draft)
            yield draft
            for entry in [*draft.rglob("*"), draft]:
                if not entry.is_symlink() and (entry.is_file() or entry.is_dir()):
                    _sync(entry)
            if not destination.exists():
                draft.rename(destination)
            elif not _exchange(draft, destination):
                _exchange_in_steps(draft, destination)
            _sync(destination.parent)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def check_replaceable(folder: Path) -> None:
    """Refuse a place where no folder can be put. It is quick, so long work can ask before it starts.

    A folder that a killed write left aside is put back first, so that the caller sees what it would replace.
    """
    name, real = display_name(folder), Path(os.path.realpath(folder))
    with writing(name):
        if aside := left_aside(real):
            aside.rename(real)
        if real.exists() and not real.is_dir():
            raise InputError(f"{name}: this is a file; name a new folder")
        if os.path.ismount(real):
            raise InputError(f"{name}: a mount point cannot be replaced; name a new folder inside it")
        with suppress(FileNotFoundError):
            if Path.cwd().is_relative_to(real):
                raise InputError(f"{name}: the current folder would be replaced; name a new one, or leave it")
        nearest = next(parent for parent in real.parents if parent.exists())
        if not nearest.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR))
        _check_writable(nearest)
        _check_writable(real)


def left_aside(folder: Path) -> Path | None:
    """Where `folder` is, if it is missing because its writer was killed in the middle of a swap."""
    real = Path(os.path.realpath(folder))
    with suppress(OSError):
        if not real.exists():
            asides = [each for each in real.parent.glob(".*.old") if each.name.startswith(_stem(real))]
            return max(asides, key=os.path.getmtime, default=None)
    return None


def is_stream(path: Path) -> bool:
    """A device, a pipe, or a name such as /dev/stdout for something already open, even if that is a file."""
    folder = Path(os.path.realpath(path.parent))
    if folder.name == "fd" and folder.parts[1] in ("dev", "proc"):
        return True
    return path.exists() and not path.is_dir() and (folder == Path("/dev") or not path.is_file())


@contextmanager
def _draft_file(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty file, and the one that it is to replace. It is deleted unless the block has moved it."""
    if path.is_dir():
        raise InputError(f"{display_name(path)}: this is a folder; name a file to write")
    destination = _destination(path)
    draft = _sibling(destination, "tmp")
    try:
        draft.touch(exist_ok=False)
        _keep_permissions(destination, draft)
        yield draft, destination
    finally:
        with suppress(OSError):
            draft.unlink()


def _carry_over(old: Path, new: Path, left_behind: Collection[Path]) -> None:
    """Files are linked where possible: that takes no space, and a log that is still open stays whole."""
    import shutil

    for entry in old.iterdir():
        place = new / entry.name
        if entry in left_behind:
            continue
        if entry.is_dir() and not entry.is_symlink():
            place.mkdir(exist_ok=True)
            _carry_over(entry, place, left_behind)
            _keep_permissions(entry, place)
        elif not place.exists():  # or else a link to a folder, where there is now a real one
            try:
                os.link(entry, place, follow_symlinks=False)
            except (OSError, NotImplementedError):
                shutil.copy2(entry, place, follow_symlinks=False)


def _destination(path: Path) -> Path:
    destination = Path(os.path.realpath(path))
    # Renaming needs only the folder's permission, and would defeat a write protection.
    _check_writable(destination)
    destination.parent.mkdir(parents=True, exist_ok=True)
    return destination


def _check_writable(path: Path) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")


def _sibling(path: Path, suffix: str) -> Path:
    return path.parent / f"{_stem(path)}{os.urandom(4).hex()}.{suffix}"


def _stem(path: Path) -> str:
    """The checksum tells apart long names that begin alike."""
    return f".{path.name[:_NAME_CHARACTERS_KEPT]}.{zlib.crc32(os.fsencode(path.name)):08x}"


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
    """A kill between the two renames leaves the old folder whole, as `.NAME.*.old`."""
    aside = _sibling(destination, "old")
    try:
        destination.rename(aside)
        draft.rename(destination)
    finally:
        if aside.exists():
            # It is deleted under the draft's name, so that a folder named .old is always whole.
            aside.rename(destination if draft.exists() else draft)

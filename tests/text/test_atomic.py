import errno
import os
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from gairai._errors import InputError
from gairai._text import atomic
from gairai._text.atomic import replace_file, replace_folder, write_files, write_folder


def save_file(path, text, failure=None):
    with replace_file(path) as draft:
        draft.write_text(text)
        if failure:
            raise failure


def save_folder(path, text, failure=None):
    with replace_folder(path) as draft:
        (draft / text).touch()
        if failure:
            raise failure


def contents(path):
    return "".join(entry.name for entry in path.iterdir()) if path.is_dir() else path.read_text()


@pytest.fixture(params=["file", "folder", "folder without an atomic swap"])
def save(request, monkeypatch):
    if "without" in request.param:
        monkeypatch.setattr(atomic, "_exchange", lambda first, second: False)
    return save_file if request.param == "file" else save_folder


def test_the_new_replaces_the_old_and_leaves_no_litter(save, tmp_path):
    path = tmp_path / "parent" / "out"
    save(path, "old")
    save(path, "new")
    assert (contents(path), contents(path.parent)) == ("new", "out")


@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (BrokenPipeError(), BrokenPipeError),
        (OSError(errno.ENOSPC, "No space left on device"), InputError),
    ],
)
def test_a_failure_leaves_the_old(save, tmp_path, failure, raised):
    save(tmp_path / "out", "old")
    with pytest.raises(raised):
        save(tmp_path / "out", "new", failure)
    assert (contents(tmp_path / "out"), contents(tmp_path)) == ("old", "out")


OLD = {"a": b"old", "b": b"old", "sub/mine": b"mine"}
NEW = OLD | {"a": b"new", "b": b"new"}
STEPS = [
    *((os, name) for name in ("mkdir", "open", "fsync", "chmod", "link", "rename", "replace")),
    (Path, "write_bytes"),
]


def files_in(folder):
    paths = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("kind", ["files", "folder", "folder without an atomic swap"])
def test_a_failure_or_a_kill_at_any_step_loses_nothing(tmp_path, monkeypatch, kind, failure):
    """What is on the disk when the step fails is what a kill there would leave."""
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)
    if "without" in kind:
        monkeypatch.setattr(atomic, "_exchange", lambda first, second: False)

    def attempt(out, fatal):
        steps, left = count(), []

        def failing(step):
            def run(*arguments, **options):
                if next(steps) == fatal:
                    left.append((step.__name__, files_in(next(out.parent.glob(".*.old"), out))))
                    raise failure
                return step(*arguments, **options)

            return run

        write_folder(out, OLD)
        with monkeypatch.context() as patch, suppress(InputError, KeyboardInterrupt):
            for owner, name in STEPS:
                patch.setattr(owner, name, failing(getattr(owner, name)))
            if kind == "files":
                write_files({out / "a": b"new", out / "b": b"new"})
            else:
                write_folder(out, {"a": b"new", "b": b"new"})
        return left

    for fatal in count():
        out = tmp_path / str(fatal) / "out"
        if not (left := attempt(out, fatal)):
            break
        ((step, at_the_kill),) = left
        # Two files cannot move at once, but the first waits until the second is written.
        between = [OLD | {"a": b"new"}] if kind == "files" and step != "write_bytes" else []
        assert at_the_kill in [OLD, NEW, *between]
        assert files_in(out) in [OLD, NEW, *between]
        assert not list(out.parent.rglob(".*")) or files_in(out) == NEW
    assert fatal > 10
    assert files_in(out) == NEW


def test_the_next_write_recovers_what_a_killed_swap_left_aside(tmp_path):
    out, namesake = (tmp_path / f"{'long' * 20}{number}" for number in (1, 2))
    write_folder(out, OLD)
    out.rename(atomic._sibling(out, "old"))
    write_folder(namesake, {"a": b"other"})
    write_folder(out, {"a": b"new", "b": b"new"})
    assert (files_in(out), files_in(namesake)) == (NEW, {"a": b"other"})
    assert sorted(tmp_path.iterdir()) == [out, namesake]


def test_a_log_that_is_open_in_a_replaced_folder_keeps_its_later_lines(tmp_path):
    write_folder(tmp_path / "out", {"stale": b""})
    with (tmp_path / "out/log").open("wb") as log:
        write_folder(tmp_path / "out", {"new": b""}, stale=["stale"])
        log.write(b"done")
    assert files_in(tmp_path / "out") == {"new": b"", "log": b"done"}


def test_a_new_folder_is_not_written_through_a_link_in_the_old_one(tmp_path):
    write_folder(tmp_path / "elsewhere", {"part": b"mine"})
    (tmp_path / "out").mkdir()
    (tmp_path / "out/data").symlink_to(tmp_path / "elsewhere")
    write_folder(tmp_path / "out", {"data/part": b"new"})
    assert [(tmp_path / name / "part").read_bytes() for name in ("elsewhere", "out/data")] == [
        b"mine",
        b"new",
    ]


def test_the_current_folder_is_not_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="current folder"):
        save_folder(Path(), "new")


def test_what_is_read_only_is_not_replaced(save, tmp_path, monkeypatch):
    save(tmp_path / "out", "old")
    monkeypatch.setattr(os, "access", lambda path, mode: path.name != "out")  # root may write anything
    with pytest.raises(InputError, match="read-only"):
        save(tmp_path / "out", "new")
    assert contents(tmp_path / "out") == "old"


def test_a_link_stays_a_link(save, tmp_path):
    save(tmp_path / "real", "old")
    (tmp_path / "link").symlink_to("real")
    save(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink()
    assert contents(tmp_path / "real") == "new"


def test_permissions_are_the_usual_ones_or_the_old_ones(save, tmp_path):
    path, usual = tmp_path / "out", tmp_path / "usual"
    save(path, "old")
    (usual.mkdir if path.is_dir() else usual.touch)()
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o700)
    save(path, "new")
    assert path.stat().st_mode & 0o777 == 0o700


def test_a_file_and_a_folder_never_replace_each_other(write, tmp_path):
    with pytest.raises(InputError, match="this is a file"):
        save_folder(write("old"), "new")
    with pytest.raises(InputError, match="this is a folder"):
        save_file(tmp_path, "new")


def test_pipes_and_open_descriptors_are_written_in_place(tmp_path):
    os.mkfifo(fifo := tmp_path / "fifo")
    with (tmp_path / "log").open("w") as log:
        for path in (fifo, Path(f"/dev/fd/{log.fileno()}")):
            with replace_file(path) as draft:
                assert draft == path

import errno
import os
from pathlib import Path

import pytest

from gairai._errors import InputError
from gairai._text import atomic
from gairai._text.atomic import replace_file, replace_folder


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


def test_a_swap_in_steps_is_undone_if_interrupted(tmp_path, monkeypatch):
    save_folder(tmp_path / "out", "old")
    rename = Path.rename

    def interrupted(path, target):
        if path.suffix == ".tmp":
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(atomic, "_exchange", lambda first, second: False)
    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        save_folder(tmp_path / "out", "new")
    assert (contents(tmp_path / "out"), contents(tmp_path)) == ("old", "out")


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

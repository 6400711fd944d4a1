import os
import pty
import re
import select
import shutil
import termios
from contextlib import suppress
from pathlib import Path

import pytest

import gairai
from gairai import Decision
from gairai._harvest.queue import review_queue
from gairai._harvest.review.decisions import read_decisions

SAMPLES = Path(__file__).parents[2] / "docs/samples"
ARROWS = "\x1b[A\x1b[B\x1b[C\x1b[D"
LEFT, CLEAR_LINE, BACKSPACE = "\x1b[D", "\x15", "\x7f"
PATIENCE_SECONDS = 60


@pytest.fixture(scope="module")
def harvested(tmp_path_factory, data):
    logs = SAMPLES / "queries.ja.log", SAMPLES / "queries.en.log"
    folder = tmp_path_factory.mktemp("review") / "run"
    return gairai.harvest("queries", *logs, output=folder, seed_pairs=data / "pairs.tsv", rounds=1).run


@pytest.fixture
def folder(harvested, tmp_path):
    return shutil.copytree(harvested, tmp_path / "run")


@pytest.fixture
def terminal(spawn, folder):
    """A review's process in a pseudo-terminal, and a function to type keys and wait for a text."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    process = spawn("review", folder, stdin=theirs, stdout=theirs, env=os.environ | {"TERM": "xterm"})

    def type_until(keys, text=""):
        os.write(ours, keys.encode())
        shown = b""
        while text.encode() not in re.sub(rb"\x1b\[[\d;?]*[a-zA-Z]", b"", shown):
            assert select.select([ours], [], [], PATIENCE_SECONDS)[0], shown
            shown += os.read(ours, 4096)

    type_until("", "[q]uit")
    yield process, type_until
    for end in ours, theirs:
        with suppress(OSError):
            os.close(end)


@pytest.mark.parametrize("quit_key", ["q", "\x03", "\x04"])
def test_each_key_does_its_job(terminal, folder, quit_key):
    (process, type_until), (first, second, _, fourth, *_) = terminal, review_queue(folder)
    pasted = "\x1b[200~rara\x1b[201~"
    type_until(f"{ARROWS}{pasted}ruarsc\x03c{CLEAR_LINE}qu日本e{LEFT}{BACKSPACE}\rau{quit_key}")
    assert "2 accepted and 2 rejected pairs. Run the same `gairai harvest`" in process.communicate()[1]
    assert process.returncode == 0
    assert read_decisions(folder) == [
        Decision(first.source, first.target, True),
        Decision(second.source, second.target, False),
        Decision(fourth.source, fourth.target, False),
        Decision(fourth.source, "qu日e", True),
    ]


def test_a_decision_is_saved_before_the_next_pair_is_shown(terminal, folder):
    process, type_until = terminal
    type_until("a", "accepted")
    process.kill()
    assert [each.accepted for each in read_decisions(folder)] == [True]


def test_a_decision_that_cannot_be_saved_ends_the_review(terminal, folder):
    process, type_until = terminal
    (folder / "review.jsonl").mkdir()
    type_until("a")
    assert "review.jsonl: cannot be written" in process.communicate()[1]
    assert process.returncode == 1


def test_without_a_terminal_it_points_to_sheets(run, folder):
    result = run("review", folder, input="aaa")
    assert (result.exit_code, read_decisions(folder)) == (1, [])
    assert "--export" in result.stderr


@pytest.fixture
def filled(run, folder, tmp_path):
    """A sheet of three pairs, in which the first two are rejected."""
    sheet = tmp_path / "batch.tsv"
    assert "3 pairs" in run("review", folder, "--export", sheet, "-n", 3).stderr
    sheet.write_text(sheet.read_text("utf-8").replace("\t\t\t", "\t×\t\t", 2), "utf-8")
    return sheet


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_a_sheet_is_imported_once(run, folder, filled, encoding):
    asked = review_queue(folder)[:2]
    filled.write_bytes(filled.read_text("utf-8").encode(encoding, "replace"))
    assert "0 accepted and 2 rejected" in run("review", folder, "--import", filled).stderr
    assert read_decisions(folder) == [Decision(pair.source, pair.target, False) for pair in asked]
    assert not set(asked) & set(review_queue(folder))
    journal = (folder / "review.jsonl").read_bytes()
    assert gairai.import_review(folder, filled) == []
    assert (folder / "review.jsonl").read_bytes() == journal


def test_a_western_code_page_keeps_its_accents_and_the_id_keeps_the_katakana(folder, filled):
    source = review_queue(folder)[0].source
    text = filled.read_text("utf-8").replace("×\t", "\tcafé", 1).replace("×", "")
    filled.write_bytes(text.encode("cp1252", "replace"))
    assert gairai.import_review(folder, filled)[1] == Decision(source, "café", True)


def test_one_bad_row_keeps_the_whole_sheet_out(run, folder, filled):
    filled.write_text(filled.read_text("utf-8").replace("\t\t\t", "\tperhaps\t\t"), "utf-8")
    assert "line 4" in run("review", folder, "--import", filled).stderr
    assert read_decisions(folder) == []


def test_a_sheet_is_replaced_only_once_it_has_been_imported(run, folder, filled):
    before = filled.read_bytes()
    assert "import it first" in run("review", folder, "--export", filled).stderr
    assert filled.read_bytes() == before
    gairai.import_review(folder, filled)
    assert gairai.export_review(folder, filled) == review_queue(folder)


def test_a_folder_that_is_no_run_is_left_alone(run, tmp_path, filled):
    assert "not a harvest" in run("review", tmp_path, "--import", filled).stderr
    assert not (tmp_path / "review.jsonl").exists()

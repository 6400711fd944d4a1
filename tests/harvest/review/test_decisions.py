import resource
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from gairai import GairaiError
from gairai._harvest.review.decisions import Decision, read_decisions, save_decisions, undo_step

HOTEL = Decision("ホテル", "hotel", True)
BUS = Decision("バス", "bus", True)
NO_BUS = Decision("バス", "bus", False)


def test_a_run_without_a_review_has_no_decisions(tmp_path):
    assert read_decisions(tmp_path) == []


def test_the_latest_decision_on_a_pair_holds_until_it_is_undone(tmp_path):
    save_decisions(tmp_path, [BUS, HOTEL])
    step = save_decisions(tmp_path, [NO_BUS])
    assert read_decisions(tmp_path) == [HOTEL, NO_BUS]
    undo_step(tmp_path, step)
    assert read_decisions(tmp_path) == [BUS, HOTEL]


def test_undoing_spares_what_another_reviewer_saved_since(tmp_path):
    mine = save_decisions(tmp_path, [BUS, HOTEL])
    save_decisions(tmp_path, [NO_BUS])
    undo_step(tmp_path, mine)
    assert read_decisions(tmp_path) == [NO_BUS]


def test_any_text_comes_back(tmp_path):
    odd = Decision('ア\n\r\x85\u2028"\\', "\ud800\0", False)
    save_decisions(tmp_path, [odd])
    assert read_decisions(tmp_path) == [odd]


def test_a_write_cut_at_any_byte_loses_nothing_earlier(tmp_path):
    path = tmp_path / "review.jsonl"
    save_decisions(tmp_path, [HOTEL])
    first = path.stat().st_size
    save_decisions(tmp_path, [NO_BUS])
    whole = path.read_bytes()
    for size in range(len(whole)):
        path.write_bytes(whole[:size])
        kept = [HOTEL] * (size >= first - 1)
        assert read_decisions(tmp_path) == kept + [NO_BUS] * (size == len(whole) - 1)
        save_decisions(tmp_path, [BUS])
        assert read_decisions(tmp_path) == [*kept, BUS]


def test_a_full_disk_leaves_the_file_as_it_was(tmp_path):
    save_decisions(tmp_path, [HOTEL])
    before = (tmp_path / "review.jsonl").read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 20, limits[1]))
    try:
        with pytest.raises(GairaiError, match=r"review\.jsonl: cannot be written"):
            save_decisions(tmp_path, [BUS])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (tmp_path / "review.jsonl").read_bytes() == before


def test_reviewers_can_save_at_once(tmp_path):
    decisions = [Decision("バス", f"bus {number}", True) for number in range(100)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda each: save_decisions(tmp_path, [each]), decisions))
    assert set(read_decisions(tmp_path)) == set(decisions)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"kind": "gairai review", "format": 2}', "format 2 is newer"),
        ('{"step": "a", "decisions": [{"source": "バス"}]}', "line 1: damaged"),
        ("<<<<<<< HEAD", "line 1: damaged"),
        ("[]", "line 1: damaged"),
    ],
)
def test_a_file_that_is_not_understood_is_neither_read_nor_added_to(tmp_path, line, message):
    (tmp_path / "review.jsonl").write_text(line + "\n", "utf-8")
    with pytest.raises(GairaiError, match=message):
        read_decisions(tmp_path)
    with pytest.raises(GairaiError, match=message):
        save_decisions(tmp_path, [BUS])
    assert (tmp_path / "review.jsonl").read_text("utf-8") == line + "\n"

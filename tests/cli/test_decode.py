import csv
import json
import os
import signal
import subprocess
import sys
import time

import openpyxl
import pytest


@pytest.fixture
def decode(run, small_model):
    return lambda *arguments, **options: run("decode", "-m", small_model, *arguments, **options)


def test_tsv_has_the_source_as_given_and_a_row_for_every_item(decode):
    result = decode("-n", 2, "--format", "tsv", input=' ｶﾗｰ"\n\nabc\n')
    rows = [line.split("\t") for line in result.stdout.splitlines()]
    assert rows[0] == ["source", "rank", "target", "probability", "note"]
    assert [row[:2] for row in rows[1:3]] == [[' ｶﾗｰ"', "1"], [' ｶﾗｰ"', "2"]]
    assert rows[3:] == [[source, "1", "", "0", "nothing to decode"] for source in ("", "abc")]
    assert result.exit_code == 0


def test_strict_fails_on_an_item_without_an_answer(decode):
    assert [decode("--strict", "ホテル", other).exit_code for other in ("カメラ", "abc")] == [0, 1]


def test_json_lines_are_typed(decode):
    row = json.loads(decode("ホテル", "--format", "jsonl").stdout)
    assert (row["rank"], row["target"], row["probability"]) == (1, "hotel", pytest.approx(1, abs=0.05))


def test_a_formula_stays_text_in_a_spreadsheet(decode, tmp_path):
    for name in "out.csv", "out.xlsx":
        decode("=SUM(ホテル)", "-o", tmp_path / name)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["C2"]
    assert (cell.value, cell.data_type) == ("=SUM(hotel)", "s")


def test_a_file_may_be_replaced_by_its_own_answers(decode, tmp_path):
    path = tmp_path / "terms.txt"
    path.write_bytes("コンピューター\r\nホテルルーム\r\n".encode("cp932"))
    decode("-i", path, "-o", path)
    assert [line.split("\t")[1] for line in path.read_text("utf-8").splitlines()] == [
        "computer",
        "hotel room",
    ]


@pytest.mark.parametrize(
    "arguments", [("-i", "absent.txt"), ("-m", "absent", "ホテル"), ("--words", "absent", "ア")]
)
def test_a_missing_file_gets_one_line_and_no_output(decode, arguments):
    result = decode(*arguments, "--format", "tsv")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert "absent" in result.stderr


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_piped_line_is_answered_at_once_and_an_interrupt_is_quiet(spawn, small_model, jobs):
    process = spawn("decode", "-m", small_model, "--jobs", jobs, preexec_fn=_restore_interrupts)
    for source, target in ("ホテル", "hotel"), ("カメラ", "camera"):
        print(source, file=process.stdin, flush=True)
        assert process.stdout.readline().split("\t")[1] == target
    process.send_signal(signal.SIGINT)
    assert (process.wait(30), process.stderr.read()) == (-signal.SIGINT, "")


def _restore_interrupts():
    # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGHUP])
def test_a_request_to_end_leaves_the_old_file_and_no_draft(spawn, small_model, tmp_path, stop):
    items, output = tmp_path / "items", tmp_path / "out.tsv"
    os.mkfifo(items)
    output.write_text("old")
    process = spawn(
        "decode", "-m", small_model, "-i", items, "-o", output,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    )  # fmt: skip
    with items.open("w", encoding="utf-8") as pipe:
        print("ホテル", file=pipe, flush=True)
        while not any(b"hotel" in draft.read_bytes() for draft in tmp_path.glob(".*.tmp")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(stop)
        assert (process.wait(30), process.stderr.read()) == (-stop, "")
    assert (sorted(tmp_path.iterdir()), output.read_text()) == ([items, output], "old")


def test_a_closed_pipe_is_quiet(spawn, small_model, tmp_path):
    (tmp_path / "many.txt").write_text("ホテル\n" * 50_000, "utf-8")
    process = spawn("decode", "-m", small_model, "-i", tmp_path / "many.txt")
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(30), process.stderr.read()) == (-signal.SIGPIPE, "")


def test_decoding_imports_no_heavy_package(small_model):
    script = (
        "import sys, gairai; model = gairai.load(sys.argv[1], lexicon=['hotel']); model.decode('ホテル');"
        "print(*{'pynini', 'pywrapfst', 'numpy', 'scipy', 'rich'} & set(sys.modules), end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", script, small_model], text=True) == ""


def test_every_word_list_counts(run, small_model, tmp_path):
    lists = []
    for word in "Zelbotan", "Marukon":
        (tmp_path / word).write_text(word)
        lists += "--words", tmp_path / word
    printed = run("decode", "ゼルボタン", "マルコン", "-m", small_model, *lists).stdout
    assert [line.split("\t")[1] for line in printed.splitlines()] == ["Zelbotan", "Marukon"]

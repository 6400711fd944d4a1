import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gairai._cli.decode import decode
from gairai._cli.shortcut import plain_decode

NAMES = ["-i", "--input", "-m", "--model", "-n", "-j", "--jobs", "--format", "--engine", "--"]
VALUES = ["", "-", "0", "3", "+3", "３", "²", "1001", "2000", "tsv", "text", "xlsx", "ペン", "--fast"]
ARGUMENTS = st.lists(
    st.tuples(st.sampled_from(NAMES), st.sampled_from(VALUES))
    | st.tuples(st.sampled_from(["--fast", "--reverse", "ペン", "", "-", "-n"])),
    max_size=4,
).map(lambda groups: [word for group in groups for word in group])


@settings(max_examples=500, derandomize=True, deadline=None)
@given(ARGUMENTS)
def test_what_the_shortcut_takes_click_reads_alike(arguments):
    if command := plain_decode(["decode", *arguments]):
        types = {"n": int, "jobs": int, "file": Path, "model": str, "format": str}
        given = {name: types[name](value) for name, value in command.values.items()}
        given |= dict.fromkeys(command.flags, True) | {"texts": tuple(command.texts)}
        defaults = decode.make_context("decode", []).params
        assert decode.make_context("decode", list(arguments)).params == defaults | given


def started(*arguments):
    program = "from gairai._cli import main; main()"
    command = [sys.executable, "-X", "importtime", "-c", program, "decode", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("options", [[], ["-n", 3, "--format", "tsv"], ["--fast", "--jobs", 1]])
def test_a_plain_decode_prints_the_same_without_slow_imports(run, small_model, tmp_path, options):
    (items := tmp_path / "items.txt").write_text("カメラ\n\nホテルケース\n", "utf-8")
    arguments = "ペン", "-i", items, "-m", small_model, *options
    done = started(*arguments)
    assert done.stdout == run("decode", *arguments).stdout != ""
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "gairai._kernel" in imported
    assert not imported & {"click", "dataclasses", "numpy"}


def test_a_plain_decode_fails_in_one_line(tmp_path):
    done = started("ペン", "-m", tmp_path / "absent")
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].startswith(f"Error: {tmp_path / 'absent'}: no such model")

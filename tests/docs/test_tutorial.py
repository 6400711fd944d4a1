"""The tutorial's commands run as written, and make the shipped Korean grammar."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pynini

from gairai._export.agreement import rewritten

ROOT = Path(__file__).parents[2]


def test_the_tutorial_adds_korean(tmp_path):
    page = (ROOT / "docs/add-a-language.md").read_text("utf-8")
    script = "".join(re.findall(r"^```sh\n(.*?)^```", page, re.DOTALL | re.MULTILINE))
    for name in "docs", "grammars":
        (tmp_path / name).symlink_to(ROOT / name)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-e", "-c", script], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert "파커\tparker" in done.stdout
    assert "peter harrison" in done.stdout
    assert rewritten("(피터잭슨)", pynini.Fst.read(tmp_path / "korean.fst")) == "(peter jackson)"
    for name in "grammar.toml", "jamo.tsv", "edits.tsv":
        assert (tmp_path / "korean" / name).read_bytes() == (ROOT / "grammars/ko-en" / name).read_bytes()

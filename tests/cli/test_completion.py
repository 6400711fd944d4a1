"""Completion in a real bash, set up by the line that the manual gives."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs/install.md"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("re", "review"),
        ("mine q", "queries"),
        ("decode --form", "--format"),
        ("export --to k", "kaldifst"),
        ("train --base ja", "ja-en ja-fr"),
        ("grammar test k", "ko-en"),
    ],
)
def test_bash_completes(typed, offered):
    setup = re.search(r"`(eval .*bash_source.*?)`", PAGE.read_text("utf-8"))[1]
    script = f"""
        {setup}
        COMP_WORDS=(gairai {typed}) COMP_CWORD={len(typed.split())}
        $(complete -p gairai | grep -o '_gairai[a-z_]*') gairai
        echo "${{COMPREPLY[*]}}"
    """
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-c", script], env=environment, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == (offered, "")

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Installing, benchmarks and clusters have checks of their own.
NOT_RUN = re.compile(r"(pip|conda) install|benchmarks/|dask |--scheduler|scheduler=")
NOT_FOUND = 127


def words(text):
    """Spacing is the page's own, and fractions move whenever a model is rebuilt."""
    return " ".join(re.sub(r"\d+\.\d+", "#", text).split())


@pytest.fixture
def follow(tmp_path):
    """Run a page's examples in order, as from the root of a checkout, and return all that they print."""
    for name in "docs", "grammars", "models", "tests":
        (tmp_path / name).symlink_to(ROOT / name)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def execute(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, input="", capture_output=True, encoding="utf-8"
        )
        if done.returncode == NOT_FOUND and not os.environ.get("CI"):
            pytest.skip(done.stderr)
        assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"
        return done.stdout + done.stderr

    def shell(script):
        return execute("bash", "-e", "-c", script)

    def transcript(block):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            printed = shell(command)
            assert [
                line for line in shown.splitlines() if words(line).strip(".…") not in words(printed)
            ] == []
            yield printed

    def run_page(page):
        printed, program = [], ""
        for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M):
            if NOT_RUN.search(block):
                continue
            if language == "sh":
                printed.append(shell(block))
            elif language == "console":
                printed += transcript(block)
            elif language == "python":
                program += block
        return "".join(printed) + (execute(sys.executable, "-c", program) if program else "")

    return run_page

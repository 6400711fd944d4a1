"""The manual's examples run as written."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("name", ["decode.md", "train.md"])
def test_the_examples_of_a_page_run(name, tmp_path):
    page = ROOT / "docs" / name
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for program, language in (["bash", "-e", "-c"], "sh"), ([sys.executable, "-c"], "python"):
        script = "\n".join(blocks(page, language))
        done = subprocess.run(
            [*program, script], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (done.returncode, bool(done.stdout)) == (0, True), done.stderr


def test_the_readme_shows_what_the_shipped_model_answers(run):
    command, *shown = blocks(ROOT / "README.md", "console")[0].splitlines()
    printed = run(*command.split()[2:]).stdout.splitlines()
    assert [line.split() for line in printed] == [line.split() for line in shown]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

import gairai
from gairai._cli.group import cli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def small_model(tmp_path_factory, data):
    """The folder of a ja-en model trained on a few everyday words. Tests must not change it."""
    folder = tmp_path_factory.mktemp("models") / "small"
    return gairai.train(data / "pairs.tsv", folder, lang="ja-en", words=[data / "words.tsv"]).model


@pytest.fixture(scope="session")
def require():
    """Skip a test whose real consumer is missing, except in CI, which installs them all."""

    def require(is_there, packages):
        if not is_there:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {packages}")

    return require


@pytest.fixture
def run():
    """Run the command line in this process. The result has `exit_code`, `stdout` and `stderr`."""

    def invoke(*arguments, input=None):
        return CliRunner().invoke(cli, list(map(str, arguments)), input=input, catch_exceptions=False)

    return invoke


@pytest.fixture
def spawn():
    """Start the command line as a process with pipes, for what only a real process shows."""
    started = []

    def start(*arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, "-m", "gairai", *map(str, arguments)]
        started.append(subprocess.Popen(command, **{"encoding": "utf-8", **pipes, **options}))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()

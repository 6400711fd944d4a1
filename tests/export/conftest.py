import importlib
import os
import shutil
import subprocess

import pytest

import gairai
from gairai._train import pipeline


def _missing(consumer):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{consumer} is not installed")


@pytest.fixture
def shell():
    """Run a command line that needs the named program, and return what it prints."""

    def run(program, command, folder, input=None):
        if not shutil.which(program):
            _missing(program)
        done = subprocess.run(
            command, shell=True, cwd=folder, input=input, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def consumer():
    """Import a package that reads an export."""

    def load(name):
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            return _missing(name)

    return load


@pytest.fixture(scope="session")
def two_pass_model(tmp_path_factory, data):
    """The small model with Sounds, which so few pairs would not otherwise get, and a word with a capital."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "FEWEST_WORDS", 10)
        words = [data / "words.tsv", {"Oslo": 50}]
        model = gairai.train(data / "pairs.tsv", tmp_path_factory.mktemp("models") / "two", words=words).model
    assert (model / "sounds.fst").exists()
    return model

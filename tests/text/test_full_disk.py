"""Each kind of output, when the system really refuses to write any more."""

import resource
from contextlib import contextmanager

import pytest

import gairai


@contextmanager
def files_of_at_most(size):
    """Python ignores SIGXFSZ, so a longer write fails as it does on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "decode -i {pairs} -m {model} -o out.tsv",
        "decode -i {pairs} -m {model} -o out.xlsx",
        "lexicon {pairs} -o out.tbx",
        "train -o out",
        "export -m {model} --to far --stage normalize -o out.far",
        "export -m {model} --to att --stage romanize -o out.att",
        "export -m {model} --to arpa -o out",
        "grammar build {grammar} -o out",
    ],
)
def test_what_was_there_stays_and_the_error_is_one_line(
    run, small_model, data, tmp_path, monkeypatch, command
):
    monkeypatch.chdir(tmp_path)
    names = {"pairs": data / "pairs.tsv", "model": small_model, "grammar": gairai.new_grammar("grammar")}
    arguments = [word.format(**names) for word in command.split()]
    assert run(*arguments).exit_code == 0
    before = contents(tmp_path)
    with files_of_at_most(200):
        result = run(*arguments)
    assert result.exit_code == 1
    assert "cannot be written" in result.stderr.splitlines()[-1]
    assert contents(tmp_path) == before

"""What an earlier release wrote must always open, and what a later one writes must say so."""

import re
import shutil
from pathlib import Path

import pytest

import gairai
from gairai._grammar import manifest as grammar_manifest
from gairai._harvest import run as run_folder
from gairai._harvest.review import decisions
from gairai._model import manifest as model_manifest

HERE = Path(__file__).parent
VERSIONS = sorted(path.name for path in HERE.glob("[0-9]*"))


@pytest.fixture(params=VERSIONS)
def old(request, tmp_path):
    """A version's files over those of the earlier ones, whose other formats it left as they were."""
    for version in VERSIONS[: VERSIONS.index(request.param) + 1]:
        for path in (HERE / version).iterdir():
            shutil.rmtree(tmp_path / "old" / path.name, ignore_errors=True)
        shutil.copytree(HERE / version, tmp_path / "old", dirs_exist_ok=True)
    return tmp_path / "old"


def best(model, source, **options):
    return gairai.load(model, **options).decode(source)[0].target


def lexicon(run):
    return {(pair.source, pair.target) for pair in gairai.lexicon(run / "lexicon.tsv")}


@pytest.mark.parametrize("module", [grammar_manifest, model_manifest, run_folder, decisions])
def test_every_current_format_has_its_fixture(module):
    assert str(module.FORMAT) in VERSIONS


@pytest.mark.parametrize("engine", ["native", "openfst"])
@pytest.mark.parametrize("folder", ["model", "run"])
def test_a_model_decodes(old, folder, engine):
    answers = [best(old / folder, source, engine=engine) for source in ("κρέμα", "όπερα")]
    assert answers == ["cream", "opera"]


def test_a_model_serves_as_a_base(old):
    model = gairai.train([("ροκ", "rock")], old / "new", base=old / "model").model
    assert [best(model, source) for source in ("κρέμα", "ροκ")] == ["cream", "rock"]


def test_a_grammar_builds_and_passes_its_tests(old):
    assert gairai.build_grammar(old / "grammar") == gairai.check_grammar(old / "grammar", samples=20) == []


def test_a_run_goes_on_with_its_review(old):
    assert ("κομικ", "comic") in lexicon(old / "run")
    gairai.harvest("queries", old / "el.log", old / "en.log", base=HERE / "1/model", output=old / "run")
    assert lexicon(old / "run") >= {("οπερα", "opera"), ("ραπ", "wrap")}
    assert not lexicon(old / "run") & {("κομικ", "comic"), ("ραπ", "rap")}
    assert best(old / "run", "ραπ") == "wrap"


def test_a_run_knows_a_log_that_has_grown(old, monkeypatch):
    monkeypatch.chdir(old)
    with Path("el.log").open("a", encoding="utf-8") as log:
        log.write("οπερα\n")
    result = gairai.harvest("queries", "el.log", output="run")
    counts = {pair.source: pair.count for pair in gairai.lexicon(result.lexicon)}
    assert (counts["οπερα"], counts["ραπ"]) == (2, 1)


def test_a_run_can_be_reviewed_further(old):
    earlier = decisions.read_decisions(old / "run")
    (asked,) = gairai.export_review(old / "run", old / "sheet.tsv", n=1)
    (old / "sheet.tsv").write_text(
        (old / "sheet.tsv").read_text("utf-8").replace("\t\t", "\ty\t", 1), "utf-8"
    )
    gairai.import_review(old / "run", old / "sheet.tsv")
    assert len(earlier) == 4
    assert decisions.read_decisions(old / "run") == [
        *earlier,
        gairai.Decision(asked.source, asked.target, True),
    ]


@pytest.mark.parametrize(
    ("file", "command"),
    [
        ("model/manifest.json", "decode -m model ροκ"),
        ("model/manifest.json", "train pairs.tsv --base model -o new"),
        ("grammar/grammar.toml", "grammar build ./grammar"),
        ("run/run.json", "harvest queries -o run"),
        ("run/run.json", "review run --export sheet.csv"),
        ("run/review.jsonl", "harvest queries -o run"),
        ("run/review.jsonl", "review run --export sheet.csv"),
    ],
)
def test_a_newer_version_gets_a_message_that_says_so(run, old, monkeypatch, file, command):
    monkeypatch.chdir(old)
    Path(file).write_text(re.sub(r'(format"? ?[:=] )\d+', r"\g<1>99", Path(file).read_text("utf-8")), "utf-8")
    result = run(*command.split())
    assert result.exit_code == 1
    assert re.search("format 99 is newer.*upgrade gairai", result.stderr)

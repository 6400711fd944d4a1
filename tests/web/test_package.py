"""An export as an npm package, in Node.js."""

import gzip
import json
import shutil
import subprocess
from dataclasses import asdict
from pathlib import Path

import pytest

import gairai
from gairai._export.web import packing
from gairai._export.web import site as site_module
from gairai._model.folder import write_model

FORMATS = Path(__file__).parents[1] / "formats"
AWKWARD = ["", " ", "\0", "ｺﾝﾋﾟｭｰﾀｰ", "\ufeffホテル", "😀ホテル C++", "漢字", "ー", "ホテル" * 400]
SENTENCES = ["😀新しいアイスとアルバムを\r\n𠮷野家で。iPhoneとappleを3個", "\ufeffエンジン・エラー", ""]


@pytest.fixture
def export_twice(tmp_path, monkeypatch):
    """Export a model, and also write what went into the site as a model folder."""
    fit, kept = site_module.fitted, []
    monkeypatch.setattr(site_module, "fitted", lambda *arguments: kept.append(fit(*arguments)) or kept[0])

    def export(model, **options):
        result = gairai.export(tmp_path / "site", to="web", model=model, **options)
        write_model(tmp_path / "fitted", kept[0].manifest, kept[0].files)
        return result, tmp_path / "fitted"

    return export


def assert_same_answers(node, site, model, texts, n=3, reverse=False, fast=False):
    body = "const model = await load(); return given.texts.map((text) => model.decode(text, given));"
    found = node(site, body, {"texts": texts, "n": n, "reverse": reverse, "fast": fast})
    native = gairai.load(model, fast=fast)
    expected = [each.candidates for each in native.decode_all(texts, n=n, reverse=reverse)]
    assert any(expected)
    for answers, candidates in zip(found, expected, strict=True):
        assert answers == [
            {"target": each.target, "probability": pytest.approx(each.probability, abs=1e-4)}
            for each in candidates
        ]


@pytest.mark.parametrize(
    ("name", "megabytes", "loss"), [("ja-en", None, "rounded"), ("zh-en", 1.2, "pruned")], ids=str
)
def test_a_shipped_model_fits_and_gives_the_native_answers(export_twice, node, data, name, megabytes, loss):
    result, native = export_twice(name, max_size=megabytes)
    assert loss in result.loss
    assert sum(len(gzip.compress(file.read_bytes())) for file in result.path.iterdir()) <= 1e6 * (
        megabytes or 12
    )
    rows = [line.split("\t") for line in (data / "examples.tsv").read_text("utf-8").splitlines()]
    sources = [row[0] for row in rows] if name == "ja-en" else ["约翰·史密斯", "克林顿", "玛丽"]
    for options in {"n": 1}, {"n": 5}, {"fast": True}:
        assert_same_answers(node, result.path, native, sources + AWKWARD, **options)
    assert_same_answers(node, result.path, native, [row[1] for row in rows] + AWKWARD, reverse=True)


@pytest.mark.parametrize("version", ["1", "2", "3"])
def test_a_model_of_a_users_own_grammar_goes_in_whole(node, tmp_path, version):
    result = gairai.export(tmp_path / "site", to="web", model=FORMATS / version / "model")
    assert not result.loss
    native = FORMATS / version / "model"
    assert_same_answers(node, result.path, native, ["κρέμα", "όπερα μπαρ", "ροκ"])
    assert_same_answers(node, result.path, native, ["cream", "rock"], reverse=True)


@pytest.mark.parametrize("reverse", [False, True])
def test_annotating_gives_the_native_spans_in_the_offsets_of_javascript(node, site, small_model, reverse):
    body = """const model = await load();
        return given.texts.map((text) => model.annotate(text, given).map((span) => ({
            ...span, start: [...text.slice(0, span.start)].length, end: [...text.slice(0, span.end)].length,
        })));"""
    found = node(site, body, {"texts": SENTENCES, "reverse": reverse, "minProbability": 0})
    model = gairai.load(small_model)
    expected = [gairai.annotate(text, model, reverse=reverse, min_probability=0) for text in SENTENCES]
    assert len(expected[0]) >= 2
    assert found == [[pytest.approx(asdict(span), abs=1e-4) for span in spans] for spans in expected]


def test_an_item_without_an_answer_has_a_note(node, site):
    body = "const answers = (await load()).decode('ア'.repeat(5000)); return [answers, answers.note];"
    answers, note = node(site, body)
    assert not answers
    assert "characters" in note


def test_a_bad_call_says_why_and_leaves_the_model_ready(node, site):
    body = """const model = await load(), messages = [];
        for (const call of [
            () => model.decode(7), () => model.decode("ア", { n: 0 }), () => model.decode("ア", { n: 1.5 }),
            () => model.annotate(), () => model.annotate("ア", { minProbability: NaN }),
        ]) try { call(); } catch (error) { messages.push(error.message); }
        return [messages, model.decode("アイス")[0].target];"""
    messages, answer = node(site, body)
    assert [message.partition(";")[0] for message in messages] == [
        *("the text is number", "n is 0", "n is 1.5", "the text is undefined", "minProbability is NaN")
    ]
    assert answer == "ice"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda content: content[:-9], "not whole"),
        (lambda content: b"", "not whole"),
        (lambda content: content[:-99] + bytes(99), "damaged"),
        (lambda content: b"<!doctype html>Not found", "not a gairai model"),
        (lambda content: content[:6] + b"\x63\0" + content[8:], "format 99 is newer"),
    ],
)
def test_a_bad_model_file_says_what_is_wrong(node, site, tmp_path, change, message):
    (tmp_path / "model.bin").write_bytes(change((site / "model.bin").read_bytes()))
    body = "return load({ model: given }).catch((error) => error.message);"
    assert message in node(site, body, str(tmp_path / "model.bin"))


def test_a_part_that_the_kernel_refuses_is_named_at_every_call(node, site, small_model, tmp_path):
    files = {path.name: path.read_bytes() for path in small_model.iterdir() if path.is_file()}
    files["edits.syms"] = files["edits.syms"][::-1]
    (tmp_path / "model.bin").write_bytes(packing.packed(files))
    body = """const model = await load({ model: given });
        return [1, 2].map(() => { try { model.decode("アイス"); } catch (e) { return e.message; } });"""
    first, second = node(site, body, str(tmp_path / "model.bin"))
    assert first == second
    assert "edits.syms" in first


@pytest.mark.parametrize("version", range(1, packing.FORMAT + 1))
def test_the_model_file_of_each_format_version_opens(node, site, version):
    body = "return (await load({ model: given })).decode('κρέμα')[0].target;"
    assert node(site, body, str(FORMATS / str(version) / "site/model.bin")) == "cream"


def test_the_folder_packs_installs_and_runs_its_own_example(require, site, tmp_path):
    require(shutil.which("npm"), "npm")

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, encoding="utf-8").stdout

    npm = "npm", "--offline", "--no-audit", "--no-update-notifier", "--cache", tmp_path / "cache"
    [packed] = json.loads(run(*npm, "pack", "--json", site))
    assert {file["path"] for file in packed["files"]} == {each.name for each in site.iterdir()} - {
        "export.json"
    }
    (tmp_path / "package.json").write_text("{}")
    run(*npm, "install", packed["filename"])
    example = (site / "README.md").read_text("utf-8").split("```js\n")[1].split("```")[0]
    (tmp_path / "example.mjs").write_text(example.replace("./gairai.mjs", "gairai-ja-en"), "utf-8")
    assert "target: '" in run("node", "example.mjs")

"""What goes into a site, and how a model is made to fit."""

import gzip
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import gairai
from gairai import _kernel
from gairai._export.web.acceptors import arcs_of, entries_of
from gairai._export.web.fitting import fitted
from gairai._export.web.pruning import Pruner, with_fewer_histories
from gairai._model.folder import ModelFolder, write_model
from gairai._model.parts import Part

FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture(scope="module")
def french():
    return ModelFolder("ja-fr")


def entries(content):
    return dict(zip(*entries_of(content), strict=True))


def test_a_site_carries_every_notice(site, tmp_path):
    licences = (site / "LICENCES.md").read_text("utf-8")
    for notice in "Carnegie Mellon University", "Apache License", "Zig contributors":
        assert notice in licences
    shipped = gairai.export(tmp_path / "site", to="web", model="ja-fr").path
    assert (ModelFolder("ja-fr").path / "LICENCES.md").read_bytes() in (shipped / "LICENCES.md").read_bytes()
    assert "FreeDict" in (shipped / "README.md").read_text("utf-8")


def test_the_same_model_gives_the_same_site(site, small_model, tmp_path):
    again = gairai.export(tmp_path / "site.v2", to="web", model=small_model).path
    assert {file.name: file.read_bytes() for file in again.iterdir()} == {
        file.name: file.read_bytes() for file in site.iterdir()
    }


def test_a_site_of_the_first_format_is_replaced(tmp_path):
    site = shutil.copytree(FORMATS / "1/site", tmp_path / "site")
    gairai.export(site, to="web", model=FORMATS / "2/model")
    assert (site / "model.bin").read_bytes() != (FORMATS / "1/site/model.bin").read_bytes()


def test_too_small_a_size_gets_one_that_will_do(run, tmp_path):
    command = "export", "-m", FORMATS / "2/model", "--to", "web", "-o", tmp_path / "site", "--max-size"
    refused = run(*command, 0.01)
    assert refused.exit_code == 1
    assert not (tmp_path / "site").exists()
    least = float(re.search(r"at least ([\d.]+) MB; raise --max-size", refused.stderr)[1])
    assert run(*command, least).exit_code == 0
    assert sum(len(gzip.compress(file.read_bytes())) for file in (tmp_path / "site").iterdir()) <= least * 1e6


@pytest.mark.parametrize("option", [["--stage", "romanize"], ["--reverse"], ["--order", 3]])
def test_options_of_other_formats_are_refused(run, tmp_path, option):
    assert "not for web" in run("export", "--to", "web", "-o", tmp_path / "site", *option).stderr


def test_pruning_keeps_the_common_words_at_their_costs(french):
    whole, kept = entries(french[Part.WORDS]), entries(Pruner(french).files(0.1)[Part.WORDS])
    assert len(kept) / len(whole) == pytest.approx(0.1, abs=0.02)
    assert {"maison", "table"} <= kept.keys()
    assert kept == pytest.approx({word: whole[word] for word in kept}, abs=0.01)


def test_an_ngram_with_fewer_histories_still_reads_every_word(french):
    whole = arcs_of(french[Part.LETTERS])
    fewer = with_fewer_histories(whole, 0.3)
    assert len(fewer.state) / len(whole.state) == pytest.approx(0.3, abs=0.1)
    assert np.isfinite(_kernel.Acceptor(fewer.to_bytes()).costs(["maison", "zqxw"])).all()


def test_a_pruned_model_fills_its_size_and_still_decodes(french, tmp_path):
    result = fitted(french, 500_000, 0, lambda _: None)
    assert 450_000 < len(result.download) <= 500_000
    assert "pruned" in result.loss
    write_model(tmp_path / "model", result.manifest, result.files)
    assert gairai.load(tmp_path / "model").decode("メゾン")[0].target == "maison"

import pytest

import gairai
from gairai._grammar.build import compiled_stages
from gairai._grammar.folder import load_grammar
from gairai._shipped import MODELS

SHIPPED = sorted(path.parent.name for path in MODELS.glob("*/manifest.json"))


@pytest.fixture(scope="module")
def model():
    return gairai.load()


def test_everyday_examples_are_right(model, data):
    assert gairai.evaluate(data / "examples.tsv", model, k=1).top_1 >= 0.9


def test_typed_forms_decode_like_clean_ones(model, data):
    for typed, clean, kind in (
        line.split("\t") for line in (data / "forms.tsv").read_text("utf-8").splitlines()
    ):
        assert model.decode(typed)[0].target == model.decode(clean)[0].target, kind


@pytest.mark.parametrize(
    ("source", "target"),
    [("ブリトニー・スピアーズ", "Britney Spears"), ("アイフォーン", "iPhone"), ("エヌエイチケー", "NHK")],
)
def test_capitals_are_restored(model, source, target):
    assert model.decode(source)[0].target == target


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("テイク・イット・トゥ・ザ・リミット", "Take It to the Limit"),
        ("ロード・オブ・ザ・リング", "Lord of the Ring"),
        ("キャッシュディレクトリ", "cache directory"),
        ("デバッグメニュー", "debug menu"),
        ("ティム・クック", "Tim Cook"),
        ("デジカメバッグ", "digital camera bag"),
        ("100%ジュース", "100% juice"),
    ],
)
def test_phrases_are_read_as_wholes(model, source, target):
    assert model.decode(source)[0].target == target


@pytest.mark.parametrize("source", ["ネコ", "ダメ", "スイカ", "ペンチ", "イギリス"])
def test_a_word_that_is_not_from_english_gets_no_confident_answer(model, source):
    assert model.decode(source, min_probability=0.5) == []


@pytest.mark.parametrize("name", SHIPPED)
def test_a_model_is_whole_credited_and_built_from_todays_grammar(name):
    about = gairai.info(name)
    assert about.sources
    assert all(source.licence for source in about.sources)
    assert (about.path / "LICENCES.md").is_file()
    for stage, compiled in compiled_stages(load_grammar(about.grammar)).items():
        assert (about.path / f"{stage}.fst").read_bytes() == compiled


def test_the_models_fit_their_budget():
    sizes = [size for name in SHIPPED for size in gairai.info(name).files.values()]
    assert max(sizes) < 45e6
    assert sum(sizes) < 100e6

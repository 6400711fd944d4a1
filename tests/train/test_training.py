import shutil

import pytest

import gairai
from gairai._text.pairs import read_pairs
from gairai._train import pipeline


def best(model, text):
    return gairai.load(model).decode(text)[0].target


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_training_pairs_are_given_back_as_written(small_model, data):
    assert gairai.evaluate(data / "pairs.tsv", small_model).top_1 == 1
    assert [best(small_model, text) for text in ("アイフォーン", "エンドユーザー")] == ["iPhone", "end-user"]


def test_seed_rules_alone_decode_everyday_words(tmp_path, data):
    model = gairai.train([], tmp_path / "model", words=[data / "words.tsv"]).model
    assert gairai.evaluate(data / "pairs.tsv", model).top_1 > 0.8


def test_ten_pairs_and_no_word_list_are_enough(tmp_path, data):
    model = gairai.train(read_pairs(data / "pairs.tsv")[:10], tmp_path / "model").model
    assert [best(model, text) for text in ("アップル・アルバム", "ミニ")] == ["apple album", "mini"]


def test_the_order_of_pairs_and_the_threads_do_not_change_the_model(tmp_path, data, monkeypatch):
    monkeypatch.setattr(pipeline, "_FEWEST_SET_ASIDE", 10)
    monkeypatch.setattr(pipeline, "FEWEST_WORDS", 10)
    pairs, words = read_pairs(data / "pairs.tsv"), [data / "words.tsv"]
    first = gairai.train(pairs, tmp_path / "first", words=words, jobs=1).model
    second = gairai.train(pairs[::-1], tmp_path / "second", words=words, jobs=3).model
    assert contents(first) == contents(second)
    about = gairai.info(first)
    assert about.counts["tuning pairs"] > 10
    assert "sounds.fst" in about.files
    assert best(first, "スマートホテル") == "smart hotel"


def test_pairs_that_do_not_align_are_listed_and_still_given_back(tmp_path, data):
    odd = [("ウサギ", "rabbit"), ("Tシャツ", "tee"), ("ア" * 300, "a"), ("ホテル", "-")]
    training = gairai.train([data / "pairs.tsv", *odd], tmp_path / "model")
    assert {(each.source, each.target) for each in training.unaligned} >= set(odd)
    assert all(each.reason for each in training.unaligned)
    assert [best(training.model, text) for text in ("ウサギ", "Ｔシャツ")] == ["rabbit", "tee"]


def test_weights_decide_between_the_targets_of_a_source(tmp_path):
    model = gairai.train([("ライト", "right", 9), ("ライト", "light", 1)], tmp_path / "model").model
    right, light = gairai.load(model).decode("ライト", 2)
    assert (right.target, light.target) == ("right", "light")
    assert right.probability == pytest.approx(0.9, abs=0.02)


def test_a_base_keeps_its_knowledge_and_yields_to_new_pairs(small_model, tmp_path):
    model = gairai.train([("ライト", "Wright")], tmp_path / "model", base=small_model).model
    assert [best(model, text) for text in ("ライト", "パリ", "アスペンホテル")] == [
        "Wright",
        "Paris",
        "aspen hotel",
    ]


def test_a_model_can_be_its_own_base(small_model, tmp_path):
    model = shutil.copytree(small_model, tmp_path / "model")
    (model / "notes.txt").write_text("mine")
    gairai.train([("ライト", "Wright")], model, base=model)
    assert (best(model, "ライト"), (model / "notes.txt").read_text()) == ("Wright", "mine")


def test_a_listed_native_word_is_marked_and_doubted(tmp_path, data):
    model = gairai.train(data / "pairs.tsv", tmp_path / "model", native=["ねこ", "ダメ"]).model
    (decoding,) = gairai.load(model).decode_all(["ネコ"])
    assert decoding.candidates[0].probability <= 0.05
    assert "not" in decoding.note


def test_a_model_is_pruned_to_its_size_limit(small_model, tmp_path, data):
    limit = sum(gairai.info(small_model).files.values()) / 1e6 - 0.05
    model = gairai.train(
        data / "pairs.tsv", tmp_path / "model", words=[data / "words.tsv"], max_size=limit
    ).model
    assert sum(map(len, contents(model).values())) <= limit * 1e6
    assert best(model, "ホテル") == "hotel"
    with pytest.raises(gairai.GairaiError, match="raise --max-size"):
        gairai.train(data / "pairs.tsv", tmp_path / "model", max_size=0.01)


def test_interrupted_training_leaves_the_earlier_model_whole(small_model, tmp_path, monkeypatch):
    model = shutil.copytree(small_model, tmp_path / "model")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("gairai._text.atomic._sync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        gairai.train([("ライト", "Wright")], model)
    assert contents(model) == contents(small_model)
    assert list(tmp_path.iterdir()) == [model]


def test_a_folder_that_is_not_a_model_is_never_overwritten(tmp_path):
    (tmp_path / "manifest.json").write_text('{"name": "an app"}')
    with pytest.raises(gairai.GairaiError, match="not a model"):
        gairai.train([("ホテル", "hotel")], tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["manifest.json"]


def test_pairs_in_another_script_are_refused(tmp_path):
    with pytest.raises(gairai.GairaiError, match="--lang"):
        gairai.train([("호텔", "hotel")], tmp_path / "model")

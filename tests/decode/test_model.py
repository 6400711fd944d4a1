import multiprocessing
import pickle
import shutil
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_fsts import cascade_of_files

import gairai
from gairai._decode.model import transliterator_of
from gairai._errors import ModelError
from gairai._kernel import DamagedFstError
from gairai._model.folder import ModelFolder
from gairai._model.labels import fold, rule_symbols


@pytest.fixture(scope="module")
def model(small_model):
    return gairai.load(small_model)


@pytest.fixture(scope="module")
def other_model(tmp_path_factory):
    return gairai.train([("ホテル", "inn")], tmp_path_factory.mktemp("models") / "other").model


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("アスペンホテル", "aspen hotel"),
        ("ゴールドテニスボールケース", "gold tennis ball case"),
        ("フットボール", "football"),
        ("ミルク・ボトル", "milk bottle"),
        ("ネット・ワーク", "network"),
        ("ロンドンホテル", "London hotel"),
        ("エヌエイチケーニュース", "NHK news"),
        ("ｺﾝﾋﾟｭｰﾀｰ", "computer"),
        ("Tシャツ", "T shirt"),
        ("ウィンドウ11", "window 11"),
        ("入力データ", "入力 data"),
        ("能力テスト", "能力 test"),
        (' [ホテル]\\|_"{ルーム} ', '[hotel]\\|_"{room}'),
        ("・ホテル・", "hotel"),
    ],
)
def test_decodes(model, source, target):
    assert model.decode(source)[0].target == target


def test_a_separator_is_evidence_of_a_space(model):
    def probability(source):
        return sum(each.probability for each in model.decode(source, 10) if each.target == "hand bag")

    assert probability("ハンド・バッグ") > 2 * probability("ハンドバッグ") > 0


@pytest.mark.parametrize(
    ("source", "note"), [("", "nothing"), ("abc", "nothing"), ("・", "nothing"), ("ア" * 257, "256")]
)
def test_an_item_that_cannot_be_decoded_keeps_its_place_with_the_reason(model, source, note):
    before, item, after = model.decode_all(["ホテル", source, "カメラ"])
    assert (before.candidates[0].target, item.candidates, after.candidates[0].target) == (
        "hotel",
        [],
        "camera",
    )
    assert note in item.note


@given(
    st.text(st.sampled_from("アカサトルンッーャヴｶﾞ・ a1[\\\0\t\x1f") | st.characters(), max_size=12),
    st.booleans(),
)
def test_any_text_gets_distinct_answers_in_order_of_probability(model, text, reverse):
    candidates = model.decode(text, 5, reverse=reverse)
    probabilities = [each.probability for each in candidates]
    assert probabilities == sorted(probabilities, reverse=True)
    assert 0 <= sum(probabilities) <= 1 + 1e-9
    assert len({fold(each.target) for each in candidates}) == len(candidates) <= 5


def test_the_longest_item_is_decoded(model):
    assert model.decode("ホテル" * 85)[0].target == " ".join(["hotel"] * 85)


def test_answers_below_the_least_probability_are_withheld(model):
    sure, doubtful = model.decode_all(["ホテル", "ヌヘョ"], min_probability=0.9)
    assert (len(sure.candidates), doubtful.candidates) == (1, [])
    assert "0.9" in doubtful.note


@pytest.mark.parametrize("n", [0, 1001])
def test_an_absurd_number_of_answers_is_refused(model, n):
    with pytest.raises(gairai.GairaiError, match="1 to 1000"):
        model.decode("ホテル", n)


def test_threads_share_a_model_from_its_first_use(model, small_model):
    texts = [
        first + second for first in "アカサタナハマラ" for second in ("イト", "ール", "ンプ", "ック")
    ] * 20
    expected = [model.decode(text) for text in texts]
    assert [each.candidates for each in model.decode_all(texts, jobs=3)] == expected
    fresh, together = gairai.load(small_model), threading.Barrier(4)

    def both_ways(_):
        together.wait()
        return fresh.decode("hotel", reverse=True), [fresh.decode(text) for text in texts[:64]]

    with ThreadPoolExecutor(4) as threads:
        answers = list(threads.map(both_ways, range(4)))
    assert answers == [(model.decode("hotel", reverse=True), expected[:64])] * 4


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_processes_get_the_model_that_was_loaded(small_model, other_model, tmp_path, monkeypatch, method):
    folder = shutil.copytree(small_model, tmp_path / "model")
    monkeypatch.chdir(tmp_path)
    model = gairai.load("model", words=["Zelbotan"])
    monkeypatch.chdir(tmp_path.parent)
    texts = ["ホテル", "ゼルボタン"]
    expected = [model.decode(text) for text in texts]
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as processes:
        assert list(processes.map(model.decode, texts)) == expected
        shutil.rmtree(folder)
        assert list(processes.map(model.decode, texts)) == expected
        shutil.copytree(other_model, folder)
        assert list(processes.map(model.decode, texts)) == expected


def test_a_pickle_is_small_and_never_opens_another_model(small_model, other_model, tmp_path):
    folder = shutil.copytree(small_model, tmp_path / "model")
    pickled = pickle.dumps(gairai.load(folder))
    assert len(pickled) < 10_000
    shutil.rmtree(folder)
    shutil.copytree(other_model, folder)
    with pytest.raises(gairai.GairaiError, match="replaced since"):
        pickle.loads(pickled)


@pytest.mark.parametrize(("raised", "seen"), [(DamagedFstError, ModelError), (ValueError, ValueError)])
def test_only_the_kernel_can_call_a_model_damaged(model, monkeypatch, raised, seen):
    monkeypatch.setattr(transliterator_of(model), "_beam", Mock(side_effect=raised("an arc is out of range")))
    with pytest.raises(seen, match="out of range"):
        model.decode("ホテル")


@pytest.mark.parametrize(
    ("target", "source"),
    [
        ("hotel", "ホテル"),
        ("HOTEL", "ホテル"),
        ("tennis club", "テニスクラブ"),
        ("Paris Hotel", "パリ・ホテル"),
        ("NHK", "エヌエイチケー"),
        ("x", "エックス"),
        ("window 11", "ウィンドウ11"),
        ("lémon", "レモン"),
    ],
)
def test_reverses(model, target, source):
    assert model.decode(target, reverse=True)[0].target == source


def test_the_usual_variants_are_among_the_reverse_answers(model):
    assert {each.target for each in model.decode("computer", 2, reverse=True)} == {
        "コンピューター",
        "コンピュータ",
    }


@pytest.mark.parametrize("name", ["edits", "sounds"])
def test_an_ngram_over_other_rules_is_named(small_model, name):
    files = dict(ModelFolder(small_model))
    files |= {f"{name}.fst": files["edits.fst"], f"{name}.syms": rule_symbols([("a", "a")])}
    with pytest.raises(ModelError, match=f"{name}.fst: cannot be used, as an arc names no rule"):
        getattr(cascade_of_files(files).native, name)

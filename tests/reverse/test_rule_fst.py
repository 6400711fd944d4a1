from importlib import import_module
from importlib.util import find_spec

import pytest

import gairai

SIZE = 5


@pytest.fixture(scope="module")
def exported(small_model, tmp_path_factory):
    path = tmp_path_factory.mktemp("rule") / "rule.fst"
    return gairai.export(path, to="kaldifst", model=small_model, reverse=True, max_size=SIZE)


@pytest.fixture(scope="module")
def normalize(exported, require):
    require(find_spec("kaldifst"), "kaldifst")
    return import_module("kaldifst").TextNormalizer(str(exported.path)).normalize


@pytest.mark.parametrize(
    "text",
    [
        "駅前のhotelです。",
        "Tennis ClubとHOTEL",
        "iceCream_2",
        "Mr. Hotelの3D",
        "NHKとIT、it",
        "C++ 11",
        "Wi-Fi",
        "pdf",
    ],
)
def test_kaldifst_writes_what_annotate_would(normalize, small_model, run, text):
    assert (
        normalize(text) == run("annotate", "-m", small_model, "--reverse", "--replace", text).stdout.strip()
    )


@pytest.mark.parametrize("text", ["今日は [1] “100%” です。", "3.14\t🙂", "ホテル・東京", ""])
def test_other_text_passes_through(normalize, text):
    assert normalize(text) == text


@pytest.mark.parametrize("text", ["tomarin", "ngombe", "myTomarin2"])
def test_a_new_word_gets_a_reading_that_can_be_pronounced(normalize, text):
    reading = normalize(text)
    assert all("ァ" <= character <= "ー" for character in reading)
    assert reading[0] not in "ンッー"


def test_the_size_the_agreement_and_the_use_are_reported(exported):
    assert exported.size == exported.path.stat().st_size <= SIZE * 1e6
    assert exported.agreement > 0.9
    assert "rule_fsts" in exported.note.read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "message"), [({"to": "arpa"}, "--reverse is for"), ({"max_size": 0.01}, "raise --max-size")]
)
def test_what_cannot_be_done_is_refused(small_model, tmp_path, options, message):
    with pytest.raises(gairai.GairaiError, match=message):
        gairai.export(
            tmp_path / "a.fst", **{"to": "kaldifst", "model": small_model, "reverse": True, **options}
        )

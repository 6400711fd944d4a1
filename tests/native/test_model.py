"""The kernel gives what Python gives around the same search, as Python must for the openfst engine."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.annotation import Annotator
from gairai._decode.engine import RIVALS, Beam, beam_for
from gairai._decode.model import cascade_of, transliterator_of
from gairai._decode.results import decoding
from gairai._decode.script import Script
from gairai._model.parts import Part

FORMATS = Path(__file__).parents[1] / "formats"
MODELS = {"shipped": "ja-en", "1": FORMATS / "1/model", "2": FORMATS / "2/model"}
SIGNS = (*" \u3000\r\n\0\x1f-_.,&+#'’・＝〓😀\u3099\u0301\ufdd1\ufffd\ud800", "$5", "1,000", "２")
JAPANESE = (
    *"ヵーッ力一へ〜漢",
    "ホテル",
    "アスペン",
    "パソコン",
    "キリン",
    "ﾃﾞｰﾀ",
    "すごーい",
    "ジョン・スミス",
    "スミス",
    "あ" * 20,
)
LATIN = (
    *"aXéßþΣ",
    "hotel",
    "New York",
    "NASA",
    "THE END",
    "myXMLFile",
    "C++",
    "Mr.",
    "ＵＳＢ",
    "Smyth",
    "Łódź",
)


def texts_of(*fragments):
    return st.lists(st.one_of(*map(st.sampled_from, fragments)), max_size=6).map("".join)


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    return gairai.load(MODELS[request.param])


def assert_same(found, expected):
    assert found.note == expected.note
    assert [(each.target, each.is_clipping) for each in found.candidates] == [
        (each.target, each.is_clipping) for each in expected.candidates
    ]
    assert [each.probability for each in found.candidates] == pytest.approx(
        [each.probability for each in expected.candidates], rel=1e-4
    )


@given(text=texts_of(SIGNS, JAPANESE))
def test_normalizing_is_the_same(model, text):
    cascade = cascade_of(model)
    assert cascade.script.normalize(text) == Script(cascade.alphabets, cascade.engine.transduce).normalize(
        text
    )


@given(text=texts_of(SIGNS, JAPANESE), n=st.sampled_from([1, 3]), least=st.sampled_from([0.0, 0.5]))
def test_originals_are_the_same(model, text, n, least):
    [(expected, _)] = transliterator_of(model).derive([text], n, least, derive=False)
    assert_same(*model.decode_all([text], n, min_probability=least, jobs=1), expected)


@given(text=texts_of(SIGNS, LATIN, LATIN, JAPANESE), n=st.sampled_from([1, 3]))
def test_readings_are_the_same(model, text, n):
    [expected] = transliterator_of(model).backward.alternatives([text], RIVALS, beam_for(n), n)
    assert_same(*model.decode_all([text], n, reverse=True, jobs=1), decoding(text, expected, n, 0.0))


@pytest.mark.parametrize("reverse", [False, True])
@given(text=texts_of(SIGNS, LATIN, JAPANESE, JAPANESE), least=st.sampled_from([None, 0.1]))
def test_annotations_are_the_same(model, reverse, text, least):
    found = gairai.annotate(text, model, min_probability=least, reverse=reverse)
    passages = Annotator(model, least, reverse=reverse).passages_of(text)
    expected = [span for passage in passages for span in passage.spans]
    assert [(s.start, s.end, s.target) for s in found] == [(s.start, s.end, s.target) for s in expected]
    assert [s.probability for s in found] == pytest.approx([s.probability for s in expected], rel=1e-4)


@pytest.mark.parametrize("added", [None, Part.CONSTRAINT, Part.USER_PHRASES])
def test_the_c_interface_has_the_same_beams(model, added):
    cascade = cascade_of(model).with_parts({added: b""} if added else {})
    for n in 1, 2, 10, 11, 200:
        for fast in False, True:
            assert Beam(*cascade.native.model.beam(n, fast)) == pytest.approx(cascade.beam(n, fast=fast))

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
MODELS = {"shipped": "ja-en"} | {folder.parent.name: folder for folder in sorted(FORMATS.glob("*/model"))}
MOST = 4
SIGNS = (*" \u3000\r\n\0\x1f-_.,&+#'’・＝〓😀\u3099\u0301\ufdd1\ufffd\ud800", "$5", "1,000", "２")
# The stored models read Greek.
SOURCES = (
    *("ホテル", "アスペン", "パソコン", "キリン", "ﾃﾞｰﾀ", "すごーい", "ジョン・スミス", "スミス"),
    *("κάμερα", "μπαρ", "ΠΑΡΚΟ", "あ" * 20, *"ヵーッ力一へ〜漢ς"),
)
LATIN = (
    *("hotel", "camera", "Park", "New York", "NASA", "THE END", "myXMLFile"),
    *("C++", "Mr.", "ＵＳＢ", "Smyth", "Łódź", *"aXéßþΣ"),
)


def texts_of(*fragments):
    return st.lists(st.one_of(*map(st.sampled_from, fragments)), max_size=6).map("".join)


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    return gairai.load(MODELS[request.param])


def assert_same(found, expected):
    """Rounding decides between answers that tie, even for the last place."""
    probabilities = [each.probability for each in expected.candidates]
    assert found.note == expected.note
    assert [each.probability for each in found.candidates] == pytest.approx(probabilities, rel=1e-4)
    for rank, (one, other) in enumerate(zip(found.candidates, expected.candidates, strict=True)):
        may_tie = rank + 1 == MOST or probabilities.count(pytest.approx(other.probability)) > 1
        assert (one.target, one.is_clipping) == (other.target, other.is_clipping) or may_tie


@given(text=texts_of(SIGNS, SOURCES))
def test_normalizing_is_the_same(model, text):
    cascade = cascade_of(model)
    assert cascade.script.normalize(text) == Script(cascade.alphabets, cascade.engine.transduce).normalize(
        text
    )


@given(text=texts_of(SIGNS, SOURCES), n=st.sampled_from([1, MOST]), least=st.sampled_from([0.0, 0.5]))
def test_originals_are_the_same(model, text, n, least):
    [(expected, _)] = transliterator_of(model).derive([text], n, least, derive=False)
    assert_same(*model.decode_all([text], n, min_probability=least, jobs=1), expected)


@given(text=texts_of(SIGNS, LATIN, LATIN, SOURCES), n=st.sampled_from([1, MOST]))
def test_readings_are_the_same(model, text, n):
    [expected] = transliterator_of(model).backward.alternatives([text], RIVALS, beam_for(n), n)
    assert_same(*model.decode_all([text], n, reverse=True, jobs=1), decoding(text, expected, n, 0.0))


@pytest.mark.parametrize("reverse", [False, True])
@given(text=texts_of(SIGNS, LATIN, SOURCES, SOURCES), least=st.sampled_from([None, 0.1]))
def test_annotations_are_the_same(model, reverse, text, least):
    found = gairai.annotate(text, model, min_probability=least, reverse=reverse)
    passages = Annotator(model, least, reverse=reverse).passages_of(text)
    expected = [span for passage in passages for span in passage.spans]
    assert [(s.start, s.end, s.target) for s in found] == [(s.start, s.end, s.target) for s in expected]
    assert [s.probability for s in found] == pytest.approx([s.probability for s in expected], rel=1e-4)


@pytest.mark.parametrize("length", [1_000, 300_000])
def test_an_endless_word_is_no_term_and_no_damage(length):
    assert [span.target for span in gairai.annotate("ア" * length + "のホテル")] == ["hotel"]


@pytest.mark.parametrize("added", [None, Part.CONSTRAINT, Part.USER_PHRASES])
def test_the_c_interface_has_the_same_beams(model, added):
    cascade = cascade_of(model).with_parts({added: b""} if added else {})
    for n in 1, 2, 10, 11, 200:
        for fast in False, True:
            assert Beam(*cascade.native.model.beam(n, fast)) == pytest.approx(cascade.beam(n, fast=fast))

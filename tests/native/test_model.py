"""The kernel decodes as the package does around the openfst engine's search."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gairai._decode.engine import Beam
from gairai._decode.script import Script
from gairai._decode.transliterator import Transliterator
from gairai._model.parts import Part

FORMATS = Path(__file__).parents[1] / "formats"
FRAGMENTS = [
    *(
        "ホテル",
        "アスペン",
        "パソコン",
        "キリン",
        "ﾃﾞｰﾀ",
        "すごーい",
        "ヵ",
        "ー",
        "ッ",
        "・",
        "＝",
        "-",
        "力",
        "〓",
    ),
    *(" ", "\u3000", "\n", "\0", "$5", "C++", "_", "é", "\u3099", "漢", "😀", "\ufdd1", "\ufffd", "\ud800"),
]
texts = st.lists(st.sampled_from(FRAGMENTS), max_size=5).map("".join)


@pytest.fixture(
    scope="module", params=["ja-en", FORMATS / "1/model", FORMATS / "2/model"], ids=["shipped", "1", "2"]
)
def model(request):
    return Transliterator(request.param)


@given(text=texts)
def test_normalizing_is_the_same(model, text):
    assert model.script.normalize(text) == Script(
        model.cascade.alphabets, model.cascade.engine.transduce
    ).normalize(text)


@given(text=texts, n=st.sampled_from([1, 3]), least=st.sampled_from([0.0, 0.5]))
def test_answers_probabilities_and_notes_are_the_same(model, text, n, least):
    [found], [(expected, _)] = (
        model.decode_batch([text], n, False, least),
        model.derive([text], n, least, derive=False),
    )
    assert found.note == expected.note
    assert [(each.target, each.is_clipping) for each in found.candidates] == [
        (each.target, each.is_clipping) for each in expected.candidates
    ]
    assert [each.probability for each in found.candidates] == pytest.approx(
        [each.probability for each in expected.candidates], rel=1e-4
    )


@pytest.mark.parametrize("added", [None, Part.CONSTRAINT, Part.USER_PHRASES])
def test_the_c_interface_has_the_same_beams(model, added):
    cascade = model.cascade.with_parts({added: b""} if added else {})
    for n in 1, 2, 10, 11, 200:
        for fast in False, True:
            assert Beam(*cascade.native.model.beam(n, fast)) == pytest.approx(cascade.beam(n, fast=fast))

import gzip
import unicodedata
from pathlib import Path

import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gairai._grammar.algebra import literal, output_alphabet
from gairai._grammar.apply import cheapest, readings
from gairai._grammar.folder import load_grammar

DATA = Path(__file__).parent.parent / "data"
FORMS = [line.split("\t") for line in (DATA / "forms.tsv").read_text(encoding="utf-8").splitlines()]
KATAKANA = "".join(map(chr, range(ord("ァ"), ord("ヺ") + 1))) + "ー・"
# One or two of each kind, so that short random strings put the kinds side by side.
AWKWARD = "カハクンッーァヮヰｶﾞﾟ゛\u3099ゝヽヾか力工一入-〜 ＝・･\u200b㌔ＡA1"


@pytest.fixture(scope="module")
def ja_en(shipped):
    return shipped("ja-en")


def only(stage, text):
    (reading,) = readings(stage, text, 2)
    return reading.text


@pytest.mark.parametrize(("typed", "clean"), [row[:2] for row in FORMS], ids=[row[2] for row in FORMS])
def test_typed_forms_become_their_clean_forms(ja_en, typed, clean):
    assert only(ja_en.normalize, typed) == clean


@pytest.mark.parametrize(
    "text", ["Wi-Fi", "3-D", "力", "一", "a = b", "1〜3", "入力データ", "メーカー工場", "東京 タワー"]
)
def test_characters_that_are_only_sometimes_katakana_stay_elsewhere(ja_en, text):
    assert only(ja_en.normalize, text) == text


@pytest.mark.parametrize(("first", "last"), ["ｦﾝ", "ぁゖ", "ㇰㇿ", "㋐㋾", "㌀㍗"])
def test_each_block_of_variants_becomes_katakana(ja_en, first, last):
    for number in range(ord(first), ord(last) + 1):
        assert set(only(ja_en.normalize, chr(number))) <= set(KATAKANA)


def test_decomposed_kana_normalize_like_composed_ones(ja_en):
    for kana in KATAKANA:
        assert only(ja_en.normalize, unicodedata.normalize("NFD", kana)) == only(ja_en.normalize, kana)


@settings(max_examples=500)
@given(st.text(AWKWARD, max_size=8))
def test_normalization_is_idempotent(ja_en, text):
    clean = only(ja_en.normalize, text)
    assert only(ja_en.normalize, clean) == clean


@given(st.data())
def test_normalization_has_one_output_for_any_string_of_its_alphabet(ja_en, data):
    only(ja_en.normalize, data.draw(st.text(sorted(ja_en.normalize.alphabet))))


@settings(max_examples=300)
@given(st.text(st.sampled_from(KATAKANA) | st.sampled_from("ァィゥェォャュョンッーウテフ"), max_size=10))
def test_romanization_inverts(ja_en, text):
    sources = (ja_en.romanize.fst @ literal(only(ja_en.romanize, text))).project("input")
    assert [reading.text for reading in cheapest(pynini.rmepsilon(sources), 2)] == [text]


def test_the_source_script_is_full_width_katakana(ja_en):
    assert ja_en.romanize.alphabet == set(KATAKANA)


def test_every_romanized_symbol_has_a_seed_rule_of_its_own(ja_en):
    assert output_alphabet(ja_en.romanize.fst) - {" "} <= {rule.source for rule in ja_en.grammar.edits}


def test_letter_names_come_usual_form_first():
    assert [name for name, letter in load_grammar("ja-en").spelled if letter == "H"] == ["エイチ", "エッチ"]


def test_pronunciations_keep_their_stress():
    with gzip.open(load_grammar("ja-en").pronunciations, "rt", encoding="utf-8") as rows:
        assert "aspen\tAE1 S P AH0 N\n" in rows

"""Screening and merging, under a scorer that is a table."""

from entries import Entry
from glosses import Screen
from selection import select

from gairai import Pair

LOG_ODDS = {
    ("ファイバー", "fiber"): 15,
    ("ファイバー", "fibre"): 15,
    ("バス", "bus"): 8,
    ("バス", "bass"): 8,
    ("ネコ", "necho"): 8,
    ("テレビ", "television"): 8,
    ("テレビ", "televi"): 21,
    ("ミートソース", "meat sauce"): 25,
    ("ミートソース", "meat sauce pasta"): 16,
    ("ランニングシャツ", "running vest"): 20,
    ("ランニング", "running"): 22,
    ("シャツ", "shirt"): 10,
    ("シャツ", "sheet"): 10,
    ("エア", "air"): 2,
}
LETTER_NAMES = [("エヌ", "N"), ("エイチ", "H"), ("ケー", "K")]


def word(spelling, *glosses, weight=2.0, **flags):
    return Entry((spelling,), glosses, weight, **flags)


def selected(*dictionaries, counts=None):
    entries = [entry for dictionary in dictionaries for entry in dictionary]
    screen = Screen(entries, lambda pairs: [LOG_ODDS.get(pair[:2], -9) for pair in pairs], LETTER_NAMES)
    pairs, native = select(dictionaries, screen, counts or {})
    return {pair[:2]: pair.weight for pair in pairs}, list(native)


def test_a_translation_is_not_a_pair():
    assert selected([word("バス", "coach", "bus")]) == ({("バス", "bus"): 2}, [])


def test_a_gloss_with_a_word_too_many_is_not_a_pair():
    pairs, _ = selected([word("ミートソース", "meat sauce pasta", "meat sauce")])
    assert list(pairs) == [("ミートソース", "meat sauce")]


def test_every_part_of_a_compound_must_match_and_is_then_a_lighter_pair():
    pairs, _ = selected([word("ランニング・シャツ", "running vest", "running shirt")])
    assert pairs == {
        ("ランニングシャツ", "running shirt"): 2,
        ("ランニング", "running"): 0.2,
        ("シャツ", "shirt"): 0.2,
    }


def test_a_clipping_is_native_even_where_its_origin_is_stated():
    assert selected([word("テレビ", "television", gives_origin=True)]) == ({}, ["テレビ"])


def test_a_stated_origin_needs_less_evidence():
    assert not selected([word("エア", "air")])[0]
    assert selected([word("エア", "air", gives_origin=True)])[0]


def test_spelled_letters_are_an_acronym_whatever_their_odds():
    pairs, native = selected([word("エヌエイチケー", "Japan Broadcasting Corporation", "nhk")])
    assert (list(pairs), native) == ([("エヌエイチケー", "NHK")], [])


def test_a_native_word_outweighs_a_rare_name():
    assert selected([word("ネコ", "cat")], [word("ネコ", "Necho", weight=0.25, is_name=True)]) == (
        {},
        ["ネコ"],
    )


def test_loanwords_strung_together_are_not_native_for_being_translated():
    _, native = selected(
        [word("ランニング", "running"), word("シャツ", "shirt"), word("ランニングシャツ", "vest")]
    )
    assert native == []


def test_dictionaries_add_up_and_the_heaviest_capitals_stand():
    pairs, _ = selected([word("バス", "bus"), word("バス", "bus")], [word("バス", "Bus", weight=1.0)])
    assert pairs == {("バス", "bus"): 3}


def test_the_commoner_word_is_heavier():
    pairs, _ = selected([word("バス", "bass"), word("バス", "bus")], counts={"bus": 1000, "bass": 10})
    assert pairs["バス", "bus"] > pairs["バス", "bass"]


def test_american_spelling_is_heavier_even_when_it_comes_second():
    pairs, _ = selected([word("ファイバー", "fibre", "fiber")])
    assert pairs["ファイバー", "fiber"] > pairs["ファイバー", "fibre"]


def test_the_sense_that_compounds_use_gains():
    plain = [word("シャツ", "shirt"), word("シャツ", "sheet")]
    compound = word("ランニング・シャツ", "running shirt")
    assert selected([*plain, compound])[0]["シャツ", "sheet"] < selected(plain)[0]["シャツ", "sheet"]


def test_a_common_native_word_weighs_against_a_loan_that_stays():
    entries = [word("バス", "bus", weight=4.0), word("バス", "lotus", native_count=6.0)]
    screen = Screen(entries, lambda pairs: [LOG_ODDS.get(pair[:2], -9) for pair in pairs])
    assert select([entries], screen, {}) == ([Pair("バス", "bus", 4.0)], {"バス": 6.0})

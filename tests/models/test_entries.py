import pytest
from entries import Entry, bare_terms, capitalized


@pytest.mark.parametrize(
    ("gloss", "term"),
    [
        ("Shenyang (China) (formerly (once) Mukden)", "Shenyang"),
        ("vibra(tion) bath", "vibra bath"),
        ("to google", "google"),
        ("Free Software Foundation, Inc.", "Free Software Foundation"),
        ("Coca-Cola", "Coca-Cola"),
        ("Michael J. Fox", "Michael J. Fox"),
        ("beurre manié", "beurre manié"),
        ("ＣＯＢＯＬ", "COBOL"),
        ("pico-", "pico"),
    ],
)
def test_a_gloss_is_reduced_to_its_term(gloss, term):
    assert bare_terms([gloss]) == (term,)


@pytest.mark.parametrize("gloss", ["", "(abbr)", "外国", "10^-12", "1984", "tempero, temporas"])
def test_a_gloss_that_is_no_term_is_left_out(gloss):
    assert bare_terms([gloss]) == ()


def test_spellings_that_differ_in_their_dots_are_one_source():
    entry = Entry(("ケーブル・カー", "ケーブルカー", "ケーブルカ"), (), 1.0)
    assert entry.divisions() == {"ケーブルカー": ["ケーブル", "カー"], "ケーブルカ": ["ケーブルカ"]}


def test_names_get_their_usual_capitals():
    assert [capitalized(name) for name in ["o'neill", "MCDONALD", "jean-luc"]] == [
        "O'Neill",
        "McDonald",
        "Jean-Luc",
    ]

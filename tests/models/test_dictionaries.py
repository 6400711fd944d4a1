"""Each dictionary's reader, on a few entries in its format."""

import sqlite3
import struct
from contextlib import closing

import edrdg
import pytest
import sudachi
import unidic_lemmas
from edrdg import Name

JMDICT = """
CREATE TABLE Kana (id, idseq, text);
CREATE TABLE KNP (kid, text);
CREATE TABLE Sense (id, idseq);
CREATE TABLE SenseGloss (sid, text);
CREATE TABLE SenseSource (sid, text, lang);
CREATE TABLE misc (sid, text);
CREATE TABLE xref (sid, text);
CREATE TABLE field (sid, text);
CREATE TABLE Kanji (idseq, text);
INSERT INTO Kana VALUES (1, 10, 'ウインカー'), (2, 20, 'アトリエ'), (3, 30, 'ねこ'), (4, 40, 'スマホ');
INSERT INTO KNP VALUES (3, 'ichi1');
INSERT INTO Sense VALUES (1, 10), (2, 20), (3, 30), (4, 40);
INSERT INTO SenseGloss VALUES (1, 'turn signal'), (2, 'studio'), (3, 'cat (Felis)'), (4, 'smartphone');
INSERT INTO SenseSource VALUES (1, 'winker', 'eng'), (2, 'atelier', 'fre');
INSERT INTO misc VALUES (4, 'abbreviation');
"""


@pytest.fixture
def words(tmp_path):
    with closing(sqlite3.connect(tmp_path / "jamdict.db")) as connection:
        connection.executescript(JMDICT)
    return edrdg.read_words(tmp_path / "jamdict.db")


def glosses(entries):
    return {entry.spellings[0]: entry.glosses for entry in entries}


def test_an_english_origin_comes_before_the_glosses_and_another_after(words):
    entries = list(edrdg.word_entries(words))
    assert glosses(entries) == {
        "ウインカー": ("winker", "turn signal"),
        "アトリエ": ("studio", "atelier"),
        "スマホ": ("smartphone",),
    }
    assert [entry.is_clipped for entry in entries] == [False, False, True]


def test_french_loans_are_found_by_their_origin(words):
    assert glosses(edrdg.borrowed_from("fre", words)) == {"アトリエ": ("atelier",)}


def test_a_hiragana_word_is_native_and_its_glosses_are_listed(words):
    assert glosses(edrdg.common_native_words(words)) == {"ネコ": ()}
    assert edrdg.gloss_words(words, []) == {"cat": 1, "Felis": 1}


def test_a_romanized_name_is_left_out_unless_it_is_a_brand_or_english():
    names = [
        Name([reading], [gloss], [kind])
        for hiragana, katakana, gloss, kind in [
            ("みすず", "ミスズ", "Misuzu", "fem"),
            ("けん", "ケン", "Ken", "masc"),
            ("とよた", "トヨタ", "Toyota", "company"),
        ]
        for reading in (hiragana, katakana)
    ]
    assert list(glosses(edrdg.name_entries(names, {"Ken"}))) == ["ケン", "トヨタ"]


def test_unidic_gives_origins_and_native_words(tmp_path):
    rows = [
        "名詞,*,*,*,*,*,コンピューター,コンピューター-computer,コンピュータ,*,*,*,外",
        "名詞,*,*,*,*,*,ベンツェン,ベンツェン-外国,ベンツェン,*,*,*,固",
        "名詞,*,*,*,*,*,ネコ,猫,ネコ,*,*,*,和",
        "名詞,*,*,*,*,*,タナカ,タナカ,田中,*,*,*,固",
    ]
    features = "".join(f"{row}\0" for row in rows).encode()
    header = struct.pack("<10I32s", 0, 102, 0, len(rows), 0, 0, 3, 5, len(features), 0, b"utf8")
    (tmp_path / "sys.dic").write_bytes(header + b"\xff" * 8 + features)
    entries = unidic_lemmas.lemma_entries(unidic_lemmas.read_morphemes(tmp_path / "sys.dic"))
    assert glosses(entries) == {"コンピュータ": ("computer",), "ネコ": (), "タナカ": ()}


def test_sudachi_links_by_reading_and_by_synonym_group():
    common, proper = ("名詞", "普通名詞", "一般"), ("名詞", "固有名詞", "一般")
    headwords = [
        sudachi.Headword("REPORT", "レポート", "レポート", common, ()),
        sudachi.Headword("report", "レポート", "レポート", common, ()),
        sudachi.Headword("Nutella", "nutella", "Nutella", proper, (7,)),
        sudachi.Headword("ヌテラ", "ヌテラ", "ヌテラ", proper, (7,)),
    ]
    assert glosses(sudachi.linked_entries(headwords)) == {"レポート": ("report",), "ヌテラ": ("Nutella",)}

"""What the recipe makes of glosses for phrases: their endings, their clippings, and held-out pairs."""

import pytest
import tuning
from clipped import clippings
from entries import Entry
from glosses import Screen
from inflections import inflected
from people import name_parts

from gairai import Pair

WORDS = {"dance", "debug", "frame", "friends", "babies", "roses", "sheets"}
PAIRS = [
    Pair(source, target, 4.0)
    for source, target in [
        ("ゼネラル", "general"),
        ("コントラクター", "contractor"),
        ("ソフトウェア", "software"),
    ]
]


@pytest.mark.parametrize(
    ("spelling", "gloss", "glosses"),
    [
        ("デバッグ", "debugging", ("debug",)),
        ("フレーム", "framing", ("frame",)),
        ("デバッギング", "debugging", ("debugging",)),
        ("ベストフレンズ", "best friend", ("best friends",)),
        ("ベイビーズ", "baby", ("babies",)),
        ("シーツ", "sheet", ("sheet", "sheets")),
        ("ローゼズ", "rose", ("roses",)),
        ("ダンス", "dancing", ("dance",)),
        ("ダンス", "dance", ("dance",)),
    ],
)
def test_a_gloss_takes_the_ending_of_its_katakana(spelling, gloss, glosses):
    assert [each.glosses for each in inflected(Entry((spelling,), (gloss,), 1.0), WORDS)] == [glosses]


def clipped(entry, whole=()):
    screen = Screen([entry], lambda pairs: [40 if pair.target in whole else -9 for pair in pairs])
    return {pair.target: pair.weight for pair in clippings([entry], screen, PAIRS, "ja-en")}


def test_a_gloss_that_only_echoes_a_clipping_does_not_demote_it():
    entry = Entry(("ゼネコン",), ("gene con", "general contractor", "builder"), 2.0)
    assert clipped(entry, whole=["gene con"]) == {"general contractor": 6.0}


def test_a_clipping_that_is_a_later_sense_weighs_little():
    entry = Entry(("ソフト",), ("soft", "software"), 2.0, is_clipped=True)
    assert clipped(entry, whole=["soft"]) == {"software": 0.6}


def test_a_full_name_gives_its_given_and_family_names():
    assert name_parts(["Ann Marie Lee", "Bo Lee", "Cher"]) == ({"Ann": 1, "Marie": 1, "Bo": 1}, {"Lee": 2})


def test_made_up_titles_use_only_words_that_have_a_source():
    pairs = [Pair("レッド", "red"), Pair("ワイン", "wine")]
    [(kind, (source, target, _))] = tuning.made_up_pairs(["Red wine", "White wine"], pairs, [], [])
    assert (kind, source.replace("・", ""), target) == ("title", "レッドワイン", "red wine")

"""Rebuild models/ja-fr: katakana to French."""

from pathlib import Path

import credits
import edrdg
import unidic_lemmas
import word_lists
from cognates import french_cognates
from command import Recipe
from glosses import Screen
from selection import select

from gairai import Pair
from gairai._text.pairs import read_pairs
from gairai._train.material import Material

COGNATE_WEIGHT = 0.3


def gather(*freedict_terms: Path) -> Material:
    words = edrdg.read_words(edrdg.installed_database())
    english, french = word_lists.frequent_words("en"), word_lists.frequent_words("fr")
    attested = [
        *(pair for file in freedict_terms for pair in read_pairs(file)),
        *_borrowed_from_french(words),
    ]
    known = {pair.source for pair in attested}
    unknown = [pair for pair in _english_words(words, english) if pair.source not in known]
    cognates = [
        Pair(source, target, COGNATE_WEIGHT * min(weight, 1.0))
        for source, target, weight in french_cognates(unknown, english, french)
    ]
    return Material(attested + cognates, [french])


def _borrowed_from_french(words: list[edrdg.Word]) -> list[Pair]:
    entries = list(edrdg.borrowed_from("fre", words))
    screen = Screen.for_language("ja-fr", entries)
    return [pair for entry in entries for pair in screen.transliterations(entry)]


def _english_words(words: list[edrdg.Word], english: dict[str, float]) -> list[Pair]:
    morphemes = unidic_lemmas.read_morphemes(unidic_lemmas.installed_dictionary())
    jmdict = list(edrdg.word_entries(words))
    unidic = [entry for entry in dict.fromkeys(unidic_lemmas.lemma_entries(morphemes)) if not entry.is_name]
    return select([jmdict, unidic], Screen.for_language("ja-en", jmdict + unidic), english).pairs


RECIPE = Recipe(
    name="ja-fr",
    file_option="--terms",
    file_help="FreeDict's loanwords: katakana and French",
    gather=gather,
    credits=[credits.FREEDICT, credits.JMDICT, credits.UNIDIC, credits.WORDFREQ],
    megabytes=6.5,
)

if __name__ == "__main__":
    RECIPE.run()

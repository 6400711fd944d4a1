"""Rebuild models/ja-en: katakana to English, for terms and names alike."""

from pathlib import Path

import credits
import edrdg
import sudachi
import unidic_lemmas
import wikidata
import word_lists
from command import Ingredients, Recipe
from glosses import Screen
from selection import favour_common_names, select

from gairai._text.pairs import read_pairs

INTERNATIONAL_WORDS = 500_000


def gather(wikidata_names: Path) -> Ingredients:
    database = edrdg.installed_database()
    words, names = edrdg.read_words(database), edrdg.read_names(database)
    morphemes = unidic_lemmas.read_morphemes(unidic_lemmas.installed_dictionary())
    english, census = word_lists.frequent_words("en"), word_lists.census_names()
    dictionaries = [
        [*edrdg.word_entries(words), *edrdg.common_native_words(words)],
        list(edrdg.name_entries(names, census)),
        list(dict.fromkeys(unidic_lemmas.lemma_entries(morphemes))),
        list(sudachi.linked_entries(sudachi.read_headwords())),
        list(wikidata.name_entries(read_pairs(wikidata_names))),
    ]
    screen = Screen.for_language("ja-en", [entry for entries in dictionaries for entry in entries])
    pairs, native = select(dictionaries, screen, english)
    lists = [
        english,
        word_lists.pronounced_words() | word_lists.international_words(INTERNATIONAL_WORDS),
        dict[str, float](edrdg.gloss_words(words, names)),
        census,
    ]
    return Ingredients(favour_common_names(pairs, census), lists, native)


RECIPE = Recipe(
    name="ja-en",
    file_option="--names",
    file_help="Wikidata names: katakana, name and count",
    gather=gather,
    credits=[
        credits.JMDICT,
        credits.JMNEDICT,
        credits.UNIDIC,
        credits.SUDACHI,
        credits.WIKIDATA,
        credits.WORDFREQ,
        credits.CMUDICT,
        credits.CENSUS,
    ],
    megabytes=66,
)

if __name__ == "__main__":
    RECIPE.run()

"""Rebuild models/zh-en: names in Chinese characters to their spelling in Latin letters."""

from pathlib import Path

import credits
import word_lists
from command import Recipe
from entries import capitalized

from gairai._text.pairs import read_pairs
from gairai._train.material import Material

INTERNATIONAL_WORDS = 300_000


def gather(*wikidata_names: Path) -> Material:
    pairs = [
        pair._replace(target=capitalized(pair.target)) for file in wikidata_names for pair in read_pairs(file)
    ]
    lists = [
        word_lists.frequent_words("en"),
        word_lists.international_words(INTERNATIONAL_WORDS),
        word_lists.census_names(),
    ]
    return Material(pairs, lists)


RECIPE = Recipe(
    name="zh-en",
    file_option="--names",
    file_help="Wikidata names: Chinese, name and count",
    gather=gather,
    credits=[credits.WIKIDATA, credits.WORDFREQ, credits.CENSUS, credits.PYPINYIN],
    megabytes=14,
)

if __name__ == "__main__":
    RECIPE.run()

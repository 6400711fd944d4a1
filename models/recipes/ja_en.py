"""Rebuild models/ja-en: katakana to English, for terms and names alike."""

from pathlib import Path

import credits
import debian
import edrdg
import places
import sudachi
import tuning
import unidic_lemmas
import wikidata
import word_lists
from clipped import clippings
from command import Recipe
from english import English
from entries import Entry, is_katakana
from glosses import Screen
from inflections import inflected
from selection import is_compound, select

from gairai._text.pairs import read_pairs
from gairai._train.material import HeldOut, Material

INTERNATIONAL_WORDS = 500_000
FUNCTION_WORDS = Path(__file__).with_name("function_words.tsv")
FUNCTION_WORD_WEIGHT = 2.0
_INFLECTED_WORD = 30.0  # the least of wordfreq's counts for a word that a gloss may be changed to


def gather(*wikidata_names: Path) -> Material:
    """The files may pair names with any script. Only katakana gives pairs, but all count the names."""
    people = [pair for file in wikidata_names for pair in read_pairs(file)]
    database = edrdg.installed_database()
    words, names = edrdg.read_words(database), edrdg.read_names(database)
    morphemes = unidic_lemmas.read_morphemes(unidic_lemmas.installed_dictionary())
    frequent, census, cities = (
        word_lists.frequent_words("en"),
        word_lists.census_names(),
        places.read_places(),
    )
    dictionaries = [
        [*edrdg.word_entries(words), *edrdg.common_native_words(words)],
        list(edrdg.name_entries(names, census)),
        list(dict.fromkeys(unidic_lemmas.lemma_entries(morphemes, word_lists.frequencies("ja")))),
        list(sudachi.linked_entries(sudachi.read_headwords())),
        list(wikidata.name_entries(people)),
        list(places.place_entries(cities)),
        list(places.cldr_entries()),
        [
            Entry((s,), (t,), FUNCTION_WORD_WEIGHT, gives_origin=True)
            for s, t, _ in read_pairs(FUNCTION_WORDS)
        ],
    ]
    usual = {word for word, count in frequent.items() if count >= _INFLECTED_WORD}
    marked = {spelling for word in words if word.is_clipped for spelling in word.katakana}
    dictionaries = [
        [form for entry in each for form in inflected(entry, usual, marked)] for each in dictionaries
    ]
    entries = [entry for each in dictionaries for entry in each]
    screen = Screen.for_language("ja-en", entries)
    aside = tuning.set_aside(entries, screen)
    withheld = set(aside)
    kept = [[entry for entry in each if entry not in withheld] for each in dictionaries]
    (pairs, native), (kept_pairs, _) = (select(each, screen, frequent) for each in (dictionaries, kept))

    clipped = clippings(
        [*dictionaries[0], *(e for e in dictionaries[1] if e.is_clipped)], screen, pairs, "ja-en"
    )
    short = {pair.source for pair in clipped}
    loanwords = short | {pair.source for pair in pairs if pair.weight >= 1}
    native = {word: n for word, n in native.items() if word not in short and not is_compound(word, loanwords)}
    new_clippings = tuning.new_clippings(clipped)
    phrases = tuning.tuning_pairs(aside + tuning.well_known(kept, screen), screen, "ja-en")
    terms = [pair for kind, pair in phrases if kind in ("term", "technical") and " " in pair.target]
    phrases += tuning.made_up_pairs(debian.wordnet_examples(), kept_pairs, clipped, terms)
    phrases += [("term", pair) for pair in new_clippings + tuning.known_clippings(clipped)]

    unseen = {(entry.spellings[0], entry.glosses[0].lower()) for entry in aside}
    common_names = wikidata.name_counts(pair for pair in people if pair[:2] not in unseen)
    english = English([entry for each in kept for entry in each], kept_pairs, cities, common_names)
    lists = [
        frequent,
        word_lists.pronounced_words() | word_lists.international_words(INTERNATIONAL_WORDS),
        dict[str, float](edrdg.gloss_words(words, names)),
        census,
        wikidata.name_counts(pair for pair in people if not is_katakana(pair.source)),
        english.place_words,
        english.technical,
        english.dictionary_words(),
    ]
    ngrams = english.ngrams(gloss for word in words if not word.katakana for gloss in word.glosses)
    held_out = HeldOut(
        phrases, tuning.thinned(kept_pairs), [pair for pair in clipped if pair not in new_clippings]
    )
    return Material(pairs, lists, native, ngrams, clipped, english.kinds(), held_out)


RECIPE = Recipe(
    name="ja-en",
    file_option="--names",
    file_help="Wikidata names: source, name and count; in katakana, and then in other scripts",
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
        credits.GEONAMES,
        credits.GEONAMES_DIVISIONS,
        credits.CLDR,
        credits.FAKER,
        credits.SPHINX,
        credits.WORDNET,
        credits.SCOWL,
        credits.MANUALS,
    ],
    megabytes=80.5,
)

if __name__ == "__main__":
    RECIPE.run()

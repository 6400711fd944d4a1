"""Read JMdict (words) and JMnedict (names) from the database that jamdict-data carries."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from entries import Entry, bare_terms, is_katakana, to_katakana, words_of

COMMON_WORD_WEIGHT = 4.0
WORD_WEIGHT = 2.0
BRAND_WEIGHT = 1.5
NAME_WEIGHT = 0.4
UNCLASSIFIED_NAME_WEIGHT = 0.25
NATIVE_COUNTS = (
    0.3,
    6.0,
)  # of a word with kanji that is also written in katakana: a rare one, and a common one

_BRAND_TYPES = {"company", "organization", "product", "service", "work"}
_PERSON_TYPES = {"person", "surname", "given", "masc", "fem"}
_SENSES = "Sense s ON s.id = sid"
_TRANSLATIONS = "NETranslation t ON t.id = tid"


@dataclass(frozen=True, slots=True)
class Origin:
    language: str  # ISO 639-2
    spelling: str  # empty when it is the same as a gloss


@dataclass(frozen=True, slots=True)
class Word:
    """A JMdict entry."""

    readings: list[str]
    glosses: list[str]
    origins: list[Origin]
    is_common: bool
    is_clipped: bool
    common_readings: Sequence[str] = ()
    has_kanji: bool = False
    is_computing: bool = False
    references: Sequence[str] = ()  # a clipping's name its full form

    @property
    def katakana(self) -> tuple[str, ...]:
        return tuple(filter(is_katakana, self.readings))


@dataclass(frozen=True, slots=True)
class Name:
    """A JMnedict entry."""

    readings: list[str]
    glosses: list[str]
    types: list[str]

    @property
    def katakana(self) -> tuple[str, ...]:
        return tuple(filter(is_katakana, self.readings))

    @property
    def is_brand(self) -> bool:
        return not _BRAND_TYPES.isdisjoint(self.types)

    @property
    def kind(self) -> str:
        if self.is_brand:
            return "title" if "work" in self.types else "brand"
        return "place" if "place" in self.types else "person" * (not _PERSON_TYPES.isdisjoint(self.types))


def installed_database() -> Path:
    return Path(str(files("jamdict_data") / "jamdict.db"))


def read_words(database: Path) -> list[Word]:
    readings = _by_entry(database, "SELECT idseq, text FROM Kana")
    glosses = _by_entry(database, f"SELECT idseq, text FROM SenseGloss JOIN {_SENSES}")
    tags = _by_entry(database, f"SELECT idseq, text FROM misc JOIN {_SENSES}")
    priorities = _by_entry(database, "SELECT idseq, Kana.text FROM KNP JOIN Kana ON Kana.id = kid")
    references = _by_entry(database, f"SELECT idseq, text FROM xref JOIN {_SENSES}")
    kanji = _by_entry(database, "SELECT idseq, text FROM Kanji")
    fields = _by_entry(database, f"SELECT idseq, text FROM field JOIN {_SENSES}")
    languages = _by_entry(database, f"SELECT idseq, lang FROM SenseSource JOIN {_SENSES}")
    originals = _by_entry(database, f"SELECT idseq, ifnull(text, '') FROM SenseSource JOIN {_SENSES}")
    return [
        Word(
            readings[entry],
            glosses[entry],
            list(map(Origin, languages[entry], originals[entry])),
            is_common=entry in priorities,
            is_clipped="abbreviation" in tags[entry],
            common_readings=priorities.get(entry, ()),
            references=references.get(entry, ()),
            has_kanji=entry in kanji,
            is_computing=any("comput" in field for field in fields[entry][:1]),
        )
        for entry in readings
    ]


def read_names(database: Path) -> list[Name]:
    readings = _by_entry(database, "SELECT idseq, text FROM NEKana")
    glosses = _by_entry(database, f"SELECT idseq, text FROM NETransGloss JOIN {_TRANSLATIONS}")
    types = _by_entry(database, f"SELECT idseq, text FROM NETransType JOIN {_TRANSLATIONS}")
    return [Name(readings[entry], glosses[entry], types[entry]) for entry in readings]


def word_entries(words: list[Word]) -> Iterator[Entry]:
    """Words written in katakana. A stated English original comes before the glosses, any other after."""
    by_spelling = {spelling: word for word in reversed(words) for spelling in word.katakana}
    for word in words:
        if word.katakana:
            full = [by_spelling[each] for each in word.references if word.is_clipped and each in by_spelling]
            originals = [
                origin.spelling for each in full for origin in each.origins if origin.language == "eng"
            ]
            english = [origin.spelling for origin in word.origins if origin.language == "eng"]
            foreign = [origin.spelling for origin in word.origins if origin.language != "eng"]
            weight = COMMON_WORD_WEIGHT if word.is_common else WORD_WEIGHT
            glosses = bare_terms([*english, *originals, *word.glosses, *foreign])
            usual = {reading.replace("・", "") for reading in word.common_readings}
            rare = {reading.replace("・", "") for reading in word.katakana} - usual if usual else set()
            yield Entry(
                word.katakana,
                glosses,
                weight,
                is_clipped=word.is_clipped,
                kind=""
                if word.has_kanji or not "".join(glosses[:1]).islower()
                else "technical"
                if word.is_computing
                else "term",
                rare_spellings=frozenset(rare),
                native_count=NATIVE_COUNTS[word.is_common] * (word.has_kanji and not word.origins),
            )


def borrowed_from(language: str, words: list[Word]) -> Iterator[Entry]:
    """Words that JMdict traces to `language` alone, glossed with their originals."""
    for word in words:
        if word.katakana and {origin.language for origin in word.origins} == {language}:
            originals = [origin.spelling for origin in word.origins if origin.spelling]
            yield Entry(
                word.katakana, bare_terms(originals or word.glosses[:1]), WORD_WEIGHT, gives_origin=True
            )


def name_entries(names: list[Name], english_names: Container[str]) -> Iterator[Entry]:
    """Names written in katakana, except Japanese people and places, whose glosses are mere romanizations.

    A name that is also English, such as Ken or Naomi, stays.
    """
    japanese = {
        (to_katakana(reading), gloss)
        for name in names
        if not name.katakana
        for reading in name.readings
        for gloss in name.glosses
        if gloss not in english_names
    }
    for name in names:
        if not name.katakana:
            continue
        if name.is_brand:
            yield Entry(
                name.katakana,
                bare_terms(name.glosses),
                BRAND_WEIGHT,
                is_name=True,
                is_clipped="(abbr)" in name.glosses[0],
                kind=name.kind,
            )
        elif foreign := [
            gloss for gloss in bare_terms(name.glosses) if (name.katakana[0], gloss) not in japanese
        ]:
            weight = UNCLASSIFIED_NAME_WEIGHT if name.types == ["unclass"] else NAME_WEIGHT
            yield Entry(name.katakana, tuple(foreign), weight, is_name=True, kind=name.kind)


def common_native_words(words: list[Word]) -> Iterator[Entry]:
    """Everyday words that JMdict gives in hiragana only, as someone might write them in katakana."""
    for word in words:
        if word.is_common and not word.katakana:
            yield Entry((to_katakana(word.readings[0]),), (), WORD_WEIGHT / 2)


def gloss_words(words: list[Word], names: list[Name]) -> Counter[str]:
    """How many entries use each English word.

    Katakana entries are left out. Their glosses reach the model as pairs, and a list that held the answer
    to every tuning pair would be overrated.
    """
    glossed: list[Word | Name] = [*words, *(name for name in names if name.is_brand)]
    return Counter(
        word
        for entry in glossed
        if not entry.katakana
        for word in dict.fromkeys(words_of(" ".join(entry.glosses)))
    )


def _by_entry(database: Path, query: str) -> defaultdict[int, list[str]]:
    connection = sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True)
    try:
        values = defaultdict(list)
        for entry, value in connection.execute(query):
            values[entry].append(value)
        return values
    finally:
        connection.close()

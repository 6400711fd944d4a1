"""Read unidic-lite, whose lemmas carry a loanword's origin: コンピューター-computer."""

import csv
import struct
from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from entries import Entry, bare_terms, is_katakana

WORD_WEIGHT = 1.5
NAME_WEIGHT = 0.6
NATIVE_WORD_WEIGHT = 0.5
JAPANESE_NAME_WEIGHT = 0.1
KATAKANA_SHARE = 0.1

_USUAL_WEIGHT = 6.0  # of all the pairs of an everyday loanword

# MeCab's header: magic, version, type, entries, two context sizes, three section sizes, padding, charset.
_HEADER = struct.Struct("<6I3II32s")
_NATIVE_STRATA = {"和", "漢", "混"}


class Morpheme(NamedTuple):
    surface: str
    lemma: str
    reading: str
    stratum: str  # 和 native, 漢 Sino-Japanese, 混 mixed, 外 borrowed, 固 a name, 記号 a symbol
    is_noun: bool = True


def installed_dictionary() -> Path:
    return Path(str(files("unidic_lite") / "dicdir" / "sys.dic"))


def read_morphemes(dictionary: Path) -> Iterator[Morpheme]:
    """MeCab cannot list a compiled dictionary, but its last section is plain rows of features."""
    data = dictionary.read_bytes()
    trie_size, tokens_size = _HEADER.unpack_from(data)[6:8]
    rows = data[_HEADER.size + trie_size + tokens_size :].decode().rstrip("\0").split("\0")
    for features in csv.reader(rows):
        yield Morpheme(
            surface=features[8],
            lemma=features[7],
            reading=features[6],
            stratum=features[12],
            is_noun=features[0] == "名詞",
        )


def lemma_entries(morphemes: Iterable[Morpheme], counts: Mapping[str, float] = {}) -> Iterator[Entry]:
    """Loanwords with their origins, and native words and Japanese names with no gloss.

    `counts` has Japanese words. The katakana of a native word is taken to be a share of its lemma's uses.
    """
    for surface, lemma, reading, stratum, is_noun in morphemes:
        is_name = stratum == "固"
        if not is_katakana(surface):
            if is_name and is_katakana(reading) and _has_kanji(surface):
                yield Entry((reading,), (), JAPANESE_NAME_WEIGHT)
        elif stratum in _NATIVE_STRATA:
            is_spelled_so = is_noun and surface == reading and surface in counts and _has_kanji(lemma)
            odds = KATAKANA_SHARE * counts.get(lemma, 0.0) / counts[surface] if is_spelled_so else 0.0
            yield Entry(
                (surface,), (), NATIVE_WORD_WEIGHT, native_count=round(_USUAL_WEIGHT * min(odds, 3), 1)
            )
        # An acronym's lemma is the acronym itself.
        elif origin := bare_terms([lemma.partition("-")[2] or lemma]):
            yield Entry(
                (surface,), origin, NAME_WEIGHT if is_name else WORD_WEIGHT, is_name, gives_origin=True
            )


def _has_kanji(text: str) -> bool:
    return any("一" <= character <= "鿿" for character in text)

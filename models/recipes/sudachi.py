"""Read SudachiDict, which lists current terms and brands in Latin letters as well as in katakana."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import NamedTuple

from entries import Entry, bare_terms, is_katakana

WORD_WEIGHT = 1.5
BRAND_WEIGHT = 1.2
NAME_WEIGHT = 0.6


class Headword(NamedTuple):
    surface: str
    reading: str
    normalized: str
    part_of_speech: tuple[str, ...]
    synonym_groups: tuple[int, ...]


def read_headwords() -> Iterator[Headword]:
    """The installed dictionary's entries that are written in katakana or in ASCII."""
    for entry in import_module("sudachipy").Dictionary(dict="core").entries():
        surface = entry.surface()
        if surface.isascii() or is_katakana(surface):
            groups = tuple(entry.synonym_group_ids())
            yield Headword(
                surface, entry.reading_form(), entry.normalized_form(), entry.part_of_speech(), groups
            )


def linked_entries(headwords: Iterable[Headword]) -> Iterator[Entry]:
    """Each katakana word with the Latin ones that share its reading, normalized form or a synonym group."""
    ordered = sorted(headwords)  # the dictionary promises no order
    latin: defaultdict[str | int, list[Headword]] = defaultdict(list)
    links: defaultdict[str, list[str | int]] = defaultdict(list)
    for headword in ordered:
        keys: list[str | int] = [headword.reading, headword.normalized, *headword.synonym_groups]
        if not headword.surface.isascii():
            links[headword.surface] += keys
            continue
        for key in keys:
            latin[key].append(headword)
        for spelling in filter(is_katakana, [headword.reading, headword.normalized]):
            links[spelling].append(spelling)

    for spelling, keys in links.items():
        linked = [headword for key in keys for headword in latin.get(key, [])]
        for weight in sorted({_weight(headword) for headword in linked}):
            glosses = _usual_capitals([headword for headword in linked if _weight(headword) == weight])
            yield Entry(
                (spelling,),
                bare_terms(glosses),
                weight,
                is_name=weight != WORD_WEIGHT,
                kind="brand" * (weight == BRAND_WEIGHT),
            )


def _weight(headword: Headword) -> float:
    _, kind, subject, *_ = headword.part_of_speech
    if kind != "固有名詞":
        return WORD_WEIGHT
    return BRAND_WEIGHT if subject == "一般" else NAME_WEIGHT


def _usual_capitals(headwords: list[Headword]) -> list[str]:
    """One form of each word, since the dictionary also lists `Report` and `REPORT`."""
    forms = defaultdict(list)
    for headword in headwords:
        forms[headword.surface.lower()].append(headword)
    return [max(variants, key=_is_usual).surface for variants in forms.values()]


def _is_usual(headword: Headword) -> tuple[bool, bool, bool]:
    surface = headword.surface
    suits_its_kind = surface.islower() == (_weight(headword) == WORD_WEIGHT)
    return suits_its_kind, surface == headword.normalized, not surface.isupper()

"""Read the Wikidata names of Merhav and Ash (2018): a source, a lower-case name and a count."""

import math
from collections.abc import Iterable, Iterator

from entries import Entry, bare_terms, capitalized, is_katakana, is_word

from gairai import Pair

NAME_WEIGHT = 0.25  # of a name that occurs once


def name_counts(names: Iterable[Pair]) -> dict[str, float]:
    """How many people have each name, whatever script it is paired with."""
    counts: dict[str, float] = {}
    for _, name, count in names:
        if is_word(name):
            counts[capitalized(name)] = counts.get(capitalized(name), 0.0) + count
    return counts


def name_entries(names: Iterable[Pair]) -> Iterator[Entry]:
    for source, name, count in names:
        if is_katakana(source):
            weight = NAME_WEIGHT * math.sqrt(count)
            yield Entry((source,), bare_terms([capitalized(name)]), weight, is_name=True, kind="person")

"""Read the Wikidata names of Merhav and Ash (2018): a source, a lower-case name and a count."""

import math
from collections.abc import Iterable, Iterator

from entries import Entry, bare_terms, capitalized, is_katakana

from gairai import Pair

NAME_WEIGHT = 0.25  # of a name that occurs once


def name_entries(names: Iterable[Pair]) -> Iterator[Entry]:
    for source, name, count in names:
        if is_katakana(source):
            weight = NAME_WEIGHT * math.sqrt(count)
            yield Entry((source,), bare_terms([capitalized(name)]), weight, is_name=True)

"""`gairai.lexicon`: merge and filter mined files."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from gairai._lexicon.entries import Entries, given_entries
from gairai._mine.tally import MinedPair
from gairai._model.labels import fold
from gairai._text.options import DETECT, ReadOptions


def lexicon(
    mined: Entries,
    *,
    min_confidence: float = 0.0,
    min_count: float = 0,
    best: bool = False,
    exclude: Entries = (),
    read: ReadOptions = DETECT,
) -> list[MinedPair]:
    """One entry for each distinct pair, the most confident first. Filters apply after merging.

    Counts add up. The confidence is the highest: one model judged every finding, so they are not independent.

    Args:
        best: Keep only the most confident target of each source.
        exclude: Pairs to leave out, such as those already in a glossary.
    """
    excluded = set(map(_key, given_entries(exclude, DETECT)))
    merged: dict[tuple[str, str], MinedPair] = {}
    for entry in given_entries(mined, read):
        key = _key(entry)
        if earlier := merged.get(key):
            first, second = sorted((earlier, entry), key=_precedence)
            entry = replace(first, count=first.count + second.count, example=first.example or second.example)
        merged[key] = entry
    kept = (
        entry
        for key, entry in merged.items()
        if entry.confidence >= min_confidence and entry.count >= min_count and key not in excluded
    )
    return best_of_each_source(kept) if best else sorted(kept, key=_precedence)


def best_of_each_source(entries: Iterable[MinedPair]) -> list[MinedPair]:
    best: dict[str, MinedPair] = {}
    for entry in sorted(entries, key=_precedence):
        best.setdefault(_key(entry)[0], entry)
    return list(best.values())


def _key(entry: MinedPair) -> tuple[str, str]:
    """Other tools match a source as it is written, so its variants stay apart."""
    return unicodedata.normalize("NFC", entry.source), fold(entry.target)


def _precedence(entry: MinedPair) -> tuple[float, float, str, str]:
    return -entry.confidence, -entry.count, entry.source, entry.target

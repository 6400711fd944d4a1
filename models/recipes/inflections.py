"""Give a gloss the ending that its katakana has: dictionaries gloss デバッグ as "debugging"."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace

from entries import Entry

_SIBILANT = re.compile("(?:[szxcjç]e?|th|[cs]h|ge|ds|ts)$")


def inflected(entry: Entry, words: Container[str]) -> Iterator[Entry]:
    """The entry, or one for each group of its spellings that end alike. A new form must be among `words`."""
    groups: dict[tuple[str, ...], list[str]] = {}
    for spelling in entry.spellings:
        forms = (form for gloss in entry.glosses for form in _forms(spelling, gloss, words))
        groups.setdefault(entry.glosses if entry.is_clipped else tuple(dict.fromkeys(forms)), []).append(
            spelling
        )
    return (
        replace(entry, spellings=tuple(spellings), glosses=glosses) for glosses, spellings in groups.items()
    )


def _forms(spelling: str, gloss: str, words: Container[str]) -> list[str]:
    start, last = re.fullmatch("(.*?)([^ -]*)", gloss).groups()
    if not last.islower():
        return [gloss]
    if re.search("[aeiouy].*ing$", last) and not re.search("ング?ス?ー?$", spelling):
        stem = last.removesuffix("ing")
        stems = [stem[:-1]] * (stem[-1] == stem[-2:-1] and stem not in words) + [f"{stem}e", stem]
        return [start + each for each in stems if each in words] or [gloss]
    if not _SIBILANT.search(last) and re.search("[ズス]$|[ッンー]ツ$", spelling):
        plural = re.sub("(?<=[^aeiou])y$", "ie", last) + "s"
        # A last t may be ツ by itself, as in シーツ.
        return [start + plural, *[gloss] * spelling.endswith("ーツ")] if plural in words else [gloss]
    return [gloss]

"""Give a gloss the ending that its katakana has: dictionaries gloss デバッグ as "debugging"."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace

from entries import Entry

_SIBILANT = re.compile("(?:[szxcjç]e?|th|[cs]h|ge|ds|ts)$")


def inflected(entry: Entry, words: Container[str], clipped: Container[str] = ()) -> Iterator[Entry]:
    """The entry, or one for each group of its spellings that end alike.

    A new form must be among `words`. A spelling that is `clipped` lacks its ending on purpose.
    """
    groups: dict[tuple[str, ...], list[str]] = {}
    for spelling in entry.spellings:
        forms = (form for gloss in entry.glosses for form in _forms(spelling, gloss, words))
        groups.setdefault(entry.glosses if spelling in clipped else tuple(dict.fromkeys(forms)), []).append(
            spelling
        )
    return (
        replace(entry, spellings=tuple(spellings), glosses=glosses) for glosses, spellings in groups.items()
    )


def _forms(spelling: str, gloss: str, words: Container[str]) -> list[str]:
    start, last = re.fullmatch("(.*?)([^ -]*)", gloss).groups()
    if not last.islower():
        return [gloss]
    if re.search("[aeiouy].*ing$", last) and not re.search("(?:ン|ング|ングス)ー?$", spelling):
        stem = last.removesuffix("ing")
        stems = [stem[:-1]] * (stem[-1] == stem[-2:-1] and stem not in words) + [f"{stem}e", stem]
        return [start + each for each in stems if each in words]
    if _SIBILANT.search(last):
        is_plural = re.search("[ゼセシジチ]ー?ズ$", spelling) and not re.search("[ie]e?s?[sz]e?$", last)
        plural = last + ("s" if last.endswith("e") else "es")
    else:
        is_plural = re.search("[ズス]$|[ッンー]ツ$", spelling)
        plural = re.sub("(?<=[^aeiou])y$", "ie", last) + "s"
    # A last t may be ツ by itself, as in シーツ.
    return (
        [*[gloss] * spelling.endswith("ーツ"), start + plural] if is_plural and plural in words else [gloss]
    )

"""Set aside phrases of each kind from the dictionaries, written as people write them, to tune on."""

import math
import random
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from entries import Entry
from glosses import Screen

from gairai import Pair
from gairai._train.screening import separated_sources

# How many entries are set aside, by kind and by whether the first gloss is a phrase.
QUOTAS = {
    ("term", False): 900,
    ("term", True): 1300,
    ("technical", False): 200,
    ("technical", True): 1200,
    ("person", False): 800,
    ("person", True): 1800,
    ("place", False): 1400,
    ("place", True): 500,
    ("title", False): 100,
    ("title", True): 300,
    ("brand", False): 600,
    ("brand", True): 300,
}
# By kind: the least weight of an entry that is tuned on without being set aside, and how many are.
WELL_KNOWN = {"term": (4.0, 1200), "person": (0.4, 300), "place": (1.2, 500), "brand": (1.2, 300)}
# Dictionaries mostly leave the dots out of a phrase, and writers put them into about these shares.
DOTTED = {"term": 0.1, "technical": 0.05, "person": 0.95, "place": 0.75, "title": 0.85, "brand": 0.15}
MADE_UP_TITLES, MADE_UP_SOLID_BRANDS, CLIPPED_COMPOUNDS = 1100, 500, 250
NEW_CLIPPINGS = 200
UNKNOWN_WORDS = 0.35

_RARER_WORD = 4.0
_SEED = 0


def set_aside(entries: Iterable[Entry], screen: Screen) -> list[Entry]:
    groups = defaultdict(list)
    for entry in entries:
        if entry.kind and (passed := next(screen.transliterations(entry), None)):
            groups[entry.kind, " " in passed.target].append(entry)
    return [entry for group, quota in QUOTAS.items() for entry in sorted(groups[group], key=_lot)[:quota]]


def well_known(dictionaries: Iterable[Sequence[Entry]], screen: Screen) -> list[Entry]:
    """Entries that are not set aside, as much that people decode is known. Each has only its first gloss."""
    groups = defaultdict(list)
    for entry in sorted((entry for each in dictionaries for entry in each if entry.kind), key=_lot):
        least, quota = WELL_KNOWN.get(entry.kind, (math.inf, 0))
        if entry.weight >= least and len(groups[entry.kind]) < quota:
            first = replace(entry, glosses=entry.glosses[:1])
            groups[entry.kind] += [first] * any(screen.transliterations(first))
    return [entry for entries in groups.values() for entry in entries]


def thinned(pairs: Sequence[Pair]) -> list[Pair]:
    """Without some rarer words, since real phrases are not made of the dictionaries' words alone."""
    return [
        pair
        for pair in pairs
        if pair.weight >= _RARER_WORD
        or not (pair.target.islower() and pair.target.isalpha())
        or zlib.crc32(pair.target.encode()) % 100 >= 100 * UNKNOWN_WORDS
    ]


def known_clippings(clipped: Sequence[Pair]) -> list[Pair]:
    return [pair for pair in clipped if pair.weight >= 10]


def tuning_pairs(entries: Sequence[Entry], screen: Screen, lang: str) -> list[tuple[str, Pair]]:
    """An item has one original, so only an entry's first gloss that passes counts as right."""
    rows = [(entry.kind, next(screen.transliterations(entry))) for entry in entries]
    dotted = separated_sources([pair for _, pair in rows], lang)
    sources: dict[str, str] = {}
    for (kind, pair), with_dots in zip(rows, dotted, strict=True):
        is_dotted = zlib.crc32(pair.source.encode()) % 100 < 100 * DOTTED[kind]
        sources.setdefault(pair.source, with_dots if is_dotted else pair.source)
    return [(kind, pair._replace(source=sources[pair.source])) for kind, pair in rows]


def made_up_pairs(
    sentences: Sequence[str], pairs: Sequence[Pair], clipped: Sequence[Pair], terms: Sequence[Pair]
) -> list[tuple[str, Pair]]:
    """What the dictionaries have too few of, put together from their words.

    Titles are stretches of `sentences`, brands are `terms` written solid, and compounds get a clipping.
    """
    chance, sources = random.Random(_SEED), defaultdict[str, list[Pair]](list)
    for pair in pairs:
        sources[pair.target.lower()].append(pair)

    def source_of(word: str) -> str:
        return chance.choices(sources[word], [pair.weight**2 for pair in sources[word]])[0].source

    rows = []
    for words in chance.sample(
        stretches := _stretches(sentences, sources), min(MADE_UP_TITLES, len(stretches))
    ):
        separator = "・" if chance.random() < DOTTED["title"] else ""
        rows.append(("title", Pair(separator.join(map(source_of, words)), " ".join(words))))
    for source, target, _ in chance.sample(terms, min(MADE_UP_SOLID_BRANDS, len(terms))):
        rows.append(("brand", Pair(source.replace("・", ""), target.replace(" ", ""))))
    heads = [pair for pair in pairs if pair.weight >= 5 and pair.target.islower() and " " not in pair.target]
    common = known_clippings(clipped)
    for _ in range(CLIPPED_COMPOUNDS if heads and common else 0):
        first, second = chance.choice(common), chance.choice(heads)
        rows.append(("term", Pair(first.source + second.source, f"{first.target} {second.target}")))
    return rows


def new_clippings(clipped: Sequence[Pair]) -> list[Pair]:
    """Those of rarer words that tuning takes for unlisted ones."""
    rare = sorted({pair.source for pair in clipped} - {pair.source for pair in known_clippings(clipped)})
    sources = set(random.Random(_SEED).sample(rare, min(NEW_CLIPPINGS, len(rare))))
    return [pair for pair in clipped if pair.source in sources]


def _stretches(sentences: Sequence[str], known: Mapping[str, object]) -> list[list[str]]:
    """The last two to five words of each sentence, where all of them are `known`."""
    endings = (re.findall(r"[a-z']+", text.lower())[-2 - len(text) % 4 :] for text in sentences)
    return [words for words in endings if len(words) > 1 and all(word in known for word in words)]


def _lot(entry: Entry) -> int:
    return zlib.crc32(repr((entry.spellings, entry.glosses)).encode())

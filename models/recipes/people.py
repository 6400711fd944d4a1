"""Given and family names, and the languages that they are from."""

import pkgutil
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module

from entries import is_word, words_of
from word_lists import frequent_words

# The languages whose names are written alike in katakana, by wordfreq's codes and by Faker's.
ORIGINS = {
    "english": ["en"],
    "german": ["de"],
    "french": ["fr"],
    "spanish": ["es", "ca"],
    "portuguese": ["pt"],
    "italian": ["it"],
    "dutch": ["nl"],
    "nordic": ["sv", "da", "nb", "no", "is"],
    "slavic": ["pl", "cs", "sk", "sl", "sh", "hr"],
    "finnish": ["fi", "et"],
    "hungarian": ["hu"],
    "turkish": ["tr", "az"],
}
_NOT_IN_WORDFREQ = {"no", "hr", "et", "az"}
_LEAST_SHARE = 0.2  # of a name's frequency in all the languages, for it to be of one of them
_MOST_ORIGINS = 3


def faker_names() -> Iterator[tuple[str, str, str]]:
    """The language, "given" or "family", and the name."""
    providers = import_module("faker.providers.person")
    for locale in pkgutil.iter_modules(providers.__path__):
        provider = import_module(f"{providers.__name__}.{locale.name}").Provider
        for part, attribute in ("given", "first_names"), ("family", "last_names"):
            names = getattr(provider, attribute)
            for name in () if isinstance(names, property) else sorted(names):
                yield from ((locale.name.partition("_")[0], part, w) for w in name.split() if is_word(w))


def name_parts(full_names: Iterable[str]) -> tuple[Counter[str], Counter[str]]:
    """How often each word is a given name, and a family name."""
    given, family = Counter[str](), Counter[str]()
    for words in map(words_of, full_names):
        if len(words) > 1:
            given.update(words[:-1])
            family[words[-1]] += 1
    return given, family


def names_by_origin(names: Iterable[str], listed: Mapping[str, set[str]]) -> dict[str, dict[str, float]]:
    """A name is of the languages in which it is commonest, and of those under which it is `listed`."""
    shares: dict[str, defaultdict[str, float]] = {name.lower(): defaultdict(float) for name in names}
    for origin, codes in ORIGINS.items():
        for code in codes:
            frequencies = {} if code in _NOT_IN_WORDFREQ else frequent_words(code)
            for name in shares.keys() & frequencies.keys():
                shares[name][origin] = max(shares[name][origin], frequencies[name])
    by_origin: dict[str, dict[str, float]] = {origin: {} for origin in ORIGINS}
    for name, counts in shares.items():
        common = [origin for origin, count in counts.items() if count >= _LEAST_SHARE * sum(counts.values())]
        stated = [
            origin for origin, codes in ORIGINS.items() if not listed.get(name, set()).isdisjoint(codes)
        ]
        for origin in list(dict.fromkeys(common + stated))[:_MOST_ORIGINS]:
            by_origin[origin][name] = 1.0
    return by_origin

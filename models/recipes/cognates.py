"""Turn pairs with English targets into pairs with French ones, where French has nearly the same word.

French pairs are scarce, and most of what relates katakana to English carries over (Tsuji et al. 2002).
Training on the English pairs themselves would put English answers into the model's dictionary.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from gairai import Pair

# French text quotes plenty of English, so a word must be nearly as common in French to count as French.
MIN_SHARE_OF_ENGLISH_COUNT = 0.25

_SHORTEST = 4  # shorter words coincide by chance
_FRENCH_ENDINGS = [
    ("", ""),
    ("(?<=[^aeiouy])", "e"),
    ("y", "ie"),
    ("ty", "te"),
    ("ary", "aire"),
    ("ory", "oire"),
    ("ic(al|s)?", "ique"),
    ("[eo]r", "eur"),
    ("er", "re"),
    ("ar", "aire"),
    ("ive", "if"),
    ("al", "el"),
    ("ian", "ien"),
    ("ous", "eux"),
    ("ia", "ie"),
    ("u[ms]", "e"),
    ("sis", "se"),
    ("ct", "t"),
    ("ize", "iser"),
    ("ization", "isation"),
]


def french_cognates(
    pairs: Iterable[Pair], english: Mapping[str, float], french: Mapping[str, float]
) -> Iterator[Pair]:
    """Each pair whose target has a French cognate, with the commonest such cognate in its place."""
    accented = defaultdict(list)
    for word in french:
        accented[_unaccented(word)].append(word)
    for source, target, weight in pairs:
        word = target.lower()
        if len(word) < _SHORTEST or target.isupper():
            continue
        forms = (re.sub(f"{ending}$", replacement, word, count=1) for ending, replacement in _FRENCH_ENDINGS)
        cognates = [cognate for form in forms for cognate in accented.get(form, [])]
        cognate = max(cognates, key=french.__getitem__, default=None)
        if cognate and french[cognate] >= MIN_SHARE_OF_ENGLISH_COUNT * english.get(word, 0.0):
            yield Pair(source, cognate.capitalize() if target.istitle() else cognate, weight)


def _unaccented(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))

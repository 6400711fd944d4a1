"""Merge the dictionaries into weighted pairs, and a list of the words that are not transliterations."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from entries import Entry, words_of
from glosses import Screen

from gairai import Pair

NATIVE_SHARE = 0.5  # a gloss that fails is weaker evidence than one that passes
BRITISH_SHARE = 0.3
FREQUENCY_EXPONENT = 0.15  # how far the commoner of a source's targets is favoured
COMPOUNDS_EXPONENT = 0.6

_SHORTEST_LOANWORD = 3  # shorter ones can be strung into any word
_LOWER_CASE_FAVOUR = 1.5
_AMERICAN_SPELLINGS = {
    r"(?<=\w{3})our": "or",
    r"(?<=[bt])re\b": "er",
    r"(?<=\w{3}[iy])s(?=e|ation|ing)": "z",
    r"(?<=\w{3}[ae])ll(?=ing|er|ed)": "l",
    r"(?<=\w{3})ogue\b": "og",
    r"(?<=\w{3})ence\b": "ense",
    r"ae(?=\w{3})": "e",
    "sulph": "sulf",
    r"\bgrey\b": "gray",
}

Targets = dict[str, float]


class Selection(NamedTuple):
    pairs: list[Pair]
    native: dict[str, float]
    """Each weighs against the pairs that have the same katakana, if any."""


def select(dictionaries: Iterable[Sequence[Entry]], screen: Screen, counts: Mapping[str, float]) -> Selection:
    """Dictionaries that agree on a pair add their weights. `counts` says how common each target word is."""
    targets: defaultdict[str, Targets] = defaultdict(lambda: defaultdict(float))
    unmatched: list[tuple[str, Entry]] = []
    compounds: Counter[tuple[str, str]] = Counter()
    for entries in dictionaries:
        heaviest: dict[tuple[str, str], float] = {}
        for entry in entries:
            pairs = list(screen.transliterations(entry))
            for source, target, weight in pairs:
                heaviest[source, target] = max(weight, heaviest.get((source, target), 0.0))
            compounds.update({(s, t) for s, t, _ in pairs if t.islower() and s not in entry.divisions()})
            matched = {pair.source for pair in pairs}
            unmatched += [(source, entry) for source in entry.divisions() if source not in matched]
        for (source, target), weight in heaviest.items():
            targets[source][target] += weight

    attested = {source: sum(weights.values()) for source, weights in targets.items()}
    loanwords = {source for source, weight in attested.items() if weight >= 1}
    # Outweighing the pairs keeps ネコ a cat, although it is also the pharaoh Necho.
    native = {
        source
        for source, entry in unmatched
        if entry.weight * NATIVE_SHARE > attested.get(source, 0.0)
        and _is_native(source, entry, screen, loanwords)
    }
    pairs = [
        Pair(source, target, round(weight, 4))
        for source in sorted(targets.keys() - native)
        for target, weight in _favour_usual(
            _merge_forms(targets[source]), counts, {t: compounds[source, t] for t in targets[source]}
        ).items()
    ]
    homographs = dict.fromkeys(native, 1.0)
    for source, entry in sorted(unmatched, key=lambda each: each[1].native_count):
        if source in attested and entry.native_count and _is_native(source, entry, screen, loanwords):
            homographs[source] = entry.native_count
    return Selection([pair for pair in pairs if pair.weight], dict(sorted(homographs.items())))


def _is_native(source: str, entry: Entry, screen: Screen, loanwords: Set[str]) -> bool:
    """Having no gloss that passes is not enough: ボックスシーツ is glossed "fitted sheet"."""
    if entry.is_name or is_compound(source, loanwords):
        return False
    return entry.is_clipped or all(screen.is_unlike(source, gloss) for gloss in entry.glosses)


def is_compound(source: str, loanwords: Set[str]) -> bool:
    return any(
        source[:cut] in loanwords and (source[cut:] in loanwords or is_compound(source[cut:], loanwords))
        for cut in range(_SHORTEST_LOANWORD, len(source) - _SHORTEST_LOANWORD + 1)
    )


def _merge_forms(targets: Targets) -> Targets:
    """Targets that differ only in capitals or hyphens become the heaviest of them."""
    forms = defaultdict(list)
    for target in targets:
        forms[target.lower().replace("-", " ")].append(target)

    def merit(form: str) -> tuple[bool, float]:
        # A word in capitals that is also written without them is a logo, and Kinds can capitalize any word.
        return not form.isupper(), targets[form] * (_LOWER_CASE_FAVOUR if form.islower() else 1)

    return {max(same, key=merit): sum(targets[form] for form in same) for same in forms.values()}


def _favour_usual(targets: Targets, counts: Mapping[str, float], compounds: Mapping[str, int]) -> Targets:
    """Shift weight toward common words and those in many `compounds`, and from British spellings."""
    if len(targets) == 1:
        return targets
    folded = {target.lower() for target in targets}
    favour = {}
    for target in targets:
        rarest = min((counts.get(word, 0.0) for word in words_of(target.lower())), default=0.0)
        is_british = any(each in folded for each in _americanized(target.lower()))
        favour[target] = (1 + rarest) ** FREQUENCY_EXPONENT * (BRITISH_SHARE if is_british else 1)
        favour[target] *= (1 + compounds[target]) ** COMPOUNDS_EXPONENT
    return {target: weight * favour[target] / max(favour.values()) for target, weight in targets.items()}


def _americanized(target: str) -> set[str]:
    return {re.sub(british, american, target) for british, american in _AMERICAN_SPELLINGS.items()} - {target}

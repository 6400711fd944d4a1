"""Find the entries that are clippings of their glosses."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from difflib import SequenceMatcher

from entries import Entry
from glosses import RANK_DECAY, Screen

from gairai import Pair
from gairai._model.labels import fold
from gairai._train.clippings import Clipper
from gairai._train.language import Language

# A clipping is the usual sense of its katakana more often than its weight says, unless many compounds use
# that katakana for a whole word, as they do ネット.
CLIPPING_FACTOR, MANY_COMPOUNDS = 3.0, 15
LATER_SENSE_SHARE = 0.1  # after a gloss that the katakana transliterates whole

_GLOSSES = 4


def clippings(entries: Iterable[Entry], screen: Screen, pairs: Sequence[Pair], lang: str) -> list[Pair]:
    """A gloss is clipped if the katakana is left over when some of the gloss's own katakana is taken out."""
    clipper, weights = Clipper(pairs, Language.load(lang).script), dict[tuple[str, str], float]()
    terms, words = sorted(pair for pair in pairs if pair.target.islower()), defaultdict[str, set[str]](set)
    for source, target, _ in terms:
        words[source].add(target)
    for entry in entries:
        passed = list(screen.transliterations(entry))
        for source in entry.divisions():
            whole = {pair.target for pair in passed if pair.source == source}
            for gloss, share in _clipped_glosses(source, entry, whole, clipper):
                factor = (
                    CLIPPING_FACTOR
                    if _compounds_begun(source, words[source], terms) < MANY_COMPOUNDS
                    else 0.5
                )
                weight = round(factor * entry.weight_of(source) * share, 4)
                weights[source, gloss] = max(weight, weights.get((source, gloss), 0.0))
    return [Pair(*pair, weight) for pair, weight in sorted(weights.items())]


def _clipped_glosses(
    source: str, entry: Entry, whole: Set[str], clipper: Clipper
) -> Iterator[tuple[str, float]]:
    glosses = entry.glosses[:_GLOSSES]
    echoes = {gloss for gloss in whole if any(_is_echo(gloss, other) for other in glosses)}
    if whole and not entry.is_clipped and not echoes:
        return
    found, follows_whole = {}, False
    for gloss in glosses:
        follows_whole |= gloss in whole - echoes
        is_lenient = (entry.is_clipped or bool(echoes)) and not follows_whole
        # A gloss may qualify the word that was clipped: ビル is a "multi-storey building".
        for each in dict.fromkeys([gloss, *gloss.split()[-1:] * entry.is_clipped]):
            if each not in whole and _is_cut_from(source, each, clipper, is_lenient, bool(whole)):
                found.setdefault(each, LATER_SENSE_SHARE if follows_whole else 1.0)
                break
    # "apartment" is a likelier original of アパート than "apartment building" is.
    ranked = sorted(found, key=lambda gloss: not any(other.startswith(f"{gloss} ") for other in found))
    yield from ((gloss, found[gloss] * (RANK_DECAY / 2) ** rank) for rank, gloss in enumerate(ranked))


def _is_echo(gloss: str, other: str) -> bool:
    """Whether a gloss only spells out the clipping of the other, as "gene con" does "general contractor"."""
    short, long = fold(gloss).split(), fold(other).split()
    is_cut = len(short) == len(long) > 1 and all(map(str.startswith, long, short))
    return is_cut and len(other) > len(gloss) + 4


def _is_cut_from(source: str, gloss: str, clipper: Clipper, leniently: bool, has_whole: bool) -> bool:
    full = clipper.full_form(source, gloss)
    if len(full) < len(source) + 2 - leniently or len(source) < 2 or full[0] != source[0]:
        return False
    if (stems := clipper.divided(source, fold(gloss).split())) is not None:
        return (leniently and not has_whole) or any(stem.pattern for stem in stems)
    # A sound may change where it is cut: スマートフォン becomes スマホ.
    shared = sum(block.size for block in SequenceMatcher(None, source, full).get_matching_blocks())
    return leniently and shared >= max(len(source) - 1, 2)


def _compounds_begun(source: str, words: Set[str], terms: Sequence[Pair]) -> int:
    """How many of the sorted `terms` begin with `source`, as one of the `words` that it stands for whole."""
    first, last = (bisect_left(terms, (each,)) for each in (f"{source}\0", f"{source}\uffff"))
    return sum(term.target.startswith(tuple(words)) for term in terms[first:last])

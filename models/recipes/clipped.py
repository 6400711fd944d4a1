"""Find the entries that are clippings of their glosses."""

from collections import Counter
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
CLIPPING_FACTOR, MANY_COMPOUNDS = 3.0, 8
LATER_SENSE_SHARE = 0.1  # after a gloss that the katakana transliterates whole

_GLOSSES = 4


def clippings(entries: Iterable[Entry], screen: Screen, pairs: Sequence[Pair], lang: str) -> list[Pair]:
    """A gloss is clipped if the katakana is left over when some of the gloss's own katakana is taken out."""
    clipper, weights = Clipper(pairs, Language.load(lang).script), dict[tuple[str, str], float]()
    compounds = _compounds_begun(pairs, clipper)
    for entry in entries:
        passed = list(screen.transliterations(entry))
        for source in entry.divisions():
            whole = {pair.target for pair in passed if pair.source == source}
            factor = CLIPPING_FACTOR if compounds[source] < MANY_COMPOUNDS else 0.5
            for gloss, share in _clipped_glosses(source, entry, whole, clipper):
                weight = round(factor * entry.weight_of(source) * share, 4)
                weights[source, gloss] = max(weight, weights.get((source, gloss), 0.0))
    return [Pair(*pair, weight) for pair, weight in sorted(weights.items())]


def _clipped_glosses(
    source: str, entry: Entry, whole: Set[str], clipper: Clipper
) -> Iterator[tuple[str, float]]:
    glosses = entry.glosses[:_GLOSSES]
    echoes = {gloss for gloss in whole if any(_is_echo(gloss, other) for other in glosses)}
    is_marked, share, follows_whole = entry.is_clipped or bool(echoes), 1.0, False
    for gloss in glosses if is_marked or not whole else ():
        if gloss in whole:
            follows_whole |= gloss not in echoes
        elif _is_cut_from(source, gloss, clipper, leniently=is_marked and not follows_whole):
            yield gloss, share * (LATER_SENSE_SHARE if follows_whole else 1)
            share *= RANK_DECAY / 2


def _is_echo(gloss: str, other: str) -> bool:
    """Whether a gloss only spells out the clipping of the other, as "gene con" does "general contractor"."""
    short, long = fold(gloss).split(), fold(other).split()
    is_cut = len(short) == len(long) > 1 and all(map(str.startswith, long, short))
    return is_cut and len(other) > len(gloss) + 4


def _is_cut_from(source: str, gloss: str, clipper: Clipper, *, leniently: bool) -> bool:
    full = clipper.full_form(source, gloss)
    if len(full) < len(source) + 2 - leniently or len(source) < 2 or full[0] != source[0]:
        return False
    if (stems := clipper.divided(source, fold(gloss).split())) is not None:
        return leniently or any(stem.pattern for stem in stems)
    # A sound may change where it is cut: スマートフォン becomes スマホ.
    shared = sum(block.size for block in SequenceMatcher(None, source, full).get_matching_blocks())
    return leniently and shared >= max(len(source) - 1, 2)


def _compounds_begun(pairs: Sequence[Pair], clipper: Clipper) -> Counter[str]:
    """How many terms begin with each source of a whole word."""
    terms = ((source, fold(target).split()) for source, target, _ in pairs if target.islower())
    return Counter(
        first.source
        for source, words in terms
        for first in (clipper.pairs.get(words[0], [])[:1] if len(words) > 1 else ())
        if source.startswith(first.source)
    )

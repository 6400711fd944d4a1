"""Tell transliterations from translations among pairs, before there is any model."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from gairai._text.pairs import Pair
from gairai._train import corpus
from gairai._train.language import Language


def transliteration_odds(pairs: Sequence[Pair], lang: str | Path, jobs: int | None = None) -> list[float]:
    """Each pair's log odds against chance, under the rules that EM learns from all of them."""
    return [float(example.log_odds) for example in _aligned(pairs, Language.load(lang), jobs)]


def separated_sources(pairs: Sequence[Pair], lang: str | Path, jobs: int | None = None) -> list[str]:
    """Each pair's source, with a separator wherever a word of its target ends with one of its characters."""
    language, sources = Language.load(lang), []
    for example in _aligned(pairs, language, jobs):
        spans = list(accumulate("".join(read for read, _ in word) for word in example.words))[:-1]
        cuts = [
            end
            for end in range(1, len(example.key))
            if dict(language.script.readings(example.key[:end])).keys() & spans
        ]
        pieces = (example.key[start:end] for start, end in pairwise([0, *cuts, None]))
        sources.append(language.script.separator.join(pieces))
    return sources


def _aligned(pairs: Sequence[Pair], language: Language, jobs: int | None) -> list[corpus.Example]:
    examples = corpus.prepare(pairs, language.script)
    seeds = language.seeds(language.letters(example.target for example in examples))
    corpus.align(examples, seeds, jobs, lambda _: None)
    by_pair = {example.pair[:2]: example for example in examples}
    return [by_pair[pair[:2]] for pair in pairs]

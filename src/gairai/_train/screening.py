"""Tell transliterations from translations among pairs, before there is any model."""

from collections.abc import Sequence
from pathlib import Path

from gairai._text.pairs import Pair
from gairai._train import corpus
from gairai._train.language import Language


def transliteration_odds(pairs: Sequence[Pair], lang: str | Path, jobs: int | None = None) -> list[float]:
    """Each pair's log odds against chance, under the rules that EM learns from all of them."""
    language = Language.load(lang)
    examples = corpus.prepare(pairs, language.script)
    seeds = language.seeds(language.letters(example.target for example in examples))
    corpus.align(examples, seeds, jobs, lambda _: None)
    odds = {example.pair[:2]: float(example.log_odds) for example in examples}
    return [odds[pair[:2]] for pair in pairs]

"""The probability that a source transliterates a given target."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from os import PathLike

from gairai._decode.alternatives import logistic
from gairai._decode.model import Model, as_model, transliterator_of
from gairai._mine.scorer import Against, Scorer
from gairai._model.folder import DEFAULT_MODEL
from gairai._parallel import ordered_map
from gairai._text.inputs import Pairs
from gairai._text.options import DETECT, ReadOptions
from gairai._text.pairs import Pair

_BATCH = 128


def score(
    pairs: Pairs,
    model: Model | str | PathLike[str] = DEFAULT_MODEL,
    *,
    read: ReadOptions = DETECT,
    jobs: int = 0,
) -> list[float]:
    """For each pair, the probability that its source transliterates its target, from even odds.

    `pairs` is a file, several files, or (source, target) tuples. `jobs` counts threads; 0 is one a core.
    """
    loaded = as_model(model)
    return [
        each
        for batch in score_batches(transliterator_of(loaded).read_pairs(pairs, read), loaded, jobs)
        for *_, each in batch
    ]


def score_batches(pairs: Iterable[Pair], model: Model, jobs: int) -> Iterator[list[tuple[str, str, float]]]:
    """Each pair with its probability, in order, a batch at a time."""
    scorer, remaining = Scorer(model, Against.NEAR_MISSES), iter(pairs)

    def scored(batch: Sequence[Pair]) -> list[tuple[str, str, float]]:
        texts = [(source, target) for source, target, _ in batch]
        return [(*pair, logistic(each)) for pair, each in zip(texts, scorer.evidence(texts), strict=True)]

    return ordered_map(scored, iter(lambda: list(islice(remaining, _BATCH)), []), jobs)

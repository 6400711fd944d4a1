"""The pairs of a run that wait for review."""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gairai._decode.model import Model, cascade_of
from gairai._errors import InputError
from gairai._harvest.lessons import lessons
from gairai._harvest.review.decisions import read_decisions
from gairai._harvest.run import Run
from gairai._harvest.strategies import DEFAULT_STRATEGY, to_ask
from gairai._harvest.verdicts import Key, Verdicts, key_of
from gairai._mine.comparable import comparable
from gairai._mine.scorer import Against
from gairai._mine.tally import MinedPair


def review_queue(folder: Path, strategy: str = DEFAULT_STRATEGY) -> list[MinedPair]:
    """The undecided pairs of the run's lexicon and those that it left out, the most useful first."""
    run = Run(folder)
    manifest = run.manifest()
    if manifest.lexicon_round is None:
        raise InputError(f"{folder}: the harvest has not finished; wait for it, or run gairai harvest again")
    model = Model(run.model)
    verdicts = Verdicts(read_decisions(folder), cascade_of(model).script)
    found = verdicts.undecided(run.found(manifest.lexicon_round), one_target=manifest.miner == "queries")
    # One verdict covers every form of a pair.
    distinct: dict[Key, MinedPair] = {}
    # A run that learns only from verdicts lacks every pair that is still undecided.
    learned_from = (
        math.inf if manifest.settings.learn_from == "reviewed" else manifest.settings.min_confidence
    )
    taught = partial(lessons, cascade_of(model), min_confidence=learned_from)
    for pair in to_ask(found, strategy, partial(disagreement, model), taught):
        distinct.setdefault(key_of(pair, cascade_of(model).script), pair)
    return list(distinct.values())


def disagreement(model: Model, pairs: Sequence[MinedPair]) -> list[float]:
    """How far Kuo's two models differ on the probability of each pair; 0 where one has no opinion."""
    from gairai._papers.kuo import Kuo

    kuo = Kuo(model, Against.CHANCE, dictionary=False)
    if not kuo.engine.sounds:
        raise InputError(
            "the run's model has no phoneme model, which needs a pronouncing dictionary in the grammar and "
            "500 words that it lists; choose another strategy"
        )
    reduced = (comparable(pair.source, pair.target, kuo.script) for pair in pairs)
    return [kuo.disagreement(pair) if pair else 0.0 for pair in reduced]

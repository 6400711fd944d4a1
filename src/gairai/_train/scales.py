"""The weights that balance the cascade's parts, and their values before tuning."""

import math
from collections.abc import Mapping

import numpy as np

from gairai._train.acceptors import Floats


class Scales(dict[str, float]):
    """A weight for each feature; 0 for one that is not named."""

    def __missing__(self, name: str) -> float:
        return 0.0

    def weigh(self, features: Mapping[str, Floats]) -> Floats:
        return np.asarray(sum(self[name] * values for name, values in features.items()))


# Tuned on loanwords. They stand when there are too few pairs to tune on, and tuning is drawn toward them.
DEFAULT_SCALES = Scales(
    {
        "edits": 0.7,
        "word": 14.0,
        "word.guide": -0.43,
        "word.letter": 0.2,
        "word.log_length": -2.0,
        "word.frequency": -0.65,
        "word.frequency_squared": 0.04,
        "word.seen": -0.3,
        "word.log_seen": -0.7,
        "word.pronounced": 1.0,
        "prefix": 3.5,
        "prefix.log_listed": -1.0,
        "prefix.log_seen": -0.1,
        "prefix.frequency": 0.5,
        "new": 7.0,
        "new.letters": 0.25,
        "new.letter": -0.16,
        "sounds": 0.4,
        "pronunciation": -1.5,
        "pronunciation.phones": -0.35,
        "pronunciation.guide": 0.25,
        "acronym": 13.0,
        "acronym.letter": 1.5,
    }
)

# No tuning pair's target is among the training pairs, so left free the tuner would learn that a word
# which training has seen is wrong. The other bounds keep a longer hypothesis dearer, as the beam assumes.
BOUNDS = {
    "edits": (0.1, math.inf),
    "edits.trigram": (0.0, 0.4),
    "sounds": (0.05, math.inf),
    "word.guide": (-math.inf, 0.0),
    "word.letter": (0.0, math.inf),
    "word.seen": (-math.inf, 0.0),
    "word.log_seen": (-math.inf, 0.0),
    "new.letters": (0.05, math.inf),
}

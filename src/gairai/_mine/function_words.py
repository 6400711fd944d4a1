"""Tell function words by their counts in a model's word lists.

They stand in most sentences and are hardly ever borrowed, so they match a short source by chance.
"""

import math
from collections.abc import Iterable, Mapping
from heapq import nlargest

_FUNCTION_WORDS = 300  # at most, and at most a tenth of a list
_COST_PER_NAT = 1.5


def function_word_costs(lists: Iterable[Mapping[str, float]]) -> dict[str, float]:
    """The evidence that each needs beyond a rare word's. It grows with the log of its count."""
    costs: dict[str, float] = {}
    for counts in filter(None, lists):
        *commonest, ordinary = nlargest(
            min(_FUNCTION_WORDS, len(counts) // 10) + 1, counts, key=counts.__getitem__
        )
        for word in commonest if counts[ordinary] else ():
            cost = _COST_PER_NAT * math.log(counts[word] / counts[ordinary])
            costs[word.lower()] = max(cost, costs.get(word.lower(), 0.0))
    return costs

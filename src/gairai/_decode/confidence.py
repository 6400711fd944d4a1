"""The evidence on whether any of the generated spellings is right. Training fits its weights."""

import math
from collections.abc import Mapping, Sequence

from gairai._decode.engine import Engine
from gairai._decode.options import logistic, total_cost
from gairai._model.labels import Scored

FEATURES = ("bias", "cost", "spread", "length", "log_length", "words", "borrowed", "native")
_DEAREST_CHARACTER = 15.0


def evidence(
    engine: Engine, sources: Sequence[str], spellings: Sequence[Sequence[Scored]], *, knows_native: bool
) -> list[tuple[float, ...]]:
    """The value of each of FEATURES for each source, given its spellings."""
    borrowed = engine.costs("borrowed.fst", sources)
    native = engine.costs("native.fst", sources) if knows_native else [0.0] * len(sources)
    rows: list[tuple[float, ...]] = []
    for source, found, as_borrowed, as_native in zip(sources, spellings, borrowed, native, strict=True):
        best, cost = found[0] if found else ("", 0.0)
        spread = cost - total_cost(found) if found else 0.0
        length, dearest = len(source), _DEAREST_CHARACTER * len(source)
        shape = length, math.log1p(length), best.count(" ")
        rows.append((1.0, cost, spread, *shape, min(as_borrowed, dearest), min(as_native, dearest)))
    return rows


def confidences(rows: Sequence[Sequence[float]], weights: Mapping[str, float]) -> list[float]:
    ordered = [weights.get(name, 0.0) for name in FEATURES]
    return [logistic(sum(map(float.__mul__, ordered, row))) for row in rows]

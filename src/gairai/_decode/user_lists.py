"""A user's own words at decoding time: a favoured list, fixed pairs and a closed lexicon."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

from gairai import _kernel
from gairai._decode import forward
from gairai._decode.alternatives import Alternatives, by_cost, logistic, total_cost
from gairai._decode.cascade import Cascade
from gairai._decode.engine import N_BEST, RIVALS, Beam
from gairai._model.labels import Scored
from gairai._model.marks import FIXED
from gairai._model.parts import Part

NOT_IN_LEXICON = "nothing in the lexicon matches"

_OUTSIDE_LEXICON_COST = 3.0  # the answer may lie outside the lexicon, whatever the user hopes


def favouring(cascade: Cascade, counts: Mapping[str, float]) -> Cascade:
    """The cascade with the words and phrases of `counts` favoured, and written as they are there."""
    files = cascade.native.model.favouring_files(list(counts.items()))
    return cascade.with_parts({Part(name): file for name, file in files.items()})


class ClosedLexicon:
    """Decodes into the entries of `counts` only. The other answers still compete for the probability."""

    def __init__(self, cascade: Cascade, counts: Mapping[str, float]) -> None:
        self._cascade, self._counts = cascade, counts
        self._list = _kernel.UserList(cascade.native.model, list(counts.items()))
        self._spell = cascade.native.list_decoder(self._list.trie).decode
        self._least_count = min(filter(None, counts.values()), default=1.0) / 2

    def alternatives(
        self, texts: Sequence[str], n: int, beam: Beam, *, derive: bool = False
    ) -> list[Alternatives]:
        cascade, n = self._cascade, max(n, RIVALS)
        keys = [cascade.script.key_of(text) for text in texts]
        words = [key for key in keys if cascade.script.words.fullmatch(key)]
        wide = max(beam, N_BEST)._replace(threshold=2 * N_BEST.threshold)
        searched = dict(zip(words, cascade.generate(words, n, wide, self._spell), strict=True))
        results = forward.alternatives(cascade, texts, n, beam, derive=derive)
        for index, (text, key) in enumerate(zip(texts, keys, strict=True)):
            if key not in searched and results[index].spellings:
                [results[index]] = forward.alternatives(self._favouring, [text], n, wide, derive=derive)
            results[index] = self._restricted(results[index], searched.get(key, []))
        return results

    @cached_property
    def _favouring(self) -> Cascade:
        """For items that hold other text, which the search for whole entries cannot read."""
        return favouring(self._cascade, self._counts)

    def _restricted(self, unrestricted: Alternatives, searched: list[Scored]) -> Alternatives:
        answers = unrestricted.answers
        if not (answers or searched) or (answers and not answers[0][3].strip(FIXED)):
            return unrestricted
        forms, outside = self._list.forms, []
        costs: dict[str, float] = {}
        # The costs of the answers' entries alone are on the scale of those that the list's own search gives.
        for text, cost in [*searched, *((each[0], each[2]) for each in answers)]:
            entries = forms(text) or forms(self._list.key(text))
            for entry in entries:
                costs[entry] = min(costs.get(entry, math.inf), cost)
            if not entries:
                outside.append((text, cost + _OUTSIDE_LEXICON_COST))
        if not costs:
            return Alternatives([], 0.0, NOT_IN_LEXICON)
        inside = sorted(costs.items(), key=by_cost)
        confidence = logistic(total_cost(sorted(outside, key=by_cost)) - total_cost(inside))
        # The counts are the prior of the entries, so they share out the probability that the lexicon has.
        counted = [
            (entry, cost - math.log(self._counts[entry] or self._least_count)) for entry, cost in inside
        ]
        return Alternatives(sorted(counted, key=by_cost), confidence, answers=answers)

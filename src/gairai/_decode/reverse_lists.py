"""A user's own readings at decoding time: a closed lexicon, and a favoured list."""

import math
import re
from collections.abc import Mapping, Sequence

from gairai import _kernel
from gairai._decode.alternatives import Alternatives, by_cost, logistic, merged, total_cost
from gairai._decode.backward import Backward
from gairai._decode.cascade import Cascade
from gairai._decode.engine import LAST_RESORT, N_BEST, Beam
from gairai._decode.user_lists import NOT_IN_LEXICON
from gairai._errors import InputError
from gairai._model.labels import Scored
from gairai._model.parts import Part

_FAVOUR = 6.0  # nats, for a reading that is wholly of favoured words
_OUTSIDE_LEXICON_COST = 3.0
_EDITS_SCALE = 1.8
_RIVALS = 30


class SourceList:
    """Those entries of a list that are in the source script."""

    def __init__(self, counts: Mapping[str, float], flag: str, backward: Backward, cascade: Cascade) -> None:
        self._backward, script = backward, backward.script
        self.entries: dict[str, list[str]] = {}
        """The entries as written, the commonest first, under the form that they share with their variants."""
        romanized = []
        for entry in sorted(counts, key=counts.__getitem__, reverse=True):
            if script.words.fullmatch(key := script.key_of(entry)):
                self.entries.setdefault(backward.reader.heard(key), []).append(entry)
                romanized += script.readings(key)
        if not romanized:
            raise InputError(
                f"with --reverse, {flag} lists readings, and this list has none in the source script"
            )
        self._engine = cascade.with_parts({Part.ROMANIZED: _kernel.build_trie(romanized)}).native
        self.keys = sorted(
            {script.key_of(each) for forms in self.entries.values() for each in forms}, key=len
        )

    def searched(self, item: str, unrestricted: Alternatives) -> list[Scored]:
        """The entries that Edits can read the whole item as, at costs on the scale of the other readings."""
        reader = self._backward.reader
        pieces = self._backward.tokenizer.pieces(item)
        if not unrestricted.spellings or not all(piece.is_word for piece in pieces):
            return []
        letters = reader.spellable("".join([piece.text for piece in pieces]).lower())
        found = self._engine.read_back("edits", letters, _RIVALS, LAST_RESORT)
        if not found:
            return []
        least, first = min(found[0][1], reader.least_cost(letters)), unrestricted.spellings[0][1]
        return [(reader.written(text), first + 1 + _EDITS_SCALE * (cost - least)) for text, cost in found]


class ReverseLists:
    """Decodes in reverse with the `words` favoured, and into the entries of the `lexicon` only."""

    def __init__(
        self,
        backward: Backward,
        cascade: Cascade,
        lexicon: Mapping[str, float] | None,
        words: Mapping[str, float] | None,
    ) -> None:
        self._backward = backward
        self._lexicon = None if lexicon is None else SourceList(lexicon, "--lexicon", backward, cascade)
        self._words = SourceList(words, "--words", backward, cascade) if words else None
        self._favoured = re.compile(
            "|".join(map(re.escape, reversed(self._words.keys))) if self._words else ""
        )

    def alternatives(self, items: Sequence[str], n: int, beam: Beam) -> list[Alternatives]:
        found = self._backward.alternatives(items, max(n, _RIVALS), max(beam, N_BEST))
        return [self._listed(item, alternatives) for item, alternatives in zip(items, found, strict=True)]

    def _listed(self, item: str, alternatives: Alternatives) -> Alternatives:
        if self._backward.is_fixed(item) or not alternatives.spellings:
            return alternatives
        if self._words:
            known = dict(self._words.searched(item, alternatives)) | dict(alternatives.spellings)
            favoured = ((text, cost - _FAVOUR * self._covered(text)) for text, cost in known.items())
            alternatives = alternatives._replace(
                spellings=merged(sorted(favoured, key=by_cost), self._backward.script.key)
            )
        return self._restricted(self._lexicon, item, alternatives) if self._lexicon else alternatives

    def _covered(self, text: str) -> float:
        key = self._backward.script.key(text)
        return sum(map(len, self._favoured.findall(key))) / max(len(key), 1)

    def _restricted(self, lexicon: SourceList, item: str, alternatives: Alternatives) -> Alternatives:
        script, costs, outside = self._backward.script, dict[str, float](), []
        for text, cost in [*alternatives.spellings, *lexicon.searched(item, alternatives)]:
            entries = lexicon.entries.get(self._backward.reader.heard(script.key(text)), ())
            for entry in entries:
                is_variant = script.key_of(entry) != script.key(text)
                costs[entry] = min(costs.get(entry, math.inf), cost + is_variant)
            if not entries:
                outside.append((text, cost + _OUTSIDE_LEXICON_COST))
        if not costs:
            return Alternatives([], 0.0, NOT_IN_LEXICON)
        inside = sorted(costs.items(), key=by_cost)
        return Alternatives(inside, logistic(total_cost(outside) - total_cost(inside)))

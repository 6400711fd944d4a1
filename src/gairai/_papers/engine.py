"""The engine of a paper's model: context-free rules composed with one acceptor, then perhaps rescored."""

import math
import re
from collections.abc import Sequence
from functools import cached_property, reduce

from gairai import _kernel
from gairai._decode.alternatives import Alternatives, by_cost, followed_by, total_cost
from gairai._decode.engine import Beam, Channel, Found
from gairai._decode.native import NativeEngine
from gairai._errors import InputError
from gairai._model.labels import SPACE, Scored
from gairai._model.marks import FIXED, GAPS, LISTED, OTHER, SPACED_GAPS
from gairai._model.parts import Part
from gairai._papers.goto.context import ContextModel
from gairai._papers.goto.maxent import Maxent

TARGETS = "targets.fst"  # Brill's lexicon, or Goto's letter model
TRANSLATION = "translation.json.gz"
CHUNKING = "chunking.json.gz"

# Rules without context tell good prefixes from bad ones late, so the beam is far wider than the default's.
_BEAM = Beam(width=200, open_width=200, threshold=12.0, open_threshold=12.0, margin=14.0)
_RESCORED = 100
_GAP = re.compile(f"([{GAPS}])")


class PaperEngine(NativeEngine):
    """The papers model single words, so each piece of an item is spelled by itself."""

    def search(self, items: Sequence[str], n: int, rivals: int, beam: Beam, derive: bool) -> list[Found]:
        return [self._search_item(item, n, rivals, beam) if item else ([], math.inf) for item in items]

    def _search_item(self, item: str, n: int, rivals: int, beam: Beam) -> Found:
        pieces = _GAP.split(item)
        if fixed := self.look_up(Part.USER_DICTIONARY, "".join(pieces[::2]).replace(OTHER, "")):
            return [(text, cost, cost, FIXED, 1, None) for text, cost in fixed[:n]], total_cost(fixed)
        stretches = (Alternatives(self._spellings(piece, rivals, beam)) for piece in pieces)
        found = reduce(
            lambda first, second: followed_by(first, second, str.__add__, rivals), stretches
        ).spellings
        return [(text, cost, cost, LISTED, len(pieces), None) for text, cost in found[:n]], total_cost(found)

    def _spellings(self, piece: str, n: int, beam: Beam) -> list[Scored]:
        if piece in GAPS or piece.startswith(OTHER):
            return [(piece[1:] + SPACE * (piece in SPACED_GAPS), 0.0)]
        return self.look_up(Part.USER_DICTIONARY, piece) or self._cascade.generate([piece], n, beam)[0]

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        beam = Beam._make(map(max, beam, _BEAM))
        if TRANSLATION not in self._cascade.files:
            return self._decoder.decode(romanized, n, beam)
        shortlists = self._decoder.decode(romanized, max(n, _RESCORED), beam)
        return [self._rescored(*each)[:n] for each in zip(romanized, shortlists, strict=True)]

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        raise InputError(
            f"the method {self._cascade.method} cannot decode in reverse; use a default model for that"
        )

    def _rescored(self, source: str, shortlist: Sequence[Scored]) -> list[Scored]:
        targets = [target for target, _ in shortlist]
        costs = zip(self._targets.costs(targets), self._context.costs(source, targets), strict=True)
        return sorted(zip(targets, map(sum, costs), strict=True), key=by_cost)

    @cached_property
    def _targets(self) -> _kernel.Acceptor:
        return _kernel.Acceptor(self._cascade.files[TARGETS])

    @cached_property
    def _decoder(self) -> _kernel.Decoder:
        lexicons = ((self._targets, False),)
        return _kernel.Decoder(self.edits, lexicons, None, compounds=False)

    @cached_property
    def _context(self) -> ContextModel:
        chunking = self._maxent(CHUNKING) if CHUNKING in self._cascade.files else None
        return ContextModel(self._maxent(TRANSLATION), chunking)

    def _maxent(self, name: str) -> Maxent:
        return Maxent.from_bytes(bytes(self._cascade.files[name]), name)

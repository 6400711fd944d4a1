"""The engine of a paper's model: context-free rules composed with one acceptor, then perhaps rescored."""

from collections.abc import Sequence
from functools import cached_property

from gairai import _kernel
from gairai._decode.engine import Beam, Channel
from gairai._decode.native import NativeEngine
from gairai._decode.options import by_cost
from gairai._decode.papers.goto import ContextModel
from gairai._decode.papers.maxent import Maxent
from gairai._errors import InputError
from gairai._model.folder import Files
from gairai._model.labels import Scored

TARGETS = "targets.fst"  # Brill's lexicon, or Goto's letter model
TRANSLATION = "translation.json.gz"
CHUNKING = "chunking.json.gz"

# Rules without context tell good prefixes from bad ones late, so the beam is far wider than the default's.
_BEAM = Beam(width=200, open_width=200, threshold=12.0, open_threshold=12.0, margin=14.0)
_RESCORED = 100


class PaperEngine:
    def __init__(self, files: Files, method: str) -> None:
        self._files, self._method = files, method
        self._native = NativeEngine(files)

    def transduce(self, part: str, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        return self._native.transduce(part, text, n, inverse)

    def look_up(self, part: str, key: str) -> list[Scored]:
        return self._native.look_up(part, key)

    def costs(self, part: str, texts: Sequence[str]) -> list[float]:
        return self._native.costs(part, texts)

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        beam = Beam._make(map(max, beam, _BEAM))
        if TRANSLATION not in self._files:
            return self._decoder.decode(romanized, n, beam)
        shortlists = self._decoder.decode(romanized, max(n, _RESCORED), beam)
        return [self._rescored(*each)[:n] for each in zip(romanized, shortlists, strict=True)]

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        raise InputError(f"the method {self._method} cannot decode in reverse; use a default model for that")

    def _rescored(self, source: str, shortlist: Sequence[Scored]) -> list[Scored]:
        targets = [target for target, _ in shortlist]
        costs = zip(self.costs(TARGETS, targets), self._context.costs(source, targets), strict=True)
        return sorted(zip(targets, map(sum, costs), strict=True), key=by_cost)

    @cached_property
    def _decoder(self) -> _kernel.Decoder:
        lexicons = ((self._native.acceptors[TARGETS], False),)
        return _kernel.Decoder(self._native.edits, lexicons, None, compounds=False)

    @cached_property
    def _context(self) -> ContextModel:
        chunking = self._maxent(CHUNKING) if CHUNKING in self._files else None
        return ContextModel(self._maxent(TRANSLATION), chunking)

    def _maxent(self, name: str) -> Maxent:
        return Maxent.from_bytes(bytes(self._files[name]), name)

"""The default engine: the kernel's beam search over the model's files, where they lie in memory."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Beam, Channel, Found
from gairai._decode.script import Script
from gairai._errors import ModelError
from gairai._model import marks
from gairai._model.folder import Content
from gairai._model.labels import Scored
from gairai._model.manifest import REMEDY
from gairai._model.parts import Part

_Fst = TypeVar("_Fst")


class ChannelCost(NamedTuple):
    """What the channels charge for a word and its source. The word's whole cost adds that of a lexicon."""

    total: float
    saving: float
    """How much less Sounds charges than Edits does, if any."""


@contextmanager
def _blaming(part: Part) -> Iterator[None]:
    try:
        yield
    except _kernel.DamagedFstError as error:
        raise ModelError(f"{part}: cannot be used, as {error}; {REMEDY}") from error


class _Opened(dict[Part, _Fst], Generic[_Fst]):
    """A cascade's FSTs of one type, each opened when first asked for."""

    def __init__(self, cascade: Cascade, fst_type: Callable[[Content], _Fst]) -> None:
        self._cascade, self._fst_type = cascade, fst_type

    def __missing__(self, part: Part) -> _Fst:
        with _blaming(part):
            return self.setdefault(part, self._fst_type(self._cascade[part]))


class _NativeScript(Script):
    def __init__(self, cascade: Cascade, engine: "NativeEngine") -> None:
        super().__init__(cascade.alphabets, engine.transduce)
        self._model = engine.model

    def normalize(self, text: str) -> str:
        return self._model.normalize(text)


class NativeEngine:
    def __init__(self, cascade: Cascade) -> None:
        self._cascade, self._parts = cascade, frozenset(cascade.files)
        self.acceptors = _Opened(cascade, _kernel.Acceptor)
        self.transducers = _Opened(cascade, _kernel.Transducer)
        self._tables: dict[Part, _kernel.Acceptor | _kernel.RuleTable] = {}
        self._readers: dict[Channel, _kernel.Decoder] = {}
        manifest = {
            "alphabets": cascade.alphabets._asdict(),
            "scales": dict(cascade.scales),
            "confidence": dict(cascade.confidence),
            "counts": {"words": cascade.listed_words},
        }
        kinds = "".join(marks.KINDS[name] for name in cascade.kinds)
        self.model = _kernel.Model(json.dumps(manifest), cascade.files, kinds, cascade.shared.get("model"))
        cascade.shared.setdefault("model", self.model)
        self.script: Script = _NativeScript(cascade, self)

    def transduce(self, part: Part, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        return self.transducers[part].transduce(text, n, inverse)

    def look_up(self, part: Part, key: str) -> list[Scored]:
        if part not in self._tables:
            if part not in self._parts:
                return []
            table, rules = self.acceptors[part], self._cascade.table_rules(part)
            with _blaming(part):
                self._tables[part] = _kernel.RuleTable(table, rules) if rules else table
        return self._tables[part].look_up(key)

    def costs(self, part: Part, texts: Sequence[str]) -> list[float]:
        return self.acceptors[part].costs(texts)

    def search(self, items: Sequence[str], n: int, rivals: int, beam: Beam, derive: bool) -> list[Found]:
        return self.model.search(items, n, rivals, beam, derive)

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        return self.decoder.decode(romanized, n, beam)

    def spell_back(self, words: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        """The sources of each word, at the costs that decoding them would charge but for the lexicon."""
        return self._reverse_decoder.decode(words, n, beam)

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        if channel not in self._readers:
            inverted = self.model.pair_model(channel, True)
            self._readers[channel] = _kernel.Decoder(inverted, self._romanized, None, compounds=False)
        return self._readers[channel].decode([word], n, beam)[0]

    def channel_cost(self, romanized: str, word: str, edits: float | None = None) -> ChannelCost:
        """Edits + min(Edits, Sounds), or Edits alone where there is no Sounds. `edits` is known or found."""
        edits = self.edits.costs([(romanized, word)])[0] if edits is None else edits
        cheapest = edits
        if self.sounds:
            sounds, pronunciations = self.sounds
            for phones, cost in pronunciations.look_up(word):
                cheapest = min(cheapest, cost + sounds.costs([(romanized, phones)])[0])
        saving = edits - cheapest if edits < math.inf else 0.0
        return ChannelCost(self._cascade.passes * edits - saving, saving)

    def lexicon_costs(self, words: Sequence[str]) -> list[float]:
        """The least that any lexicon charges for each word."""
        return list(map(min, *(self.costs(each.part, words) for each in self._cascade.lexicons)))

    def list_decoder(self, trie: bytes, *, compounds: bool = False) -> _kernel.Decoder:
        """The channels composed with another closed list, in place of the cascade's lexicons."""
        return _kernel.Decoder(self.edits, ((_kernel.Acceptor(trie), False),), self.sounds, compounds)

    @cached_property
    def edits(self) -> _kernel.PairModel:
        return self.model.pair_model("edits", False)

    @cached_property
    def sounds(self) -> tuple[_kernel.PairModel, _kernel.Acceptor] | None:
        """The model from romanization to phones, and the table of each word's phones."""
        if not self._cascade.has_sounds:
            return None
        return self.model.pair_model("sounds", False), self.acceptors[Part.PRONUNCIATIONS]

    @cached_property
    def decoder(self) -> _kernel.Decoder:
        return self.model.decoder

    @cached_property
    def _reverse_decoder(self) -> _kernel.Decoder:
        inverted = self.model.pair_model("edits", True)
        return _kernel.Decoder(inverted, self._romanized, self.sounds, compounds=False, reverse=True)

    @property
    def _romanized(self) -> tuple[tuple[_kernel.Acceptor, bool]]:
        return ((self.acceptors[Part.ROMANIZED], False),)

"""The default engine: the kernel's beam search over the model's files, where they lie in memory."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Generic, TypeVar

from gairai import _kernel
from gairai._decode.engine import Beam, Channel
from gairai._errors import ModelError
from gairai._model.folder import Content, Files
from gairai._model.labels import Rule, Scored, read_rules
from gairai._model.manifest import REMEDY

Lexicons = tuple[tuple[_kernel.Acceptor, bool], ...]

# Each lexicon, and whether it spells any word at all.
LEXICONS = {"words.fst": False, "letters.fst": True, "acronyms.fst": False}

_Fst = TypeVar("_Fst")


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except _kernel.DamagedFstError as error:
        raise ModelError(f"{name}: cannot be used, as {error}; {REMEDY}") from error


class _Opened(dict[str, _Fst], Generic[_Fst]):
    """A model's FSTs of one type, each opened when first asked for."""

    def __init__(self, files: Files, fst_type: Callable[[Content], _Fst]) -> None:
        self._files, self._fst_type = files, fst_type

    def __missing__(self, name: str) -> _Fst:
        with _blaming(name):
            return self.setdefault(name, self._fst_type(self._files[name]))


class NativeEngine:
    def __init__(self, files: Files) -> None:
        self.files, self._names = files, frozenset(files)
        self.acceptors = _Opened(files, _kernel.Acceptor)
        self._transducers = _Opened(files, _kernel.Transducer)
        self._readers: dict[Channel, _kernel.Decoder] = {}

    def transduce(self, part: str, text: str, n: int = 1, inverse: bool = False) -> list[Scored]:
        return self._transducers[part].transduce(text, n, inverse)

    def look_up(self, part: str, key: str) -> list[Scored]:
        return self.acceptors[part].look_up(key) if part in self._names else []

    def costs(self, part: str, texts: Sequence[str]) -> list[float]:
        return self.acceptors[part].costs(texts)

    def spell(self, romanized: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        return self.decoder.decode(romanized, n, beam)

    def spell_back(self, words: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        """The sources of each word, at the costs that decoding them would charge but for the lexicon."""
        return self._reverse_decoder.decode(words, n, beam)

    def read_back(self, channel: Channel, word: str, n: int, beam: Beam) -> list[Scored]:
        if channel not in self._readers:
            inverted, lexicons = self._inverted(channel), ((self.acceptors["romanized.fst"], False),)
            self._readers[channel] = _kernel.Decoder(inverted, lexicons, None, compounds=False)
        return self._readers[channel].decode([word], n, beam)[0]

    def _inverted(self, channel: Channel) -> _kernel.PairModel:
        rules = read_rules(bytes(self.files[f"{channel}.syms"]))
        return self._pair_model(channel, [rule[::-1] for rule in rules])

    def _pair_model(self, channel: Channel, rules: Sequence[Rule]) -> _kernel.PairModel:
        with _blaming(f"{channel}.fst"):
            return _kernel.PairModel(self.acceptors[f"{channel}.fst"], rules)

    @cached_property
    def rules(self) -> list[Rule]:
        return read_rules(bytes(self.files["edits.syms"]))

    @cached_property
    def edits(self) -> _kernel.PairModel:
        return self._pair_model("edits", self.rules)

    @cached_property
    def sounds(self) -> tuple[_kernel.PairModel, _kernel.Acceptor] | None:
        """The model from romanization to phones, and the table of each word's phones."""
        if "sounds.fst" not in self.files:
            return None
        rules = read_rules(bytes(self.files["sounds.syms"]))
        return self._pair_model("sounds", rules), self.acceptors["pronunciations.fst"]

    @cached_property
    def lexicons(self) -> Lexicons:
        return tuple((self.acceptors[name], spells_any) for name, spells_any in LEXICONS.items())

    @cached_property
    def decoder(self) -> _kernel.Decoder:
        return _kernel.Decoder(self.edits, self.lexicons, self.sounds)

    @cached_property
    def _reverse_decoder(self) -> _kernel.Decoder:
        inverted, lexicons = self._inverted("edits"), ((self.acceptors["romanized.fst"], False),)
        return _kernel.Decoder(inverted, lexicons, self.sounds, compounds=False, reverse=True)

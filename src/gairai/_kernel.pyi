"""The C++ kernel. It knows labels and costs, never a script. Calls on lists release the GIL."""

from collections.abc import Sequence
from mmap import mmap

from gairai._decode.engine import Found

_Scored = tuple[str, float]
_Pair = tuple[str, str]
_Beam = tuple[int, int, float, float, float]
_Part = tuple[str, str, int, bool]  # input, word, lexicon, joined to the next

class DamagedFstError(ValueError): ...

class Acceptor:
    def __init__(self, compact_acceptor_file: bytes | mmap, /) -> None: ...
    def costs(self, texts: Sequence[str], /) -> list[float]: ...
    def look_up(self, key: str, /) -> list[_Scored]: ...

class RuleTable:
    def __init__(self, entries: Acceptor, rules: Sequence[_Pair], /) -> None: ...
    def look_up(self, key: str, /) -> list[_Scored]: ...

class Transducer:
    def __init__(self, const_file: bytes | mmap, /) -> None: ...
    def transduce(self, text: str, n: int = 1, inverse: bool = False) -> list[_Scored]: ...
    def alphabet(self) -> str: ...

class PairModel:
    def __init__(self, ngram: Acceptor, rules: Sequence[_Pair], /) -> None: ...
    def costs(self, pairs: Sequence[_Pair], /) -> list[float]: ...
    def steps(self, source: str, target: str, /) -> list[tuple[int, float]]: ...

class Decoder:
    def __init__(
        self,
        edits: PairModel,
        lexicons: tuple[tuple[Acceptor, bool], ...],
        sounds: tuple[PairModel, Acceptor] | None,
        compounds: bool = True,
        reverse: bool = False,
    ) -> None: ...
    def decode(self, inputs: Sequence[str], n: int, beam: _Beam, /) -> list[list[_Scored]]: ...
    def derive(
        self, inputs: Sequence[str], n: int, beam: _Beam, /
    ) -> list[list[tuple[str, float, list[_Part]]]]: ...

class Cascade:
    def __init__(
        self,
        romanize: Transducer,
        readings: int,
        decoder: Decoder,
        lexicon_marks: str,
        dictionaries: tuple[tuple[Acceptor, str], ...],
        kinds: Acceptor,
        tags: Acceptor | None,
        allowed_kinds: str,
        ngrams: tuple[tuple[Acceptor, Acceptor], ...],
        case_pairs: tuple[str, str],
        usual_capitals: tuple[Acceptor, ...],
        minor_words: Acceptor | None,
        capitalizing: str,
        constraint: Acceptor | None,
    ) -> None: ...
    def search(
        self, items: Sequence[str], n: int, rivals: int, beam: _Beam, derive: bool, /
    ) -> list[Found]: ...

class Aligner:
    def __init__(
        self, rules: Sequence[_Pair], weights: Sequence[float], unlisted: Sequence[Sequence[float]], /
    ) -> None: ...
    def expect(
        self, pairs: Sequence[_Pair], weights: Sequence[float], chance: Sequence[float], /
    ) -> tuple[list[float], list[float], list[_Pair]]: ...
    def best_paths(self, pairs: Sequence[_Pair], /) -> list[list[int]]: ...

def acceptor_file(start: int, offsets: bytes, records: bytes, /) -> bytes: ...
def build_trie(
    entries: Sequence[_Scored],
    guides: Sequence[tuple[Acceptor, float]] = (),
    letter_cost: float = 0,
    base: Acceptor | None = None,
) -> bytes: ...

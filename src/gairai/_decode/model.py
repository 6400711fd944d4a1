"""A loaded model, and the results that it gives."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any

from gairai._decode.backward import Backward
from gairai._decode.engine import EngineName, beam_for, open_engine
from gairai._decode.forward import Forward
from gairai._decode.options import Options, total_cost
from gairai._decode.script import Script
from gairai._errors import InputError, ModelError
from gairai._limits import ANSWERS, ITEM_CHARACTERS
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.labels import read_rules
from gairai._model.manifest import REMEDY
from gairai._parallel import ordered_map
from gairai._text.options import ReadOptions, with_encodings

if TYPE_CHECKING:
    from gairai._text.inputs import Pairs
    from gairai._text.pairs import Pair

# However few answers are asked for, their probabilities are shares of at least this many.
RIVALS = 10
_BATCH = 128


@dataclass(frozen=True, slots=True)
class Candidate:
    """One answer. Of the answers with a `probability` near 0.9, nine in ten are right."""

    target: str
    probability: float


@dataclass(frozen=True, slots=True)
class Decoding:
    """The answers for one item, best first. `note` says why there are none, or why they are doubtful."""

    source: str
    candidates: list[Candidate]
    note: str = ""


class Model:
    """A model that is ready to decode; make one with `load`. Threads may share it, and it can be pickled."""

    def __init__(
        self,
        model: str | PathLike[str] = DEFAULT_MODEL,
        *,
        engine: EngineName | None = None,
        fast: bool = False,
    ) -> None:
        self._folder = folder = ModelFolder(model)
        self._settings: dict[str, Any] = {"engine": engine, "fast": fast}
        self._fast = fast
        self._engine = open_engine(engine, folder)
        self._script = Script(folder.manifest.alphabets, self._engine.transduce)
        self._forward = Forward(self._engine, self._script, folder, folder.manifest.confidence)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Model, **self._settings), (self._folder.path.resolve(),)

    def __repr__(self) -> str:
        return f"<gairai.Model {str(self._folder.path)!r}>"

    def decode(
        self, text: str, n: int = 1, *, reverse: bool = False, min_probability: float = 0.0
    ) -> list[Candidate]:
        """The `n` likeliest originals of `text`, or with `reverse` its transliterations. It may be empty."""
        return self._decode_batch([text], n, reverse, min_probability)[0].candidates

    def decode_all(
        self,
        texts: Iterable[str],
        n: int = 1,
        *,
        reverse: bool = False,
        min_probability: float = 0.0,
        jobs: int = 1,
    ) -> Iterator[Decoding]:
        """Decode a stream of items in order, on `jobs` threads; 0 means one for each core."""
        if isinstance(texts, str):
            raise TypeError("decode_all takes several texts; for one, call decode")
        items = iter(texts)
        batches = iter(lambda: list(islice(items, _BATCH)), [])
        return (
            each
            for batch in self._decode_batches(batches, n, reverse, min_probability, jobs)
            for each in batch
        )

    def _decode_batches(
        self, batches: Iterable[Sequence[str]], n: int, reverse: bool, min_probability: float, jobs: int
    ) -> Iterator[list[Decoding]]:
        return ordered_map(
            lambda batch: self._decode_batch(batch, n, reverse, min_probability), batches, jobs
        )

    def _decode_batch(self, items: Sequence[str], n: int, reverse: bool, least: float) -> list[Decoding]:
        if not 1 <= n <= ANSWERS:
            raise InputError(f"{n} answers were asked for; ask for 1 to {ANSWERS}")
        direction = self._backward if reverse else self._forward
        short = [item for item in items if len(item) <= ITEM_CHARACTERS]
        try:
            found = iter(direction.options(short, max(n, RIVALS), beam_for(n, fast=self._fast)))
        except ValueError as error:
            raise ModelError(f"{self._folder.path}: damaged, as {error}; {REMEDY}") from error
        too_long = Options([], 0.0, f"over {ITEM_CHARACTERS} characters")
        return [
            _decoding(item, next(found) if len(item) <= ITEM_CHARACTERS else too_long, n, least)
            for item in items
        ]

    def _read_options(self, read: ReadOptions) -> ReadOptions:
        return with_encodings(read, self._folder.manifest.legacy_encodings)

    def _read_pairs(self, pairs: "Pairs", read: ReadOptions) -> list["Pair"]:
        from gairai._text.inputs import given_pairs

        return given_pairs(pairs, self._read_options(read), self._script.occurs_in)

    @cached_property
    def _backward(self) -> Backward:
        letters = "".join(target for _, target in read_rules(bytes(self._folder["edits.syms"])))
        return Backward(self._engine, self._script, self._folder.manifest.confidence, letters)


def load(
    model: str | PathLike[str] = DEFAULT_MODEL, *, engine: EngineName | None = None, fast: bool = False
) -> Model:
    """Open a model: a folder that `train` wrote, or the name of a shipped one.

    `engine` is "native" by default, or "openfst" for real composition. `fast` narrows the beam.
    """
    return Model(model, engine=engine, fast=fast)


def as_model(model: Model | str | PathLike[str]) -> Model:
    return model if isinstance(model, Model) else Model(model)


def _decoding(source: str, options: Options, n: int, least: float) -> Decoding:
    spellings, confidence, note = options
    if not spellings:
        return Decoding(source, [], note or "the model has no spelling for it")
    total = total_cost(spellings)
    shares = ((text, confidence * math.exp(total - cost)) for text, cost in spellings[:n])
    candidates = [Candidate(text, probability) for text, probability in shares if probability >= least]
    return Decoding(
        source, candidates, note if candidates else note or f"no answer has probability {least:g}"
    )

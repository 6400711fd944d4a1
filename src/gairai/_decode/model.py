"""A loaded model, and the results that it gives."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any, cast

from gairai._decode.batches import map_sorted
from gairai._decode.engine import Beam, EngineName, beam_for, has_kernel
from gairai._decode.forward import Forward
from gairai._decode.opening import open_engine
from gairai._decode.options import Options, total_cost
from gairai._decode.script import Script
from gairai._errors import InputError, ModelError
from gairai._limits import ANSWERS, ITEM_CHARACTERS
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.labels import fold, read_rules
from gairai._model.manifest import DEFAULT_METHOD, REMEDY
from gairai._model.portable import PortableFolder
from gairai._parallel import Executor, open_executor
from gairai._text.options import DETECT, ReadOptions, with_encodings

if TYPE_CHECKING:
    from gairai._decode.backward import Backward
    from gairai._decode.user_lists import Lexicon
    from gairai._text.inputs import Pairs, Words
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
    """Open a model, ready to decode. Threads may share it, and `multiprocessing` can pickle it.

    Args:
        model: A folder that `train` wrote, or the name of a shipped model.
        engine: "native" by default, or "openfst" for real composition.
        fast: Search a narrower beam.
        lexicon: The only answers allowed: a file, a mapping from entry to count, or the entries alone.
        words: Words to favour, given in the same ways or as a list of `Path`s.
        dictionary: Pairs that always decode as given: a file, or (source, target) tuples.
    """

    def __init__(
        self,
        model: str | PathLike[str] | ModelFolder = DEFAULT_MODEL,
        *,
        engine: EngineName | None = None,
        fast: bool = False,
        lexicon: "Words | None" = None,
        words: "Words | Sequence[PathLike[str]] | None" = None,
        dictionary: "Pairs | None" = None,
    ) -> None:
        self._folder = folder = model if isinstance(model, ModelFolder) else PortableFolder(model)
        self._engine, self._fast = open_engine(engine, folder), fast
        self._script = Script(folder.manifest.alphabets, self._engine.transduce)
        self._pairs = [] if dictionary is None else self._read_pairs(dictionary, DETECT)
        self._lexicon, self._words = self._read_words(lexicon), self._read_words(words)
        lists = {"lexicon": self._lexicon, "words": self._words, "dictionary": self._pairs}
        # A copy elsewhere must not fall back on another engine, whose answers could differ.
        chosen = engine or ("native" if has_kernel() else "openfst")
        self._settings: dict[str, Any] = {"engine": chosen, "fast": fast, **lists}

        fixed = _fixed((self._script.key_of(s), t, w) for s, t, w in self._pairs)
        self._forward = Forward(self._engine, self._script, folder, folder.manifest.confidence, fixed)
        self._closed: Lexicon | None = None
        if self._lexicon is not None or self._words or self._pairs:
            self._add_lists(engine)

    def _add_lists(self, engine: EngineName | None) -> None:
        manifest = self._folder.manifest
        if engine == "openfst" or manifest.method != DEFAULT_METHOD or not has_kernel():
            if self._lexicon is None and not self._words:
                return
            raise InputError("--lexicon and --words need the native engine and a model of the default method")
        from gairai._decode.user_lists import Favouring, Lexicon

        # A fixed target is a word that the user has, so it should be found in compounds too.
        if favoured := {pair.target: 1.0 for pair in self._pairs} | (self._words or {}):
            self._forward = Favouring(self._forward, favoured, manifest.scales)
        if self._lexicon is not None:
            self._closed = Lexicon(self._forward, self._lexicon, manifest.scales)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Model, **self._settings), (self._folder,)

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
        jobs: int = 0,
        scheduler: str | None = None,
    ) -> Iterator[Decoding]:
        """Decode a stream of items in order.

        Args:
            jobs: Threads; 0 means one for each core. With several, another thread iterates over `texts`.
            scheduler: The address of a Dask cluster, to use in place of threads.
        """
        if isinstance(texts, str):
            raise TypeError("decode_all takes several texts; for one, call decode")
        items = iter(texts)
        batches = iter(lambda: list(islice(items, _BATCH)), [])

        def decodings() -> Iterator[Decoding]:
            with open_executor(jobs, scheduler) as executor:
                for batch in self._decode_batches(batches, n, reverse, min_probability, executor):
                    yield from batch

        return decodings()

    def _decode_batches(
        self, batches: Iterable[Sequence[str]], n: int, reverse: bool, least: float, executor: Executor
    ) -> Iterator[list[Decoding]]:
        return map_sorted(partial(self._decode_batch, n=n, reverse=reverse, least=least), batches, executor)

    def _decode_batch(self, items: Sequence[str], n: int, reverse: bool, least: float) -> list[Decoding]:
        if not 1 <= n <= ANSWERS:
            raise InputError(f"{n} answers were asked for; ask for 1 to {ANSWERS}")
        if reverse and (self._lexicon is not None or self._words):
            raise InputError("--lexicon and --words list originals, so they do not go with --reverse")
        short = [item for item in items if len(item) <= ITEM_CHARACTERS]
        try:
            found = iter(self._options(short, n, reverse))
        except _kernel_errors() as error:
            raise ModelError(f"{self._folder.path}: damaged, as {error}; {REMEDY}") from error
        too_long = Options([], 0.0, f"over {ITEM_CHARACTERS} characters")
        return [
            _decoding(item, next(found) if len(item) <= ITEM_CHARACTERS else too_long, n, least)
            for item in items
        ]

    def _options(self, items: Sequence[str], n: int, reverse: bool = False) -> list[Options]:
        """The `n` best spellings of each item, and their rivals."""
        rivals = max(n, RIVALS)
        if reverse:
            return self._backward.options(items, rivals, beam_for(n, fast=self._fast))
        if self._closed:
            return self._closed.options(items, rivals, self._beam(n))
        return self._forward.options(items, rivals, self._beam(n), shown=n)

    def _beam(self, n: int) -> Beam:
        return beam_for(n, fast=self._fast, words=self._folder.manifest.counts.get("words", 0))

    def _read_options(self, read: ReadOptions) -> ReadOptions:
        return with_encodings(read, self._folder.manifest.legacy_encodings)

    def _read_pairs(self, pairs: "Pairs", read: ReadOptions) -> list["Pair"]:
        from gairai._text.inputs import given_pairs

        return given_pairs(pairs, self._read_options(read), self._script.occurs_in)

    def _read_words(self, words: "Words | Sequence[PathLike[str]] | None") -> dict[str, float] | None:
        if words is None:
            return None
        from gairai._text.inputs import given_words

        are_files = isinstance(words, list | tuple) and all(isinstance(each, PathLike) for each in words)
        counts = Counter[str]()
        for each in cast("Sequence[Words]", words if are_files else [words]):
            counts.update(given_words(each, self._read_options(DETECT)))
        return dict(counts)

    @cached_property
    def _backward(self) -> "Backward":
        from gairai._decode.backward import Backward

        letters = "".join(target for _, target in read_rules(bytes(self._folder["edits.syms"])))
        fixed = _fixed((fold(target), source, weight) for source, target, weight in self._pairs)
        return Backward(self._engine, self._script, self._folder.manifest.confidence, letters, fixed)


load = Model


def as_model(model: Model | str | PathLike[str]) -> Model:
    return model if isinstance(model, Model) else Model(model)


def _kernel_errors() -> tuple[type[Exception], ...]:
    """What the kernel raises for a damaged FST, if there is a kernel."""
    if not has_kernel():
        return ()
    from gairai._kernel import DamagedFstError

    return (DamagedFstError,)


def _fixed(rows: Iterable[tuple[str, str, float]]) -> dict[str, dict[str, float]]:
    fixed: dict[str, dict[str, float]] = {}
    for key, value, weight in rows:
        if value and weight:
            values = fixed.setdefault(key, {})
            values[value] = values.get(value, 0.0) + weight
    return fixed


def _decoding(source: str, options: Options, n: int, least: float) -> Decoding:
    spellings, confidence, note = options.spellings, options.confidence, options.note
    if not spellings:
        return Decoding(source, [], note or "the model has no spelling for it")
    total = total_cost(spellings)
    candidates = [
        Candidate(text, probability)
        for text, cost in spellings[:n]
        if (probability := confidence * math.exp(total - cost)) >= least
    ]
    return Decoding(
        source, candidates, note if candidates else note or f"no answer has probability {least:g}"
    )

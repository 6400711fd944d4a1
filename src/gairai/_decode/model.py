"""A loaded model, and the results that it gives."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any, cast

from gairai._decode import forward
from gairai._decode.alternatives import Alternatives, fixed_alternatives, total_cost
from gairai._decode.batches import map_sorted
from gairai._decode.cascade import Cascade
from gairai._decode.engine import RIVALS, EngineName, beam_for, has_kernel
from gairai._errors import InputError, ModelError
from gairai._extras import needs_extra
from gairai._limits import ANSWERS, ITEM_CHARACTERS
from gairai._model.acceptors import table_file
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.labels import SPACE
from gairai._model.manifest import DEFAULT_METHOD, REMEDY
from gairai._model.marks import CLIPPING, STEM
from gairai._model.parts import Part
from gairai._model.portable import PortableFolder
from gairai._parallel import Executor, open_executor
from gairai._text.options import DETECT, ReadOptions, with_encodings

if TYPE_CHECKING:
    import pynini

    from gairai._decode.backward import Backward
    from gairai._decode.reverse_lists import ReverseLists
    from gairai._model.word_ngrams import WordNgram
    from gairai._text.inputs import Pairs, Words
    from gairai._text.pairs import Pair

_LATTICE_ANSWERS = 200
_BATCH = 128


@dataclass(frozen=True, slots=True)
class Candidate:
    """One answer. Of the answers with a `probability` near 0.9, nine in ten are right."""

    target: str
    probability: float
    is_clipping: bool = False
    """Whether the source is a shortened form of the target, or holds one."""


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
        kind: The kind of phrase that every item is: term, technical, person, place, title or brand.
        lm: A word n-gram in the ARPA format, to use in place of the model's own.
        constrain: A weighted acceptor over code points that every answer is composed with, or its file.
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
        kind: str | None = None,
        lm: "str | PathLike[str] | WordNgram | None" = None,
        constrain: "pynini.Fst | str | PathLike[str] | None" = None,
    ) -> None:
        self._folder = folder = model if isinstance(model, ModelFolder) else PortableFolder(model)
        self._cascade, self._fast = Cascade.of(folder, engine), fast
        self._script = self._cascade.script
        self._pairs = [] if dictionary is None else self._read_pairs(dictionary, DETECT)
        self._lexicon, self._words = self._read_words(lexicon), self._read_words(words)
        self._closed = None
        if self._lexicon is not None or self._words or self._pairs:
            self._add_lists()
        if kind is not None or lm is not None or constrain is not None:
            from gairai._decode import user_models

            lm = user_models.read_word_ngram(lm) if isinstance(lm, str | PathLike) else lm
            constrain = None if constrain is None else user_models.read_constraint(constrain)
            self._cascade = user_models.with_models(self._cascade, kind, lm, constrain)
        if self._lexicon is not None:
            from gairai._decode.user_lists import ClosedLexicon

            self._closed = ClosedLexicon(self._cascade, self._lexicon)
        lists = {"lexicon": self._lexicon, "words": self._words, "dictionary": self._pairs}
        # A copy elsewhere must not fall back on another engine, whose answers could differ.
        search = {
            "engine": self._cascade.engine_name,
            "fast": fast,
            "kind": kind,
            "lm": lm,
            "constrain": constrain,
        }
        self._settings: dict[str, Any] = search | lists

    def _add_lists(self) -> None:
        if fixed := _fixed((self._script.key_of(s), t, w) for s, t, w in self._pairs):
            rows = (
                (key, SPACE.join(target.split()), cost)
                for key, weights in fixed.items()
                for target, cost in fixed_alternatives(weights).spellings
            )
            self._cascade = self._cascade.with_parts({Part.USER_DICTIONARY: table_file(rows)})
        if self._cascade.method == DEFAULT_METHOD and has_kernel():
            self._cascade = self._favoured({})
        elif self._lexicon is not None or self._words:
            raise InputError("--lexicon and --words need the kernel and a model of the default method")

    def _favoured(self, counts: Mapping[str, float]) -> Cascade:
        from gairai._decode.user_lists import favouring

        # A fixed target is a word that the user has, so it should be found in compounds too.
        words = {**counts, **{pair.target: 1.0 for pair in self._pairs}, **(self._words or {})}
        return favouring(self._cascade, words) if words else self._cascade

    def _favouring(self, counts: Mapping[str, float]) -> "Model":
        """A model that favours these words too. It is quick to make, and is not for pickling."""
        can_favour = self._cascade.method == DEFAULT_METHOD and has_kernel()
        return self._with(self._favoured(counts)) if can_favour else self

    def _natively(self) -> "Model":
        """The same model with the native engine."""
        is_native = self._cascade.engine_name == "native"
        return self if is_native else self._with(replace(self._cascade, engine_name="native"))

    def _with(self, cascade: Cascade) -> "Model":
        model = object.__new__(Model)
        vars(model).update(vars(self), _cascade=cascade)
        return model

    @cached_property
    def stages(self) -> "Mapping[str, pynini.Fst]":
        """Each stage's FST by name, in the order in which they apply. Each is built when it is asked for."""
        if (method := self._cascade.method) != DEFAULT_METHOD:
            raise InputError(
                f"the method {method} is not a cascade of FSTs; use a model of the default method"
            )
        with needs_extra("train", "the stages"):
            from gairai._decode.composition import Stages
        return Stages(self._cascade)

    def lattice(self, text: str, n: int = 1) -> "pynini.Fst":
        """The answers that `decode(text, n)` chooses from, as a minimal acceptor over code points.

        A path's weight is -log of its answer's probability. With no answer, the acceptor has no states.
        """
        with needs_extra("train", "a lattice"):
            from gairai._decode.lattice import answer_lattice
        [(decoding, _)] = self._derive([text], n, 0.0, max(n, _LATTICE_ANSWERS), derive=False)
        return answer_lattice(decoding.candidates)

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
        found = self._checked_alternatives(items, n, n, reverse, derive=False)
        return [_decoding(item, each, n, least) for item, each in zip(items, found, strict=True)]

    def _derive(
        self, items: Sequence[str], n: int, least: float, shown: int | None = None, *, derive: bool = True
    ) -> list[tuple[Decoding, Alternatives]]:
        """The first `shown` answers under the beam for `n`, each decoding with what the search found."""
        found = self._checked_alternatives(items, n, shown or n, False, derive)
        return [
            (_decoding(item, each, shown or n, least), each) for item, each in zip(items, found, strict=True)
        ]

    def _checked_alternatives(
        self, items: Sequence[str], n: int, shown: int, reverse: bool, derive: bool
    ) -> list[Alternatives]:
        if not 1 <= n <= ANSWERS:
            raise InputError(f"{n} answers were asked for; ask for 1 to {ANSWERS}")
        if reverse and any(self._settings[name] is not None for name in ("kind", "lm", "constrain")):
            raise InputError(
                "--kind, --lm and --constrain concern originals, so they do not go with --reverse"
            )
        short = [item for item in items if len(item) <= ITEM_CHARACTERS]
        try:
            found = iter(self._alternatives(short, n, shown, reverse, derive))
        except _kernel_errors() as error:
            raise ModelError(f"{self._folder.path}: damaged, as {error}; {REMEDY}") from error
        too_long = Alternatives([], 0.0, f"over {ITEM_CHARACTERS} characters")
        return [next(found) if len(item) <= ITEM_CHARACTERS else too_long for item in items]

    def _alternatives(
        self, items: Sequence[str], n: int, shown: int, reverse: bool, derive: bool
    ) -> list[Alternatives]:
        if reverse and (self._lexicon is not None or self._words):
            return self._reverse_lists.alternatives(items, max(n, RIVALS), beam_for(n))
        if reverse:
            return self._backward.alternatives(items, max(n, RIVALS), beam_for(n, fast=self._fast), shown)
        beam = self._cascade.beam(n, fast=self._fast)
        if self._closed:
            return self._closed.alternatives(items, shown, beam, derive=derive)
        return forward.alternatives(self._cascade, items, shown, beam, fast=self._fast, derive=derive)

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

        return Backward(self._cascade, self._pairs)

    @cached_property
    def _reverse_lists(self) -> "ReverseLists":
        from gairai._decode.reverse_lists import ReverseLists

        return ReverseLists(self._backward, self._cascade, self._lexicon, self._words)


load = Model


def as_model(model: Model | str | PathLike[str]) -> Model:
    return model if isinstance(model, Model) else Model(model)


def cascade_of(model: Model) -> Cascade:
    """The model's stages, with the user's lists and models among them."""
    return model._cascade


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


def _decoding(source: str, found: Alternatives, n: int, least: float) -> Decoding:
    spellings, confidence, note, total, answers = found
    if not spellings:
        return Decoding(source, [], note or "the model has no spelling for it")
    total = total_cost(spellings) if total is None else total
    clipped = [answer[0] for answer in answers if CLIPPING in answer[3] or STEM in answer[3]]
    candidates = [
        Candidate(text, probability, text in clipped)
        for text, cost in spellings[:n]
        if (probability := min(confidence * math.exp(total - cost), 1.0)) >= least
    ]
    return Decoding(
        source, candidates, note if candidates else note or f"no answer has probability {least:g}"
    )

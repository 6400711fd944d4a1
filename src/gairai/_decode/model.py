"""`gairai.Model`: a loaded model."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING

from gairai._decode.cascade import Cascade
from gairai._decode.engine import EngineName
from gairai._decode.transliterator import Transliterator
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.manifest import DEFAULT_METHOD
from gairai._parallel import open_executor

if TYPE_CHECKING:
    import pynini

    from gairai._decode.results import Candidate, Decoding
    from gairai._model.word_ngrams import WordNgram
    from gairai._text.inputs import Pairs, Words

_LATTICE_ANSWERS = 200
_BATCH = 128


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
        self._transliterator = Transliterator(
            model,
            engine=engine,
            fast=fast,
            lexicon=lexicon,
            words=words,
            dictionary=dictionary,
            kind=kind,
            lm=lm,
            constrain=constrain,
        )

    def __getstate__(self) -> dict[str, Transliterator]:
        return {"_transliterator": self._transliterator}

    @cached_property
    def stages(self) -> "Mapping[str, pynini.Fst]":
        """Each stage's FST by name, in the order in which they apply. Each is built when it is asked for."""
        if (method := self._transliterator.cascade.method) != DEFAULT_METHOD:
            raise InputError(
                f"the method {method} is not a cascade of FSTs; use a model of the default method"
            )
        with needs_extra("train", "the stages"):
            from gairai._decode.composition import Stages
        return Stages(self._transliterator.cascade)

    def lattice(self, text: str, n: int = 1) -> "pynini.Fst":
        """The answers that `decode(text, n)` chooses from, as a minimal acceptor over code points.

        A path's weight is -log of its answer's probability. With no answer, the acceptor has no states.
        """
        with needs_extra("train", "a lattice"):
            from gairai._decode.lattice import answer_lattice
        [(decoding, _)] = self._transliterator.derive([text], n, 0.0, max(n, _LATTICE_ANSWERS), derive=False)
        return answer_lattice(decoding.candidates)

    def __repr__(self) -> str:
        return f"<gairai.Model {str(self._transliterator.folder.path)!r}>"

    def decode(
        self, text: str, n: int = 1, *, reverse: bool = False, min_probability: float = 0.0
    ) -> "list[Candidate]":
        """The `n` likeliest originals of `text`, or with `reverse` its transliterations. It may be empty."""
        return self._transliterator.decode(text, n, reverse=reverse, least=min_probability)

    def decode_all(
        self,
        texts: Iterable[str],
        n: int = 1,
        *,
        reverse: bool = False,
        min_probability: float = 0.0,
        jobs: int = 0,
        scheduler: str | None = None,
    ) -> "Iterator[Decoding]":
        """Decode a stream of items in order.

        Args:
            jobs: Threads; 0 means one for each core. With several, another thread iterates over `texts`.
            scheduler: The address of a Dask cluster, to use in place of threads.
        """
        if isinstance(texts, str):
            raise TypeError("decode_all takes several texts; for one, call decode")
        items = iter(texts)
        batches = iter(lambda: list(islice(items, _BATCH)), [])

        def decodings() -> "Iterator[Decoding]":
            with open_executor(jobs, scheduler) as executor:
                for batch in self._transliterator.decode_batches(
                    batches, n, reverse, min_probability, executor
                ):
                    yield from batch

        return decodings()


load = Model


def as_model(model: Model | str | PathLike[str]) -> Model:
    return model if isinstance(model, Model) else Model(model)


def transliterator_of(model: Model) -> Transliterator:
    """For the rest of the package, which needs more of a model than its users do."""
    return model._transliterator


def cascade_of(model: Model) -> Cascade:
    """The model's stages, with the user's lists and models among them."""
    return model._transliterator.cascade

"""What stands behind a public `Model`: its cascade with the user's lists, run in either direction."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import starmap
from os import PathLike
from typing import TYPE_CHECKING, Any, cast

from gairai._decode.alternatives import Alternatives, fixed_alternatives
from gairai._decode.batches import map_sorted
from gairai._decode.cascade import Cascade
from gairai._decode.engine import RIVALS, Beam, EngineName, beam_for, has_kernel
from gairai._errors import InputError, ModelError
from gairai._limits import ANSWERS, ITEM_CHARACTERS
from gairai._model.acceptors import table_file
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.labels import SPACE
from gairai._model.manifest import DEFAULT_METHOD, REMEDY
from gairai._model.parts import Part
from gairai._model.portable import PortableFolder
from gairai._parallel import Executor
from gairai._text.options import DETECT, ReadOptions, with_encodings

if TYPE_CHECKING:
    import pynini

    from gairai._decode.backward import Backward
    from gairai._decode.results import Candidate, Decoding, Row
    from gairai._decode.reverse_lists import ReverseLists
    from gairai._model.word_ngrams import WordNgram
    from gairai._text.inputs import Pairs, Words
    from gairai._text.pairs import Pair


class Transliterator:
    """The arguments are those of `Model`."""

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
        self.folder = folder = model if isinstance(model, ModelFolder) else PortableFolder(model)
        self.cascade, self._fast = Cascade.of(folder, engine), fast
        self.script = self.cascade.script
        self._pairs = [] if dictionary is None else self.read_pairs(dictionary, DETECT)
        self._lexicon, self._words = self._read_words(lexicon), self._read_words(words)
        self._closed = None
        if self._lexicon is not None or self._words or self._pairs:
            self._add_lists()
        if kind is not None or lm is not None or constrain is not None:
            from gairai._decode import user_models

            lm = user_models.read_word_ngram(lm) if isinstance(lm, str | PathLike) else lm
            constrain = None if constrain is None else user_models.read_constraint(constrain)
            self.cascade = user_models.with_models(self.cascade, kind, lm, constrain)
        if self._lexicon is not None:
            from gairai._decode.user_lists import ClosedLexicon

            self._closed = ClosedLexicon(self.cascade, self._lexicon)
        lists = {"lexicon": self._lexicon, "words": self._words, "dictionary": self._pairs}
        # A copy elsewhere must not fall back on another engine, whose answers could differ.
        search = {
            "engine": self.cascade.engine_name,
            "fast": fast,
            "kind": kind,
            "lm": lm,
            "constrain": constrain,
        }
        self._settings: dict[str, Any] = search | lists

    def _add_lists(self) -> None:
        if fixed := _fixed((self.script.key_of(s), t, w) for s, t, w in self._pairs):
            rows = (
                (key, SPACE.join(target.split()), cost)
                for key, weights in fixed.items()
                for target, cost in fixed_alternatives(weights).spellings
            )
            self.cascade = self.cascade.with_parts({Part.USER_DICTIONARY: table_file(rows)})
        if self.cascade.method == DEFAULT_METHOD and has_kernel():
            self.cascade = self._favoured({})
        elif self._lexicon is not None or self._words:
            raise InputError("--lexicon and --words need the kernel and a model of the default method")

    def _favoured(self, counts: Mapping[str, float]) -> Cascade:
        from gairai._decode.user_lists import favouring

        # A fixed target is a word that the user has, so it should be found in compounds too.
        words = {**counts, **{pair.target: 1.0 for pair in self._pairs}, **(self._words or {})}
        return favouring(self.cascade, words) if words else self.cascade

    def favouring(self, counts: Mapping[str, float]) -> "Transliterator":
        """One that favours these words too. It is quick to make, and is not for pickling."""
        can_favour = self.cascade.method == DEFAULT_METHOD and has_kernel()
        return self.with_cascade(self._favoured(counts)) if can_favour else self

    def natively(self) -> "Transliterator":
        """The same, with the native engine."""
        is_native = self.cascade.engine_name == "native"
        return self if is_native else self.with_cascade(self.cascade.replace(engine_name="native"))

    def with_cascade(self, cascade: Cascade) -> "Transliterator":
        other = object.__new__(Transliterator)
        vars(other).update(vars(self), cascade=cascade)
        return other

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Transliterator, **self._settings), (self.folder,)

    def decode(
        self, text: str, n: int = 1, *, reverse: bool = False, least: float = 0.0
    ) -> "list[Candidate]":
        return self.decode_batch([text], n, reverse, least)[0].candidates

    def decode_batches(
        self, batches: Iterable[Sequence[str]], n: int, reverse: bool, least: float, executor: Executor
    ) -> "Iterator[list[Decoding]]":
        return map_sorted(partial(self.decode_batch, n=n, reverse=reverse, least=least), batches, executor)

    def row_batches(
        self, batches: Iterable[Sequence[str]], n: int, reverse: bool, least: float, executor: Executor
    ) -> "Iterator[list[list[Row]]]":
        return map_sorted(partial(self.decode_rows, n=n, reverse=reverse, least=least), batches, executor)

    def decode_batch(self, items: Sequence[str], n: int, reverse: bool, least: float) -> "list[Decoding]":
        from gairai._decode.results import Candidate, Decoding, decoding

        if self._runs_in_kernel(reverse):
            with self._checking(n, reverse):
                plain = self.cascade.native.model.decode(
                    list(items), n, self._beam(n, reverse), self._fast, reverse, least
                )
            return [Decoding(item, list(starmap(Candidate, answers)), note) for item, answers, note in plain]
        found = self._checked_alternatives(items, n, n, reverse, derive=False)
        return [decoding(item, each, n, least) for item, each in zip(items, found, strict=True)]

    def decode_rows(self, items: Sequence[str], n: int, reverse: bool, least: float) -> "list[list[Row]]":
        """The rows of each item's decoding. The kernel makes them with no step in Python for an item."""
        if not self._runs_in_kernel(reverse):
            from gairai._decode.results import rows_of

            return list(map(rows_of, self.decode_batch(items, n, reverse, least)))
        with self._checking(n, reverse):
            return self.cascade.native.model.rows(
                list(items), n, self._beam(n, reverse), self._fast, reverse, least
            )

    def annotate_in_kernel(
        self, text: str, least: float, reverse: bool
    ) -> list[tuple[int, int, str, float]] | None:
        """Each term's start, end, target and probability; None if Python has to find them."""
        if not self.cascade.runs_in_kernel or self._lexicon is not None or self._words or self._pairs:
            return None
        with self._checking(1, reverse):
            return self.cascade.native.model.annotate(text, least, self._fast, reverse)

    def _beam(self, n: int, reverse: bool) -> Beam:
        return beam_for(n, fast=self._fast) if reverse else self.cascade.beam(n, fast=self._fast)

    def _runs_in_kernel(self, reverse: bool) -> bool:
        """Python still restricts answers to a lexicon, and applies a user's lists in reverse."""
        needs_python = self._lexicon is not None or (reverse and bool(self._words or self._pairs))
        return self.cascade.runs_in_kernel and not needs_python

    def derive(
        self, items: Sequence[str], n: int, least: float, shown: int | None = None, *, derive: bool = True
    ) -> "list[tuple[Decoding, Alternatives]]":
        """The first `shown` answers under the beam for `n`, each decoding with what the search found."""
        from gairai._decode.results import decoding

        found = self._checked_alternatives(items, n, shown or n, False, derive)
        return [
            (decoding(item, each, shown or n, least), each) for item, each in zip(items, found, strict=True)
        ]

    @contextmanager
    def _checking(self, n: int, reverse: bool) -> Iterator[None]:
        """Refuses a request that cannot be met, and names the model if it proves to be damaged."""
        if not 1 <= n <= ANSWERS:
            raise InputError(f"{n} answers were asked for; ask for 1 to {ANSWERS}")
        if reverse and any(self._settings[name] is not None for name in ("kind", "lm", "constrain")):
            raise InputError(
                "--kind, --lm and --constrain concern originals, so they do not go with --reverse"
            )
        try:
            yield
        except _kernel_errors() as error:
            raise ModelError(f"{self.folder.path}: damaged, as {error}; {REMEDY}") from error

    def _checked_alternatives(
        self, items: Sequence[str], n: int, shown: int, reverse: bool, derive: bool
    ) -> list[Alternatives]:
        short = [item for item in items if len(item) <= ITEM_CHARACTERS]
        with self._checking(n, reverse):
            found = iter(self._alternatives(short, n, shown, reverse, derive))
        too_long = Alternatives([], 0.0, f"over {ITEM_CHARACTERS} characters")
        return [next(found) if len(item) <= ITEM_CHARACTERS else too_long for item in items]

    def _alternatives(
        self, items: Sequence[str], n: int, shown: int, reverse: bool, derive: bool
    ) -> list[Alternatives]:
        from gairai._decode import forward

        if reverse and (self._lexicon is not None or self._words):
            return self._reverse_lists.alternatives(items, max(n, RIVALS), beam_for(n))
        beam = self._beam(n, reverse)
        if reverse:
            return self.backward.alternatives(items, max(n, RIVALS), beam, shown)
        if self._closed:
            return self._closed.alternatives(items, shown, beam, derive=derive)
        return forward.alternatives(self.cascade, items, shown, beam, fast=self._fast, derive=derive)

    def read_options(self, read: ReadOptions) -> ReadOptions:
        return with_encodings(read, self.folder.manifest.legacy_encodings)

    def read_pairs(self, pairs: "Pairs", read: ReadOptions) -> list["Pair"]:
        from gairai._text.inputs import given_pairs

        return given_pairs(pairs, self.read_options(read), self.script.occurs_in)

    def _read_words(self, words: "Words | Sequence[PathLike[str]] | None") -> dict[str, float] | None:
        if words is None:
            return None
        from gairai._text.inputs import given_words

        are_files = isinstance(words, list | tuple) and all(isinstance(each, PathLike) for each in words)
        counts = Counter[str]()
        for each in cast("Sequence[Words]", words if are_files else [words]):
            counts.update(given_words(each, self.read_options(DETECT)))
        return dict(counts)

    @cached_property
    def backward(self) -> "Backward":
        from gairai._decode.backward import Backward

        return Backward(self.cascade, self._pairs)

    @cached_property
    def _reverse_lists(self) -> "ReverseLists":
        from gairai._decode.reverse_lists import ReverseLists

        return ReverseLists(self.backward, self.cascade, self._lexicon, self._words)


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

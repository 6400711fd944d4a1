"""A model's stages, as one object. Decoding, scoring, explaining, tuning and export all go through it.

input ∘ Normalize ∘ Romanize ∘ (Edits ∘ (Words ∪ Letters ∪ Acronyms) ∪ Dictionary ∪ Clippings)+
      ∘ Kinds ∘ Phrases ∘ Capitals
"""

import re
import warnings
from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from gairai._decode.alternatives import merged
from gairai._decode.engine import (
    LAST_RESORT,
    N_IN_CONTEXT,
    ONE_IN_CONTEXT,
    Beam,
    Channel,
    Engine,
    EngineName,
    beam_for,
    require_kernel,
)
from gairai._decode.script import Script
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model import marks
from gairai._model.acceptors import has_kernel
from gairai._model.folder import Content, Files, ModelFolder
from gairai._model.labels import SPACE, Rule, Scored, read_rules
from gairai._model.manifest import DEFAULT_METHOD, Alphabets
from gairai._model.parts import Part

if TYPE_CHECKING:
    from gairai._decode.native import NativeEngine
    from gairai._decode.openfst import OpenFstEngine

Spell = Callable[[Sequence[str], int, Beam], list[list[Scored]]]

CHANNELS: dict[Channel, tuple[Part, Part]] = {
    "edits": (Part.EDITS, Part.EDIT_RULES),
    "sounds": (Part.SOUNDS, Part.SOUND_RULES),
}
"""The n-gram of each channel, and the symbol table of its rules."""

_FAVOURED_MARGIN = 4.0  # a user's list lifts answers from this much further behind
_MARKED = re.compile(f"[{''.join(marks.NAMES)}].*")


class Lexicon(NamedTuple):
    part: Part
    mark: str
    is_open: bool
    """Whether it spells any word at all."""


_LEXICONS = (
    Lexicon(Part.WORDS, marks.LISTED, False),
    Lexicon(Part.LETTERS, marks.NEW, True),
    Lexicon(Part.ACRONYMS, marks.ACRONYM, False),
    Lexicon(Part.USER_WORDS, marks.LISTED, False),
)
_DICTIONARIES = {
    Part.DICTIONARY: marks.ATTESTED,
    Part.CLIPPINGS: marks.CLIPPING,
    Part.USER_DICTIONARY: marks.FIXED,
}
_WORD_NGRAMS = ((Part.VOCABULARY, Part.PHRASES), (Part.USER_VOCABULARY, Part.USER_PHRASES))


class Cascade:
    """It never changes; `replace` and `with_parts` derive others.

    Args:
        scales: The tuned weights, which are already folded into `files`.
        confidence: The weights that turn costs into probabilities.
        kinds: Those that an answer may be of, if the model has them.
        shared: What is slow to make of the channels, and holds for each cascade that `with_parts` derives.
    """

    def __init__(
        self,
        files: Files,
        alphabets: Alphabets,
        scales: Mapping[str, float] = {},
        confidence: Mapping[str, float] = {},
        method: str = DEFAULT_METHOD,
        listed_words: int = 0,
        engine_name: EngineName = "native",
        kinds: Sequence[str] = tuple(marks.KINDS),
        shared: dict[object, Any] | None = None,
    ) -> None:
        self.files, self.alphabets, self.scales, self.confidence = files, alphabets, scales, confidence
        self.method, self.listed_words, self.engine_name, self.kinds = (
            method,
            listed_words,
            engine_name,
            kinds,
        )
        self.shared = {} if shared is None else shared
        self._arguments = dict(vars(self))

    def replace(self, **changes: Any) -> "Cascade":
        return Cascade(**self._arguments | changes)

    @classmethod
    def of(cls, folder: ModelFolder, engine: EngineName | None = None) -> "Cascade":
        """The cascade of a stored model; by default with the native engine wherever its kernel was built."""
        manifest = folder.manifest
        if engine not in (None, "native", "openfst"):
            raise InputError(f"no engine is called {engine!r}; choose native or openfst")
        if manifest.method != DEFAULT_METHOD:
            if engine == "openfst":
                raise InputError(
                    f"the method {manifest.method} rescores outside OpenFst; use the native engine"
                )
            require_kernel(f"the method {manifest.method}")
        if engine is None and not has_kernel():
            warnings.warn(
                "the native kernel is not built, so the far slower openfst engine runs", stacklevel=2
            )
            engine = "openfst"
        settings = manifest.scales, manifest.confidence, manifest.method, manifest.counts.get("words", 0)
        return cls(folder, manifest.alphabets, *settings, engine or "native")

    def with_parts(self, parts: Mapping[Part, bytes]) -> "Cascade":
        """The same cascade, with parts other than its channels added or replaced."""
        return self.replace(files=ChainMap(dict(parts), self.files))  # type: ignore[arg-type]

    def __contains__(self, part: Part) -> bool:
        return part in self.files

    def __getitem__(self, part: Part) -> Content:
        return self._default_kinds if part is Part.KINDS and part not in self else self.files[part]

    @cached_property
    def _default_kinds(self) -> bytes:
        """For a model of format 1, which stores none."""
        from gairai._model.kinds import DEFAULT_WEIGHTS, kinds_file

        return kinds_file(self.stored_kinds(), (), DEFAULT_WEIGHTS)

    def stored_kinds(self) -> list[str]:
        """The names of the kinds that Kinds has."""
        from gairai._model.data import stored_kinds

        return stored_kinds(self.files)[0] or (["term", "person"] if Part.CAPITALS in self else ["term"])

    # The stages

    def rules(self, channel: Channel = "edits") -> list[Rule]:
        """Label i of the channel's n-gram stands for the rule at i - 1."""
        symbols = CHANNELS[channel][1]
        if symbols not in self.shared:
            is_absent = channel == "sounds" and not self.has_sounds
            self.shared[symbols] = [] if is_absent else read_rules(bytes(self[symbols]))
        rules: list[Rule] = self.shared[symbols]
        return rules

    def table_rules(self, part: Part) -> list[Rule]:
        """The rules that a table's labels stand for; none if its labels are characters."""
        has_rules = part is Part.REVERSE_DICTIONARY and Part.REVERSE_RULES in self
        return read_rules(bytes(self[Part.REVERSE_RULES])) if has_rules else []

    @cached_property
    def letters(self) -> frozenset[str]:
        """Those that Edits can write."""
        return frozenset("".join([target for _, target in self.rules()]))

    @property
    def has_sounds(self) -> bool:
        return Part.SOUNDS in self

    @property
    def passes(self) -> int:
        """How many channels a word pays: Edits, and if there is Sounds, the cheaper of the two as well."""
        return 2 if self.has_sounds else 1

    @property
    def lexicons(self) -> list[Lexicon]:
        return [each for each in _LEXICONS if each.part is not Part.USER_WORDS or each.part in self]

    @property
    def dictionaries(self) -> dict[Part, str]:
        """Each table from source to targets, and the mark of a target that ends in none of its own."""
        return {part: mark for part, mark in _DICTIONARIES.items() if part in self}

    @property
    def word_ngrams(self) -> list[tuple[Part, Part]]:
        """Each table from word to label, with the n-gram of those labels."""
        return [parts for parts in _WORD_NGRAMS if parts[1] in self]

    @property
    def usual_capitals(self) -> list[Part]:
        """Tables of the forms that generated words take. The first to list a word decides."""
        return [part for part in (Part.USER_CAPITALS, Part.CAPITALS) if part in self]

    # Running them

    @cached_property
    def engine(self) -> Engine:
        if self.method != DEFAULT_METHOD:
            from gairai._papers.engine import PaperEngine

            return PaperEngine(self)
        return self.openfst if self.engine_name == "openfst" else self.native

    @cached_property
    def native(self) -> "NativeEngine":
        require_kernel("the native engine")
        from gairai._decode.native import NativeEngine

        return NativeEngine(self)

    @cached_property
    def openfst(self) -> "OpenFstEngine":
        with needs_extra("train", "the openfst engine"):
            from gairai._decode.openfst import OpenFstEngine
        return OpenFstEngine(self)

    @cached_property
    def script(self) -> Script:
        if self.engine_name == "native":
            return self.native.script
        return Script(self.alphabets, self.engine.transduce)

    @property
    def runs_in_kernel(self) -> bool:
        """Whether the kernel does the whole of decoding, and not only the search."""
        return self.engine_name == "native" and self.method == DEFAULT_METHOD

    def beam(self, n: int, *, fast: bool = False) -> Beam:
        """The beam for `n` answers to an item."""
        beam = beam_for(n, fast=fast, words=self.listed_words)
        if Part.CONSTRAINT in self:  # it may bar the best answers, or charge anything for them
            return LAST_RESORT._replace(margin=LAST_RESORT.threshold)
        is_favouring = Part.USER_PHRASES in self
        if not fast and (Part.PHRASES in self or Part.TAGS in self):
            beam = Beam._make(map(max, beam, N_IN_CONTEXT if n > 1 and not is_favouring else ONE_IN_CONTEXT))
        return beam._replace(margin=beam.margin + _FAVOURED_MARGIN * is_favouring)

    def generate(
        self, words: Sequence[str], n: int, beam: Beam, spell: Spell | None = None
    ) -> list[list[Scored]]:
        """What Edits and the lexicons, or else `spell`, make of each word in the script, by any reading."""
        readings = [self.script.readings(word) for word in words]
        found = iter((spell or self.engine.spell)([text for each in readings for text, _ in each], n, beam))
        return [
            next(found)
            if len(each) == 1
            else merged((text, cost + extra) for _, extra in each for text, cost in next(found))[:n]
            for each in readings
        ]

    def attested(self, key: str) -> list[Scored]:
        """The targets that Dictionary lists for a source."""
        return [(_MARKED.sub("", text), cost) for text, cost in self.engine.look_up(Part.DICTIONARY, key)]

    def usual_form(self, spelling: str) -> str:
        """Generated words, each with the capitals that it usually has."""
        forms = [self.engine.look_up(Part.CAPITALS, word) or [(word, 0.0)] for word in spelling.split(SPACE)]
        return SPACE.join([form[0][0] for form in forms])

"""Run a model's Normalize and Romanize on text that also holds characters they do not know."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import takewhile

from gairai._errors import ModelError
from gairai._model.labels import SPACE, Scored
from gairai._model.manifest import MANIFEST, REMEDY, Alphabets
from gairai._model.parts import Part
from gairai._text.stand_ins import ANY_IDEOGRAPH, StandIns

Transduce = Callable[[Part, str, int], list[Scored]]

# The stand-in for a grammar that lists a few ideographs instead, as those of older models do.
_EVERYDAY_IDEOGRAPH = "人"


class Script:
    """The source script of a model."""

    def __init__(self, alphabets: Alphabets, transduce: Transduce) -> None:
        self._transduce, self._readings = transduce, alphabets.readings
        self._alphabets = alphabets
        self.separator = alphabets.separators[:1]
        self._without_separators = str.maketrans("", "", alphabets.separators)
        self.smalls = dict(zip(alphabets.capitals[::2], alphabets.capitals[1::2], strict=True))
        """The small letter of each capital."""
        self._as_spaces = str.maketrans(dict.fromkeys(alphabets.separators, SPACE))

    # A large alphabet is slow to compile, and the kernel decodes without these.

    @cached_property
    def words(self) -> re.Pattern[str]:
        return _runs(self._alphabets.script)

    @cached_property
    def _typed(self) -> re.Pattern[str]:
        return _runs(self._alphabets.typed)

    @cached_property
    def _phrases(self) -> re.Pattern[str]:
        return _runs(self._alphabets.script + re.escape(self._alphabets.separators))

    def normalize(self, text: str) -> str:
        return self._rewritten(Part.NORMALIZE, text)

    def cased(self, text: str) -> str:
        """`text` normalized, but with its capitals."""
        return self._rewritten(Part.CASED if self.smalls else Part.NORMALIZE, text)

    def lowered(self, cased: str) -> str:
        return "".join([self.smalls.get(c, c) for c in cased]) if self.smalls else cased

    def cased_like(self, reading: str, originals: Sequence[str]) -> str:
        """Each word of a reading with the capitals of the original word in its place."""
        capitals = {small: capital for capital, small in reversed(self.smalls.items())}
        pieces = self.words.split(reading)
        for index, original in zip(range(1, len(pieces), 2), originals, strict=False):
            word = pieces[index]
            count = len(word) if len(original) > 1 and original.isupper() else int(original[0].isupper())
            pieces[index] = "".join([capitals.get(c, c) for c in word[:count]]) + word[count:]
        return "".join(pieces)

    def _rewritten(self, stage: Part, text: str) -> str:
        if self._typed.fullmatch(text):  # the usual case, and a shortcut
            return self._cleaned(stage, text)
        restored = self._stand_ins.restored(self._by_runs(stage, self._stand_ins.shown(text)), text)
        return self._by_runs(stage, text) if restored is None else restored

    @cached_property
    def _stand_ins(self) -> StandIns:
        return StandIns(self._alphabets.typed, ANY_IDEOGRAPH + _EVERYDAY_IDEOGRAPH)

    def _by_runs(self, stage: Part, text: str) -> str:
        return self._typed.sub(lambda run: self._cleaned(stage, run[0]), text)

    def _cleaned(self, stage: Part, typed: str) -> str:
        outputs = self._transduce(stage, typed, 1)
        return outputs[0][0] if outputs else typed

    def split(self, normalized: str) -> list[str]:
        """Other text and phrases in the script by turns, starting and ending with other text."""
        return self._phrases.split(normalized)

    def split_words(self, normalized: str) -> list[str]:
        """Other text and words by turns. A lengthener after other text is that text's: すごーい."""
        pieces = [""]
        for index, piece in enumerate(self.words.split(normalized)):
            if index % 2 and pieces[-1][-1:].isalpha():
                marks = "".join(takewhile(lambda each: unicodedata.category(each) == "Lm", piece))
                pieces[-1], piece = pieces[-1] + marks, piece[len(marks) :]
            if index % 2 and piece:
                pieces += [piece, ""]
            else:
                pieces[-1] += piece
        return pieces

    def spaced(self, text: str) -> str:
        """`text` with a space for each separator."""
        return text.translate(self._as_spaces)

    def is_typed(self, character: str) -> bool:
        """Whether Normalize reads it."""
        return self._typed.match(character) is not None

    def key(self, normalized: str) -> str:
        """The form under which a source is listed in a dictionary."""
        return self.lowered(normalized).translate(self._without_separators).strip()

    def unpaused(self, reading: str) -> str:
        """Without separators, at which a synthesizer would pause, unless the script has spaces anyway."""
        return reading if self.separator == SPACE else reading.translate(self._without_separators).strip()

    def key_of(self, text: str) -> str:
        """The key of a source as it was typed."""
        return self.key(self.normalize(text))

    def readings(self, word: str) -> list[Scored]:
        """The romanizations of a word in the script."""
        readings = self._transduce(Part.ROMANIZE, word, self._readings)
        return [(text.replace(SPACE, ""), cost - readings[0][1]) for text, cost in readings]

    def occurs_in(self, text: str) -> bool:
        return self.words.search(self.normalize(text)) is not None


def _runs(character_class: str) -> re.Pattern[str]:
    try:
        return re.compile(f"([{character_class}]+)" if character_class else "((?!))")
    except re.error as error:
        raise ModelError(f"{MANIFEST}: its alphabets are damaged; {REMEDY}") from error

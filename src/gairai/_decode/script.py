"""Run a model's Normalize and Romanize on text that also holds characters they do not know."""

import re
from collections.abc import Callable

from gairai._errors import ModelError
from gairai._model.labels import SPACE, Scored
from gairai._model.manifest import MANIFEST, REMEDY, Alphabets

Transduce = Callable[[str, str, int], list[Scored]]


class Script:
    """The source script of a model."""

    def __init__(self, alphabets: Alphabets, transduce: Transduce) -> None:
        self._transduce, self._readings = transduce, alphabets.readings
        self.separator = alphabets.separators[:1]
        self._without_separators = str.maketrans("", "", alphabets.separators)
        try:
            self._typed = _runs(alphabets.typed)
            self._phrases = _runs(alphabets.script + re.escape(alphabets.separators))
            self.words = _runs(alphabets.script)
        except re.error as error:
            raise ModelError(f"{MANIFEST}: its alphabets are damaged; {REMEDY}") from error

    def normalize(self, text: str) -> str:
        if self._typed.fullmatch(text):  # the usual case, and a shortcut
            return self._cleaned(text)
        return self._typed.sub(self._normalize_run, text)

    def _cleaned(self, typed: str) -> str:
        outputs = self._transduce("normalize.fst", typed, 1)
        return outputs[0][0] if outputs else typed

    def _normalize_run(self, run: re.Match[str]) -> str:
        text, start, end = run.string, run.start(), run.end()
        # An ideograph that touches another is part of a word with it, whatever it looks like.
        start += _is_ideograph(text[start - 1 : start]) and self._is_stray_ideograph(text[start])
        end -= start < end and _is_ideograph(text[end : end + 1]) and self._is_stray_ideograph(text[end - 1])
        return text[run.start() : start] + self._cleaned(text[start:end]) + text[end : run.end()]

    def _is_stray_ideograph(self, character: str) -> bool:
        return _is_ideograph(character) and not self.words.match(character)

    def split(self, normalized: str) -> list[str]:
        """Other text and phrases in the script by turns, starting and ending with other text."""
        return self._phrases.split(normalized)

    def key(self, normalized: str) -> str:
        """The form under which a source is listed in a dictionary."""
        return normalized.translate(self._without_separators).strip()

    def key_of(self, text: str) -> str:
        """The key of a source as it was typed."""
        return self.key(self.normalize(text))

    def readings(self, word: str) -> list[Scored]:
        """The romanizations of a word in the script."""
        readings = self._transduce("romanize.fst", word, self._readings)
        return [(text.replace(SPACE, ""), cost - readings[0][1]) for text, cost in readings]

    def occurs_in(self, text: str) -> bool:
        return self.words.search(self.normalize(text)) is not None


def _runs(character_class: str) -> re.Pattern[str]:
    return re.compile(f"([{character_class}]+)" if character_class else "((?!))")


def _is_ideograph(character: str) -> bool:
    return "\u3400" <= character <= "\u9fff"

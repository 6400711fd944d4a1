"""Choose a model's two languages among the variants of a translation unit."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from gairai._text.broken import BrokenLines
from gairai._text.headers import SOURCE, TARGET, IsSource
from gairai._text.layouts import has_non_latin_letter
from gairai._text.parallel.segments import UNTRANSLATED, Unit

_UNKNOWN = ""
# Countries that people write for their languages.
_MISTAKEN = {"jp": "ja", "cn": "zh"}
_NO_LANGUAGE = ("und", "mul", "mis", "zxx")


class Variant(NamedTuple):
    tag: str
    """The language as the file names it, if it does."""
    text: str


Variants = tuple[int, list[Variant]]
"""A unit's line, and its text in each language."""


@lru_cache(maxsize=256)
def language_of(tag: str) -> str:
    """The shortest code of a tag's language, such as ja for "jpn" and "ja_JP.UTF-8", or else nothing."""
    from langcodes import Language, tag_is_valid

    code = re.split("[-_.@]", tag.strip().lower())[0]
    code = _MISTAKEN.get(code, code)
    if not re.fullmatch("[a-z]{2,3}", code) or code in _NO_LANGUAGE or not tag_is_valid(code):
        return _UNKNOWN
    return Language.get(code).prefer_macrolanguage().language or _UNKNOWN


class LanguagePair:
    """The languages that a grammar is named for, as in "ja-en". Under another name, the first that fit."""

    def __init__(self, grammar: str, is_source: IsSource) -> None:
        codes = [language_of(code) for code in grammar.split("-")[:2]]
        self._source, self._target = codes if len(codes) == 2 and all(codes) else (_UNKNOWN, _UNKNOWN)
        self._is_source = is_source

    def units(self, records: Iterable[Variants], broken: BrokenLines) -> Iterator[Unit]:
        for line, variants in records:
            filled = [Variant(language_of(tag), text) for tag, text in variants if text.strip()]
            source = max(filter(self._could_be_source, filled), key=self._fit_as_source, default=None)
            target = source and self._target_among([each for each in filled if each is not source], source)
            if source and target:
                yield Unit(line, {SOURCE: source.text, TARGET: target.text})
            elif others := {each.tag for each in filled} - {self._source, self._target, _UNKNOWN}:
                is_pair = len(filled) > 1
                broken.leave_out(
                    f"in another language ({'/'.join(sorted(others))})" if is_pair else UNTRANSLATED
                )
            else:
                broken.leave_out(UNTRANSLATED)

    def _could_be_source(self, variant: Variant) -> bool:
        """Tools often leave the original's tag on a translation, or have the two the wrong way round."""
        if not self._source or variant.tag in (self._source, _UNKNOWN):
            return True
        return variant.tag == self._target and self._is_source(variant.text)

    def _fit_as_source(self, variant: Variant) -> tuple[bool, bool, bool]:
        return self._is_source(variant.text), has_non_latin_letter(variant.text), variant.tag == self._source

    def _target_among(self, variants: list[Variant], source: Variant) -> Variant | None:
        if not self._target:
            self._target = next((each.tag for each in variants if each.tag != source.tag), _UNKNOWN)
        tags = [self._target, _UNKNOWN, *[self._source] * (source.tag == self._target)]
        return next((each for tag in tags for each in variants if each.tag == tag), None)

"""What the rest of a text says about a term: the Latin spellings in it, and the names that came before."""

import re
import unicodedata
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import islice

from gairai._decode.results import Candidate
from gairai._decode.stretches import latin_stretches
from gairai._model.labels import words_of

# A shorter word is a unit, a label or an initial, and sounds like too many terms.
_SHORTEST_SPELLING = 3
_WRITTEN_ODDS = 3.0
_MOST_SPELLINGS = 20_000
# A longer phrase is a title, whose last word is seldom used for the whole.
_LONGEST_NAME = 4
_NOT_SPELLING = re.compile(r"[\s\-‐\u0300-\u036f]")


class Spellings:
    """The Latin words of a text."""

    def __init__(self) -> None:
        self._counts = Counter[str]()
        self._has_changed = False

    def read(self, text: str) -> None:
        for start, end in latin_stretches(text):
            for word in words_of(unicodedata.normalize("NFKC", text[start:end])):
                if len(word) >= _SHORTEST_SPELLING and word.replace("'", "").isalpha():
                    self._has_changed |= word not in self._counts
                    self._counts[word] = self._counts.pop(word, 0) + 1
        # The words that were met longest ago make room, so that an endless pipe stays fast.
        for word in list(islice(self._counts, max(len(self._counts) - _MOST_SPELLINGS, 0))):
            del self._counts[word]

    def take_if_changed(self) -> dict[str, int] | None:
        """The words with their counts, if one is new since they were last taken."""
        has_changed, self._has_changed = self._has_changed, False
        return dict(self._counts) if has_changed else None


def in_context(favoured: list[Candidate], plain: list[Candidate], written: Container[str]) -> list[Candidate]:
    """A term's answers, given those with and without the text's spellings, which are `written` bare."""
    if not favoured:
        return plain
    target, probability = favoured[0].target, favoured[0].probability
    if all(bare(word) in written for word in words_of(target)):
        # Favouring moves probability between answers. That one is in the text also shows that it is real.
        probability = _WRITTEN_ODDS * probability / (_WRITTEN_ODDS * probability + 1 - probability)
    if plain and bare(plain[0].target) == bare(target):
        # The text's capitals may be those of a heading or a menu, so the model's own stand.
        if plain[0].probability >= probability:
            return plain
        target = plain[0].target
    return [Candidate(target, probability), *favoured[1:]]


def likeliest(candidates: Sequence[Candidate]) -> Candidate | None:
    """The first answer, with the probability of all that differ from it only in form."""
    if not candidates:
        return None
    return _with_variants(candidates[0].target, ((each.target, each.probability) for each in candidates))


def family_name(candidates: Sequence[Candidate], words: int) -> Candidate | None:
    """The last word of the first answer, if that looks like a name of so many `words`."""
    parts = candidates[0].target.split() if candidates else []
    if not (1 < len(parts) <= words <= _LONGEST_NAME and parts[0][0].isupper() and parts[-1][0].isupper()):
        return None
    return _with_variants(
        parts[-1], ((each.target.rpartition(" ")[2], each.probability) for each in candidates)
    )


def within(word: Candidate, phrase: Sequence[Candidate]) -> Candidate:
    """The answer for a word alone, no likelier than the share of its phrase's answers that agree with it."""
    total = sum(each.probability for each in phrase)
    agreeing = sum(each.probability for each in phrase if bare(word.target) in bare(each.target))
    return Candidate(word.target, min(word.probability, agreeing / total)) if total else word


def bare(spelling: str) -> str:
    """A spelling without its spaces, hyphens, accents and capitals."""
    return _NOT_SPELLING.sub("", unicodedata.normalize("NFKD", spelling.casefold()))


def _with_variants(target: str, answers: Iterable[tuple[str, float]]) -> Candidate:
    form = bare(target)
    return Candidate(
        target, min(sum(probability for each, probability in answers if bare(each) == form), 1.0)
    )

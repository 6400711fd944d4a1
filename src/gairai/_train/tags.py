"""Tags and minor words: what lists of names, places and terms say about each word, for Kinds to weigh."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

from gairai._model.acceptors import table_file, trie_file
from gairai._model.kinds import ORIGIN
from gairai._model.labels import words_of
from gairai._model.marks import CAPITALIZING, FIRST_TAG, KINDS
from gairai._model.parts import Part
from gairai._train.budget import Files
from gairai._train.vocabulary import Counts, folded_words

_NATS_A_LEVEL = 1.1
_FEWEST_USES_AS_MINOR = 3
_LONGEST_MINOR_WORD = 5


@dataclass(frozen=True)
class Tags:
    names: list[str]
    labels: dict[str, str]
    """The tags of each word, where the label of `names[i]` is FIRST_TAG + i."""

    @classmethod
    def of(cls, lists: Mapping[str, Counts]) -> "Tags":
        """A word has a tag for each list that it is in: its name, and the word's level of frequency there."""
        numbers: dict[str, int] = {}
        labels: defaultdict[str, str] = defaultdict(str)
        for name, counts in lists.items():
            for word, count in folded_words(counts).items():
                level = int(math.log(max(count, 1)) / _NATS_A_LEVEL)
                tag = name if name.startswith(ORIGIN) else f"{name}:{level}"
                labels[word] += chr(FIRST_TAG + numbers.setdefault(tag, len(numbers)))
        return cls(list(numbers), dict(labels))

    def files(self, kept: Container[str] | None = None) -> Files:
        rows = [(word, tags, 0.0) for word, tags in self.labels.items() if kept is None or word in kept]
        return {Part.TAGS: table_file(rows)} if rows else {}


def minor_word_files(phrases: Iterable[tuple[str, str]]) -> Files:
    """From (kind, phrase) pairs: the short words that a capitalizing kind mostly leaves in lower case."""
    votes: Counter[str] = Counter()
    for kind, phrase in phrases:
        words = words_of(phrase)
        if (
            KINDS[kind] in CAPITALIZING
            and len(words) > 2
            and words[0][0].isupper()
            and words[-1][0].isupper()
        ):
            for word in words[1:-1]:
                votes[KINDS[kind] + word.lower()] += 1 if word.islower() else -1
    minor = [
        key for key, n in votes.items() if n >= _FEWEST_USES_AS_MINOR and len(key) <= 1 + _LONGEST_MINOR_WORD
    ]
    return {Part.MINOR_WORDS: trie_file([(key, 0.0) for key in minor])} if minor else {}

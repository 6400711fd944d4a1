"""Phrases: a word n-gram that weighs only the context, since Words has already weighed each word alone.

A word costs -log(P(word | history) / P(word)). So an unknown word costs only the backing off, and a phrase
may start and end anywhere.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from gairai._model.acceptors import EPSILON, FINAL, Arc, acceptor_file, table_file
from gairai._model.labels import SPACE
from gairai._model.marks import FIRST_WORD, UNKNOWN_WORD

ORDER = 3
PHRASES = "phrases"
"""The name of the scale of the word n-gram, among the weights."""
DEFAULT_SCALE = 0.5
MOST_WORDS = 900_000  # their labels stay below those of the breaks between words

_DISCOUNT = 0.8


@dataclass(frozen=True)
class WordNgram:
    """A back-off model. An n-gram is its folded words with spaces between them, and costs are in nats."""

    costs: Mapping[str, float]
    backoffs: Mapping[str, float]

    @classmethod
    def estimated(cls, counts: Mapping[str, float], size: int | None = None) -> "WordNgram":
        """By absolute discounting, with the `size` longer n-grams that tell the most.

        `counts` has n-grams of every order. What a history's own count exceeds theirs by goes to backing off.
        """
        orders: defaultdict[int, list[str]] = defaultdict(list)
        for gram in counts:
            orders[gram.count(SPACE)].append(gram)
        total = sum(map(counts.__getitem__, orders[0]))
        shares = {word: counts[word] / total for word in orders[0]}
        own, worth = {}, {}
        for length in range(1, len(orders)):
            followers: defaultdict[str, float] = defaultdict(float)
            for gram in orders[length]:
                followers[gram.rpartition(SPACE)[0]] += counts[gram]
            for gram in orders[length]:
                history, suffix = gram.rpartition(SPACE)[0], gram.partition(SPACE)[2]
                if counts[gram] > _DISCOUNT and history in shares and suffix in shares:
                    own[gram] = (counts[gram] - _DISCOUNT) / max(counts[history], followers[history])
                    shares[gram] = own[gram] + shares[suffix]
                    # The root favours the pairs of rarer words, which are those that decoding has to choose.
                    worth[gram] = math.sqrt(counts[gram] - _DISCOUNT) * math.log(
                        shares[gram] / shares[suffix]
                    )
        kept = set(sorted(worth, key=worth.__getitem__, reverse=True)[:size])
        for gram in [gram for gram in kept if gram.count(SPACE) > 1]:
            kept.update([gram.rpartition(SPACE)[0], gram.partition(SPACE)[2]])

        left: defaultdict[str, float] = defaultdict(lambda: 1.0)
        longer = [gram for gram in own if gram in kept]
        for gram in longer:
            left[gram.rpartition(SPACE)[0]] -= own[gram]
        for gram in longer:
            shares[gram] = own[gram] + left[gram.rpartition(SPACE)[0]] * shares[gram.partition(SPACE)[2]]
        words = sorted({word for gram in longer for word in gram.split(SPACE)})
        return cls(
            {gram: -math.log(shares[gram]) for gram in [*words, *longer]},
            {history: -math.log(max(mass, 1e-3)) for history, mass in left.items()},
        )

    def files(self, scale: float, word_cost: Callable[[str], float] = lambda _: 0.0) -> tuple[bytes, bytes]:
        """The table from each word to its label, at its `word_cost`, and the acceptor of those labels."""
        words = [gram for gram in self.costs if SPACE not in gram][:MOST_WORDS]
        labels = {word: number for number, word in enumerate(words, FIRST_WORD)}
        rows = [(*gram.rpartition(SPACE)[::2], cost) for gram, cost in self.costs.items()]
        numbers = {each: n for n, each in enumerate(dict.fromkeys(["", *(row[0] for row in rows)]))}

        def state(gram: str) -> int:
            return numbers[gram] if gram in numbers else state(gram.partition(SPACE)[2])

        states: list[list[Arc]] = [[(FINAL, 0.0, FINAL), (ord(UNKNOWN_WORD), 0.0, 0)]]
        for history in list(numbers)[1:]:
            backoff = EPSILON, scale * self.backoffs.get(history, 0.0), state(history.partition(SPACE)[2])
            states.append([(FINAL, 0.0, FINAL), backoff])
        for gram, (history, word, cost) in zip(self.costs, rows, strict=True):
            if word in labels:
                states[numbers[history]].append(
                    (labels[word], scale * (cost - self.costs[word]), state(gram))
                )
        return table_file((word, chr(labels[word]), word_cost(word)) for word in words), acceptor_file(states)


def ngram_counts(phrases: Iterable[tuple[str, float]]) -> Counter[str]:
    """How often each n-gram occurs in folded phrases, each with its count."""
    counts: defaultdict[str, float] = defaultdict(float)
    for phrase, count in phrases:
        words = phrase.split()
        for end in range(1, len(words) + 1):
            for start in range(max(end - ORDER, 0), end):
                counts[SPACE.join(words[start:end])] += count
    return Counter(counts)

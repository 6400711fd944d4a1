"""String-to-string edits for a noisy channel from English to romanized text (Brill et al. 2001)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from gairai._model.labels import SPACE, Rule

LONGEST_CHUNK = 4

# The letters that an atomic edit takes from the romanized and the English side. In a tie the earlier wins.
_DOUBLE, _HALVE, _SUBSTITUTE, _INSERT, _DELETE = _SHAPES = (2, 1), (1, 2), (1, 1), (1, 0), (0, 1)


def brill_edit_costs(pairs: Sequence[tuple[str, str]]) -> dict[tuple[str, str], float]:
    """−ln P(romanized chunk | English chunk), from (romanized, English) pairs. Spaces are ignored.

    Either chunk may be empty. Each occurrence of an English chunk has one count to share among its edits.
    """
    counts: defaultdict[Rule, float] = defaultdict(float)
    occurrences: Counter[str] = Counter()
    for pair in pairs:
        romanized, english = (text.replace(SPACE, "") for text in pair)
        occurrences.update(_chunks(english))
        for (start, end), readings in conflated(atomic_edits(romanized, english)).items():
            for reading in readings:
                counts[reading, english[start:end]] += 1 / len(readings)
    return {rule: max(math.log(occurrences[rule[1]] / count), 0.0) for rule, count in sorted(counts.items())}


def atomic_edits(romanized: str, english: str) -> list[Rule]:
    """A shortest Levenshtein alignment, in which doubling or halving a letter is also one edit."""
    distance = _distances_to_end(romanized, english)
    edits, i, j = [], 0, 0
    while i < len(romanized) or j < len(english):
        for read, written in _SHAPES:
            edit = romanized[i : i + read], english[j : j + written]
            fits = (len(edit[0]), len(edit[1])) == (read, written)
            if not fits or ((read, written) in (_DOUBLE, _HALVE) and len(set("".join(edit))) > 1):
                continue
            if distance[i][j] == distance[i + read][j + written] + (edit[0] != edit[1]):
                break
        edits.append(edit)
        i, j = i + read, j + written
    return edits


def conflated(edits: Sequence[Rule]) -> dict[tuple[int, int], list[str]]:
    """For each span of the English word, the romanized sides of the runs of edits that cover just it."""
    readings = defaultdict(list)
    start = 0
    for first in range(len(edits)):
        reading, end = "", start
        for romanized, english in edits[first:]:
            reading, end = reading + romanized, end + len(english)
            if len(reading) > LONGEST_CHUNK or end - start > LONGEST_CHUNK:
                break
            readings[start, end].append(reading)
        start += len(edits[first][1])
    return readings


def _distances_to_end(romanized: str, english: str) -> list[list[int]]:
    """The distance between each two suffixes. Doubling costs what inserting does, so it only breaks ties."""
    rows = [list(range(len(english), -1, -1))]
    for letter in reversed(romanized):
        below = rows[-1]
        row = [each + 1 for each in below]
        for j in range(len(english) - 1, -1, -1):
            row[j] = min(row[j], row[j + 1] + 1, below[j + 1] + (letter != english[j]))
        rows.append(row)
    return rows[::-1]


def _chunks(word: str) -> Iterator[str]:
    """Every chunk of a word, with an empty one for each place where something could be inserted."""
    for length in range(LONGEST_CHUNK + 1):
        for start in range(len(word) - length + 1):
            yield word[start : start + length]

"""Count the words and the word n-grams of plain text."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from gairai._errors import InputError
from gairai._model.labels import SPACE, fold, words_of
from gairai._model.word_ngrams import ngram_counts
from gairai._text.inputs import File
from gairai._text.lines import read_lines
from gairai._text.options import ReadOptions, or_western

# Words with only spaces or hyphens between them. Any other sign or a digit ends a phrase.
_PHRASE = re.compile(r"(?<![\w'’])[^\W\d_]++(?:(?:[ \t]++|['’-])[^\W\d_]++(?!\w))*+(?!\w)")


def phrases_in(lines: Iterable[str]) -> Counter[str]:
    phrases: Counter[str] = Counter()
    for line in lines:
        phrases.update(_PHRASE.findall(line))
    return phrases


def text_counts(phrases: Counter[str]) -> tuple[dict[str, float], Counter[str]]:
    """Each word as it is written, and each folded n-gram. A phrase's first word has no say in capitals."""
    words: Counter[str] = Counter()
    firsts: Counter[str] = Counter()
    for phrase, count in phrases.items():
        first, *rest = words_of(phrase)
        firsts[first] += count
        for word in rest:
            words[word] += count
    for word, count in firsts.items():
        words[word.lower() if word.istitle() and word not in words else word] += count
    return dict[str, float](words), ngram_counts((fold(phrase), count) for phrase, count in phrases.items())


def read_text(files: Iterable[File], options: ReadOptions) -> tuple[dict[str, float], Counter[str]]:
    phrases: Counter[str] = Counter()
    for file in files:
        found = phrases_in(line for _, line in read_lines(Path(file), or_western(options)))
        if not any(SPACE in phrase for phrase in found):
            raise InputError(f"{file}: no two words follow each other in it; give sentences or phrases")
        phrases += found
    return text_counts(phrases)

"""Distil a model into one byte-level FST of a given size.

It has three parts: a table of common words with their likelier sources, at the full model's costs; a pair
n-gram for all other words, its costs fitted to the same scale; and the dictionary's exceptions to both.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
import pynini

from gairai import _kernel
from gairai._errors import InputError
from gairai._export import byte_pairs
from gairai._export.sentence import Characters, sentence_rewriter
from gairai._export.word_pairs import WordPair, WordPairs
from gairai._model.labels import Rule
from gairai._train.acceptors import Strings
from gairai._train.alignment import AlignedWord, RuleEstimator, Shapes
from gairai._train.ngram import Ngram
from gairai._train.word_model import sides

Report = Callable[[str], None]

# Shares of the size. The table of words takes what the others leave.
_NGRAM_SHARE, _EXCEPTION_SHARE, _PREFIX_SHARE = 0.2, 0.08, 0.03
# First guesses at sizes, in bytes of the file.
_PER_WORD, _PER_ENTRY, _PER_NGRAM, _PER_EXCEPTION = 700, 44, 45, 240
_MOST_TO_ALIGN = 30_000
_MOST_TO_CHECK = 100_000  # sources of the dictionary
_ORDER = 5
_GENERATED_WEIGHT = 0.5
_ONE_IN = 20  # of the words are withheld from the n-gram while its scale is fitted
_FEWEST_TO_FIT = 30
_NEW_WORD_HANDICAP = 2.0  # the fit is noisy, and the search would pick its luckiest errors
_MARK_SHARE = 0.01  # a character starts a word less often than this share of its uses


def distil(model: WordPairs, size: int, jobs: int, report: Report) -> pynini.Fst:
    """An FST whose file has at most `size` bytes."""
    report("generating sources for the word list")
    pairs, word_pairs = model.pairs, sorted(model.generated(max(size // _PER_WORD, 1)))
    if not pairs and not word_pairs:
        raise InputError("the model has no pairs to distil; train it with some")

    report("aligning them")
    sample = pairs[:: len(pairs) // _MOST_TO_ALIGN + 1]
    aligner = _aligner(sample + [each[1:3] for each in word_pairs[: _MOST_TO_ALIGN - len(sample)]], jobs)
    attested = Counter(chain.from_iterable(aligner.align(pairs)))
    word_pairs = _distinct(word_pairs + model.attested(map(sides, attested.elements())))
    alignments = zip(word_pairs, aligner.align([each[1:3] for each in word_pairs]), strict=True)
    aligned = [(word_pair, words[0]) for word_pair, words in alignments if words]

    texts = [word_pair.word for word_pair, _ in aligned]
    channel = np.array([word_pair.channel for word_pair, _ in aligned])
    as_words, as_prefixes, as_new = (
        [(word, cost) for (_, word), cost in zip(aligned, (channel + costs).tolist(), strict=True)]
        for costs in model.lexicon_costs(texts)
    )

    report("estimating the n-gram")
    new_words = _new_words(as_new, attested, list(aligner.probabilities), int(size * _NGRAM_SHARE))

    report("finding the dictionary's exceptions")
    sources = list(dict.fromkeys(source for source, _ in pairs))[: min(_MOST_TO_CHECK, size // 100)]
    listed = [(((source, target),), cost) for source, (target, cost) in model.exceptions(sources)]
    exceptions = _table(listed, int(size * _EXCEPTION_SHARE), _PER_EXCEPTION, lambda word: word)

    report("minimizing the table of words")

    def cased(word: AlignedWord) -> AlignedWord:
        return _respelled(word, model.capitalize(sides(word)[1]))

    prefixes = _table(as_prefixes, int(size * _PREFIX_SHARE), _PER_ENTRY, cased)
    characters = _characters(model)
    room = size - _size(sentence_rewriter(new_words, prefixes, exceptions, characters)) - _PER_WORD
    if room < 0:
        raise InputError(f"the FST needs at least {(size - room) / 1e6:.2g} MB; raise --max-size")
    words = _table(as_words, room, _PER_ENTRY, cased)
    return sentence_rewriter(words | new_words, prefixes, exceptions, characters)


def _aligner(pairs: Sequence[Rule], jobs: int) -> RuleEstimator:
    """Rules that read one character each, and write up to twice the letters that one does on average."""
    read, written = (sum(map(len, side)) for side in zip(*pairs, strict=True))
    shapes = Shapes(
        longest_source=1, longest_target=min(max(math.ceil(2 * written / read), 4), 6), penalty=0.5
    )
    aligner = RuleEstimator(pairs, [1.0] * len(pairs), {}, shapes, jobs)
    for _ in aligner.rounds():
        pass
    return aligner


def _distinct(word_pairs: list[WordPair]) -> list[WordPair]:
    """Each pair once, the likeliest to be met first."""
    return sorted({word_pair[1:3]: word_pair for word_pair in sorted(word_pairs, reverse=True)}.values())


def _new_words(
    words: Sequence[tuple[AlignedWord, float]], attested: Counter[AlignedWord], rules: list[Rule], size: int
) -> pynini.Fst:
    """The pair n-gram, scaled so that it charges a word that it has not seen about what the model does."""
    labels = {rule: label for label, rule in enumerate(rules, 1)}
    spelled = [(word, cost, sides(word)[1]) for word, cost in words if cost < math.inf]
    withheld = set(sorted({text for *_, text in spelled})[::_ONE_IN] if len(spelled) > 1000 else ())
    # A word's other sources are mostly its first with a slip, and would teach the n-gram those slips.
    firsts = {text: word for word, _, text in reversed(spelled)}
    weights = dict.fromkeys(firsts.values(), _GENERATED_WEIGHT) | dict.fromkeys(attested, 1.0)
    taught = {word: weight for word, weight in weights.items() if sides(word)[1] not in withheld}
    ngram = Ngram(
        Strings.of_labels([[labels[rule] for rule in word] for word in taught]),
        np.fromiter(taught.values(), float),
        np.arange(1, len(rules) + 1),
        _ORDER,
    )
    ngram.prune(max(size // _PER_NGRAM, 1))

    tests = [(word, cost) for word, cost, text in spelled if text in withheld and word in weights]
    scale, entry = 1.0, 10.0
    if len(tests) >= _FEWEST_TO_FIT:
        strings = ["".join([chr(labels[rule]) for rule in word]) for word, _ in tests]
        own = _kernel.Acceptor(ngram.arcs().to_bytes()).costs(strings)
        scale, entry = np.polyfit(own, [cost for _, cost in tests], 1).tolist()
    arcs = ngram.arcs(max(scale, 0.1)).entered_at(max(entry, 0) + _NEW_WORD_HANDICAP)
    # A word reads something: the n-gram's start may not end at once.
    return byte_pairs.any_text_character().plus.optimize() @ byte_pairs.ngram(arcs, rules).arcsort()


def _table(
    entries: Sequence[tuple[AlignedWord, float]],
    size: int,
    per_entry: int,
    written: Callable[[AlignedWord], AlignedWord],
) -> pynini.Fst:
    """The table of as many of the first entries as fit in about `size` bytes, and never more."""
    entries = [(written(word), cost) for word, cost in entries[: size // per_entry] if cost < math.inf]
    while entries and (used := _size(fst := byte_pairs.table(entries))) > size:
        entries = entries[: int(len(entries) * (size / used) ** 1.2 * 0.99)]
    return fst if entries else pynini.Fst()


def _respelled(word: AlignedWord, spelling: str) -> AlignedWord:
    if spelling == sides(word)[1] or len(spelling) != len(sides(word)[1]):
        return word
    letters = iter(spelling)
    return tuple((source, "".join([next(letters) for _ in target])) for source, target in word)


def _characters(model: WordPairs) -> Characters:
    sources = [source for source, _ in model.pairs]
    first, uses = Counter(source[0] for source in sources), Counter("".join(sources))
    marks = [each for each, count in uses.items() if first[each] + 0.5 < _MARK_SHARE * count]
    return Characters(model.alphabet, model.separators, marks)


def _size(fst: pynini.Fst) -> int:
    return len(fst.write_to_string())

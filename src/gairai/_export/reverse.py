"""Distil decoding in reverse into one byte-level FST, which writes readings in the place of Latin text.

It is the grammar's Tokenize, and then for each word the cheapest of a table of the model's answers, the names
of its letters, and a pair n-gram that has learned from that table.
"""

import string
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import pynini

from gairai._decode.model import Model, transliterator_of
from gairai._decode.readings import has_vowel
from gairai._decode.tokens import unaccented
from gairai._errors import InputError
from gairai._export import byte_pairs
from gairai._export.agreement import rewritten
from gairai._export.byte_pairs import any_text_character, one_of
from gairai._grammar.algebra import any_label, compact, delete, input_alphabet, output_alphabet
from gairai._grammar.folder import load_grammar
from gairai._grammar.latin import PARTING, TOKENIZED
from gairai._model.folder import Content, ModelFolder
from gairai._model.labels import SPACE, Rule
from gairai._model.parts import Part
from gairai._train.acceptors import Strings
from gairai._train.alignment import AlignedWord
from gairai._train.material import Material
from gairai._train.ngram import Ngram
from gairai._train.rule_table import align

# Each way to read a word is dearer than the one before it, and copying is dearer than any.
_IN_CAPITALS, _FEW_CAPITALS, _LISTED, _NO_VOWEL, _NEW_WORD, _ROUGH = 0.5, 0.8, 1.0, 1.5, 5.0, 30.0
_COPIED_SIGN, _COPIED_DIGIT, _COPIED_LETTER = 0.25, 100.0, 200.0
_FEW = 3
_ORDER, _NGRAM_SHARE = 5, 0.35
_PER_WORD, _PER_NGRAM = 400, 200  # first guesses, in bytes of the file
_MOST_WORDS, _CHECKED = 150_000, 200
_INNER_SIGNS, _FINAL_SIGNS, _SILENT_SIGNS = "-_./&+@',", ".+#%", " -_"
_ROOT = 1000  # and the labels after it, none of which is a byte, stand for whole FSTs
_LETTERS = sorted(filter(str.isalpha, TOKENIZED))


class WordReadings:
    """The texts that a model is likeliest to be asked for, and its readings of them."""

    def __init__(self, folder: ModelFolder, jobs: int) -> None:
        self._model, self._jobs = Model(folder), jobs
        self.backward, material = transliterator_of(self._model).backward, Material.of_model(folder)
        self.tokenize = bytes(folder[Part.TOKENIZE]) if Part.TOKENIZE in folder else None
        self.script = sorted(input_alphabet(pynini.Fst.read_from_string(bytes(folder[Part.ROMANIZE]))))
        shares = defaultdict[str, float](float)
        self._targets = targets = defaultdict[str, float](float)
        for _, target, weight in material.pairs:
            targets[target] += weight
        for counts in [*material.lists, targets]:
            total = sum(counts.values()) or 1
            for text, count in counts.items():
                shares[text.lower() if text.istitle() else text] += count / total
        stated = [text for text, _ in load_grammar(folder.grammar_folder()).readings]
        ranked = sorted(shares, key=shares.__getitem__, reverse=True)
        self.texts = [text for text in dict.fromkeys(stated + ranked) if SPACE not in text]

    def readings(self, texts: Sequence[str]) -> list[str]:
        """The first reading of each, as `annotate` writes it."""
        found = self._model.decode_all(texts, reverse=True, jobs=self._jobs)
        return [
            self.backward.script.key(each.candidates[0].target) if each.candidates else "" for each in found
        ]

    def names(self) -> dict[str, str]:
        """The name of each capital that has one."""
        names = zip(string.ascii_uppercase, self.readings(list(string.ascii_uppercase)), strict=True)
        return {letter: name for letter, name in names if self.backward.script.words.fullmatch(name)}

    def marks(self) -> list[str]:
        """The characters that start no reading."""
        return [each for each in self.script if self.backward.reader.repaired(each) != each]

    def agreements(self, fst: pynini.Fst, texts: Sequence[str] | None) -> list[bool]:
        """Whether the FST gives the model's reading of each text, by default of some training targets."""
        if texts is None:
            texts = sorted(self._targets, key=lambda text: (zlib.crc32(text.encode()), text))[:_CHECKED]
        heard = self.backward.reader.heard
        readings = zip(texts, self.readings(texts), strict=True)
        return [heard(rewritten(text, fst)) == heard(reading) for text, reading in readings if reading]

    def common_readings(self, count: int) -> dict[str, str]:
        """The reading under each of about `count` keys, the commonest first."""
        keys: dict[str, str] = {}
        for text in self.texts[:count]:
            if not TOKENIZED.issuperset(text) or not text[:1].isalpha():
                continue
            key = text if text.isalpha() and text.islower() else self.backward.tokenizer.cut(text)
            key = key if key.isupper() else key.lower()
            keys.setdefault(key, text)
            if PARTING in key and (solid := key.replace(PARTING, "")).isalpha():
                keys.setdefault(solid, solid)
            if len(key) <= _FEW and key.isalpha():  # it may be shouted, and must then not be spelled
                keys.setdefault(key.upper(), key.upper())
        readings = zip(keys, self.readings(list(keys.values())), strict=True)
        return {key: text for key, text in readings if self.backward.script.words.fullmatch(text)}


def distil_reverse(model: WordReadings, size: int, report: Callable[[str], None]) -> pynini.Fst:
    """An FST whose file has at most `size` bytes."""
    report("reading the commonest words")
    names = model.names()
    examples = [
        (key, reading)
        for key, reading in model.common_readings(min(size // _PER_WORD + 1, _MOST_WORDS)).items()
        if len(key) > _FEW or not key.isupper() or reading != "".join(names.get(c, SPACE) for c in key)
    ]
    if not examples:
        raise InputError("the model has no words to distil; train it with some")
    report("aligning them")
    aligned = list(zip([key for key, _ in examples], align(examples), strict=True))
    words = [path for key, path in aligned if key.isalpha() and key.islower() and has_vowel(key)]
    tokenize, spelled, share = _tokenize(model.tokenize), _spelled(names), 1.0

    report("fitting the FST to its size")
    marks = model.marks()
    # Composed with Tokenize an n-gram grows tenfold, so the good one reads only words that need no cutting.
    rough = _cost(_ROUGH) + _ngram(words, 1, 1, marks)
    while True:
        listed = aligned[: int(share * len(aligned))]
        tokens = compact(tokenize @ _pieces(_tables(listed) | spelled | rough, model.script))
        plain = _ngram(words, _ORDER, int(share * size * _NGRAM_SHARE / _PER_NGRAM), marks)
        fst = _in_sentences(tokens | plain, model.script)
        if (used := len(fst.write_to_string())) <= size:
            return fst
        if not listed:
            raise InputError(f"the FST needs at least {used / 1e6:.2g} MB; raise --max-size")
        share *= 0.95 * (size / used) ** 1.5


def _tokenize(stage: Content | None) -> pynini.Fst:
    """From the bytes of Latin tokens to those of their pieces."""
    character = one_of(_LETTERS + list(string.digits))
    token = character.plus + (one_of(_INNER_SIGNS) + character.plus).star + one_of(_FINAL_SIGNS).star
    anything = one_of(TOKENIZED).star
    token = pynini.intersect(token.optimize(), (anything + one_of(_LETTERS) + anything).optimize())
    run = (token + (SPACE + token).star).optimize()
    if stage is None:
        return run
    fst = pynini.Fst.read_from_string(bytes(stage))
    written = _utf8(output_alphabet(fst)).invert()
    return _deterministic(run @ _utf8(TOKENIZED) @ fst @ written).arcsort("olabel")


def _pieces(word: pynini.Fst, script: Sequence[str]) -> pynini.Fst:
    """Reads each word, drops what parts them, and copies the rest."""
    silent = {PARTING} if SPACE in script else {SPACE, PARTING}
    other = delete(one_of(silent)) | one_of(TOKENIZED.difference(_LETTERS, silent).union(script))
    before, after = range(2)
    return _machine([(before, other, before), (before, word, after), (after, other, before)], (before, after))


def _in_sentences(run: pynini.Fst, script: Sequence[str]) -> pynini.Fst:
    """Rewrites the longest runs, and copies all other text."""
    letter, digit = one_of(_LETTERS), one_of(string.digits)
    sign = one_of(_INNER_SIGNS + _FINAL_SIGNS + SPACE)
    other = pynini.difference(any_text_character(), (letter | digit | sign).optimize())
    other |= sign + _cost(_COPIED_SIGN)
    copied = letter + _cost(_COPIED_LETTER) | digit + _cost(_COPIED_DIGIT)
    outside, after_run, in_copy, before_run = range(4)
    moves = [
        *((state, other, outside) for state in (outside, after_run, in_copy)),
        *((state, copied, in_copy) for state in (outside, in_copy)),
        (outside, _cost(0), before_run),
        (before_run, run, after_run),
        (
            after_run,
            delete(one_of(set(_SILENT_SIGNS).difference(script))) + _cost(_COPIED_SIGN / 2),
            before_run,
        ),
    ]
    return _machine(moves, (outside, after_run, in_copy))


def _tables(aligned: Sequence[tuple[str, AlignedWord]]) -> pynini.Fst:
    """A key in capitals is matched as it stands, and any other in any case."""
    tables = pynini.Fst()
    for is_upper, cost in (True, _IN_CAPITALS), (False, _LISTED):
        entries = [(path, 0.0) for key, path in aligned if key.isupper() == is_upper]
        characters = {character for path, _ in entries for character, _ in path}
        if entries:
            one = _folding(characters) if not is_upper else one_of(characters)
            tables |= _cost(cost) + _deterministic(one.plus) @ byte_pairs.table(entries).arcsort()
    return tables


def _spelled(names: Mapping[str, str]) -> pynini.Fst:
    if not names:
        return pynini.Fst()
    letter = _mapping(names.items())
    consonant = _folding(c.lower() for c in names if not has_vowel(c)) @ _mapping(
        (c.lower(), name) for c, name in names.items()
    )
    return pynini.closure(letter, 1, _FEW) + _cost(_FEW_CAPITALS) | consonant.plus + _cost(_NO_VOWEL)


def _ngram(words: Sequence[AlignedWord], order: int, size: int, marks: Iterable[str]) -> pynini.Fst:
    """Reads any word of the letters that `words` have, and starts with none of the `marks`."""
    if not words:
        return pynini.Fst()
    rules = sorted({rule for word in words for rule in word})
    labels = {rule: label for label, rule in enumerate(rules, 1)}
    strings = Strings.of_labels([[labels[rule] for rule in word] for word in words])
    ngram = Ngram(strings, np.ones(len(words)), np.arange(1, len(rules) + 1), order)
    ngram.prune(max(size, 1))
    known = {character for character, _ in rules}
    plain = [(c, unaccented(c.lower())) for c in _LETTERS if c.lower() not in known]
    letter = _folding(known) | _mapping(each for each in plain if known.issuperset(each[1]))
    word = letter + (delete(pynini.accep("'")) | letter).star
    first = pynini.difference(any_text_character(), one_of(marks)) + any_label(range(1, 256)).star
    reading = byte_pairs.ngram(ngram.arcs().entered_at(_NEW_WORD), rules).arcsort()
    return _deterministic(word) @ reading @ first.optimize()


def _machine(moves: Sequence[tuple[int, pynini.Fst, int]], finals: Iterable[int]) -> pynini.Fst:
    """The FST that starts in state 0 and has a whole FST on each arc."""
    root, parts = pynini.Fst(), []
    root.add_states(1 + max(ahead for *_, ahead in moves))
    for label, (state, fst, ahead) in enumerate(moves, _ROOT + 1):
        root.add_arc(state, pynini.Arc(label, label, 0, ahead))
        parts.append((label, fst))
    for state in finals:
        root.set_final(state)
    return pynini.replace([(_ROOT, root.set_start(0)), *parts], epsilon_on_replace=True).arcsort()


def _deterministic(fst: pynini.Fst) -> pynini.Fst:
    """As an acceptor of pairs. Each of its states in the middle of a word will need a copy of the table."""
    encoder = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    return pynini.rmepsilon(fst).encode(encoder).optimize().decode(encoder)


def _folding(characters: Iterable[str]) -> pynini.Fst:
    return _mapping((each, c) for c in characters for each in {c, c.upper()} if len(each) == 1)


def _mapping(pairs: Iterable[Rule]) -> pynini.Fst:
    escaped = sorted((pynini.escape(read), pynini.escape(written)) for read, written in pairs)
    return pynini.string_map(escaped, "standard", "byte", "byte")


def _utf8(characters: Iterable[str]) -> pynini.Fst:
    """From bytes to code points."""
    escaped = [(pynini.escape(c),) * 2 for c in sorted(characters)]
    return pynini.string_map(escaped, "standard", "byte", "utf8").star


def _cost(cost: float) -> pynini.Fst:
    return pynini.accep("", cost)

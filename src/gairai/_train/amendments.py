"""A base model's tables, with only the entries that an update touches made anew."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from itertools import chain

import numpy as np

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._model import data, marks
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, TAB, Scored, character_symbols, read_symbols
from gairai._model.parts import Part
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.dictionary import attested_targets
from gairai._train.language import Language
from gairai._train.reverse_table import Listing
from gairai._train.scales import Scales
from gairai._train.vocabulary import folded_words, usual_capitals
from gairai._train.word_model import frequency_features, seen_features

_REMOVED = math.inf


def unknown(base: Cascade, words: Collection[str]) -> set[str]:
    """Those that Words lacks."""
    costs = base.native.costs(Part.WORDS, list(words))
    return {word for word, cost in zip(words, costs, strict=True) if cost == math.inf}


def unlisted(model: ModelFolder, words: Set[str]) -> Set[str]:
    """Those that none of the model's word lists has."""
    for each in data.stored_word_lists(model) if words else ():
        words = words and words - folded_words(each).keys()
    return words


def word_files(
    base: Cascade, before: Mapping[str, float], after: Mapping[str, float], dropped: Set[str], rarest: float
) -> Files:
    """Words, given how much the targets have each word `before` and `after`. A new one is the `rarest`."""
    scales, words = Scales(base.scales), list(after)
    if not words:
        return {}
    guidance = [(base.native.acceptors[Part.GUIDE], scales["word.guide"])], scales["word.letter"]
    then, now = (scales.weigh(seen_features(np.array([each[w] for w in words]))) for each in (before, after))
    fresh = now + scales.weigh(frequency_features(np.array(list(map(len, words))), np.array(rarest)))

    entries: list[Scored] = []
    for ending in "", JOIN:
        texts = [word + ending for word in words]
        guided = _kernel.Acceptor(_kernel.build_trie([(text, 0.0) for text in texts], *guidance)).costs(texts)
        costs = np.array(base.native.costs(Part.WORDS, texts)) - guided + now - then
        if not ending:
            costs = np.where(np.isinf(costs) & [after[word] > 0 for word in words], fresh, costs)
        costs[[word in dropped for word in words]] = _REMOVED
        entries += zip(texts, costs.tolist(), strict=True)
    return {Part.WORDS: _kernel.build_trie(entries, *guidance, base=base.native.acceptors[Part.WORDS])}


def dictionary_files(
    base: Cascade,
    updated: Cascade,
    keys: Set[str],
    examples: Sequence[Example],
    added: Set[str],
    weights: Mapping[str, float],
    jobs: int | None,
) -> Files:
    """Dictionary, in which `keys` have only the targets that `examples` give them."""
    look_up = base.native.look_up
    added = added | {
        key for key in keys if any(marks.ADDED in value for value, _ in look_up(Part.DICTIONARY, key))
    }
    attested = chain.from_iterable(attested_targets(examples, updated, jobs, added))
    entries = [(key + TAB + value, cost) for key, value, cost in (each.entry(weights) for each in attested)]
    return _amended(base, Part.DICTIONARY, entries + _removals(base, Part.DICTIONARY, keys))


def without_sources(model: ModelFolder, base: Cascade, keys: Set[str]) -> Files:
    """The lists of clippings and of native words, less the sources that now have pairs of their own."""
    files: Files = {}
    listed = [entry for entry in _removals(base, Part.CLIPPINGS, keys) if marks.CLIPPING in entry[0]]
    if listed:
        clippings = data.stored_pairs(model, data.CLIPPINGS)
        files[data.CLIPPINGS] = data.packed([c for c in clippings if base.script.key_of(c[0]) not in keys])
        files |= _amended(base, Part.CLIPPINGS, listed)
    native = data.stored_native_words(model)
    if borrowed := sorted(keys & native.keys()):
        files[data.NATIVE] = data.packed({word: n for word, n in native.items() if word not in keys})
        files |= _amended(base, Part.UNBORROWED_WORDS, [(word, _REMOVED) for word in borrowed])
    return files


def capital_files(base: Cascade, added: Sequence[Example], new_words: Set[str], dropped: Set[str]) -> Files:
    """Capitals. A word that the base has keeps the form that its lists and pairs voted for."""
    capitals = usual_capitals([{each.pair.target: each.pair.weight for each in added}])
    entries = [(word + TAB + form, 0.0) for word, form in capitals.items() if word in new_words]
    return _amended(base, Part.CAPITALS, entries + _removals(base, Part.CAPITALS, dropped))


def reverse_files(base: Cascade, language: Language, added: Sequence[Example], files: Files) -> Files:
    return Listing(language, added, (), files).added_to(base, base.confidence)


def character_files(base: Cascade, added: Sequence[Example]) -> Files:
    known = [chr(label) for label in read_symbols(bytes(base[Part.CHARACTERS])) if label]
    return {Part.CHARACTERS: character_symbols(chain(known, *(each.characters for each in added)))}


def _removals(base: Cascade, table: Part, keys: Iterable[str]) -> list[Scored]:
    return [(key + TAB + value, _REMOVED) for key in keys for value, _ in base.native.look_up(table, key)]


def _amended(base: Cascade, part: Part, entries: Sequence[Scored]) -> Files:
    trie = base.native.acceptors[part] if part in base else None
    return {part: _kernel.build_trie(entries, base=trie)} if entries else {}

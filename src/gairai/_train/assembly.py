"""Write out every file of a model, within its size limit."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
import pynini
import pywrapfst

from gairai import _kernel
from gairai._decode.forward import Forward
from gairai._decode.native import NativeEngine
from gairai._model.labels import JOIN, SPACE, TAB, character_symbols
from gairai._train.acceptors import from_fst
from gairai._train.budget import Budget, Files
from gairai._train.calibration import source_ngram
from gairai._train.cascade import Cascade
from gairai._train.corpus import Example
from gairai._train.dictionary import Entry, Inherited, dictionary_entries, reverse_entries
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.ngram import LetterModel
from gairai._train.scales import Scales
from gairai._train.vocabulary import usual_capitals

_RARITY_SCALE = 0.1  # enough to order homophones, and too little to favour shorter answers


def script_files(language: Language, examples: Sequence[Example], native: Sequence[str]) -> Files:
    """The parts that concern the source alone."""
    borrowed = [example.key for example in examples if example.words]
    alphabet = set("".join(chain(borrowed, native)))
    romanize = pynini.Fst.read_from_string(language.stages["romanize.fst"])
    if borrowed and "invertible" not in language.grammar.romanize.properties:
        romanize = _usual_characters(borrowed) @ romanize
    romanized = pynini.project(romanize, "output")
    files = {
        **language.stages,
        "romanized.fst": from_fst(_without_spaces(pynini.arcmap(romanized, map_type="rmweight").optimize())),
        "unromanize.fst": pywrapfst.convert(pynini.invert(romanize).arcsort(), "const").write_to_string(),
        "borrowed.fst": source_ngram(borrowed, alphabet).arcs().to_bytes(),
    }
    if native:
        files["native.fst"] = source_ngram(native, alphabet).arcs().to_bytes()
    return files


def assemble(
    cascade: Cascade,
    scales: Scales,
    examples: Sequence[Example],
    material: Material,
    megabytes: float | None,
    jobs: int | None,
    report: Callable[[str], None],
    inherited: Inherited | None = None,
) -> Files:
    language, vocabulary = cascade.knowledge.language, cascade.vocabulary
    budget = Budget(megabytes)
    budget.add(script_files(language, examples, material.native) | material.pair_files())
    budget.add({f"grammar/{name}": path.read_bytes() for name, path in language.grammar.files.items()})
    budget.add({"characters.syms": _characters(cascade, examples)})

    def fit_ngram(part: str, ngram: LetterModel, write: Callable[[], Files]) -> None:
        def build(size: int) -> Files:
            ngram.prune(size)
            return write()

        budget.fit(part, ngram.size, build)

    def fit_table(part: str, entries: Sequence[Sequence[Entry]]) -> None:
        def build(count: int) -> Files:
            rows = chain.from_iterable(entries[:count])
            strings = [(key + TAB + value, cost) for key, value, cost in rows]
            return {f"{part}.fst": _kernel.build_trie(strings)} if strings else {}

        budget.fit(part, len(entries), build)

    report("writing the n-grams")
    fit_ngram("guide", cascade.guide, cascade.guide_files)
    fit_ngram("edits", cascade.edits.ngram, lambda: cascade.edit_files(scales))
    fit_ngram("letters", cascade.knowledge.spelling, lambda: cascade.new_word_files(scales))

    report("writing the word list")
    ranked = cascade.ranked_words(scales)
    if cascade.sounds:
        spoken = cascade.pronounced(ranked)
        budget.fit("pronunciations", len(spoken), lambda n: cascade.sound_files(scales, spoken[:n]))
    else:
        budget.skip("pronunciations")
    capitals = usual_capitals([*material.lists, {each.pair.target: each.pair.weight for each in examples}])
    cased = (vocabulary.words[number] for number in ranked) if capitals else ()
    fit_table("capitals", [[(word, capitals[word], 0.0)] for word in cased if word in capitals])
    if material.native:
        words = [(word, 0.0) for word in sorted(material.native, key=len)]
        budget.fit("native", len(words), lambda n: {"native-words.fst": _kernel.build_trie(words[:n])})
    else:
        budget.skip("native")
    fit_table("reverse", reverse_entries(examples, language.script))

    def word_files(count: int) -> Files:
        kept = None if megabytes is None else {vocabulary.words[number] for number in ranked[:count]}
        return cascade.word_files(scales, np.sort(ranked[:count])) | material.word_files(kept)

    budget.fit("words", len(ranked), word_files)

    report("weighing the dictionary")
    forward = Forward(NativeEngine(budget.files), language.script, budget.files, {})
    fit_table("dictionary", dictionary_entries(examples, forward, jobs, inherited))
    return budget.files


def _usual_characters(sources: Sequence[str]) -> pynini.Fst:
    """Where many characters share a reading, going back should choose those that transliterations use."""
    counts = Counter("".join(sources))
    most, loop = max(counts.values()), pynini.accep("")
    for character, count in sorted(counts.items()):
        loop.add_arc(0, pynini.Arc(ord(character), ord(character), _RARITY_SCALE * math.log(most / count), 0))
    return loop


def _without_spaces(acceptor: pynini.Fst) -> pynini.Fst:
    labels = {arc.ilabel for state in acceptor.states() for arc in acceptor.arcs(state)} - {ord(SPACE)}
    letters = pynini.string_map([pynini.escape(chr(label)) for label in labels], "standard", "utf8", "utf8")
    return pynini.intersect(acceptor, letters.star.optimize()).optimize()


def _characters(cascade: Cascade, examples: Sequence[Example]) -> bytes:
    language = cascade.knowledge.language
    texts = [SPACE, TAB, JOIN, *chain.from_iterable(cascade.edits.rules), *language.stage_characters()]
    texts += [each.key + each.pair.target + each.target + each.target.upper() for each in examples]
    texts += [word.upper() for word in cascade.knowledge.letters]
    texts += cascade.sounds.inventory if cascade.sounds else ()
    return character_symbols("".join(texts).replace("\0", "").encode(errors="ignore").decode())

"""Write out every file of a model, within its size limit."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Container, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
import pynini
import pywrapfst

from gairai import _kernel
from gairai._model.acceptors import fst_file, table_file
from gairai._model.labels import JOIN, SPACE, TAB, Scored, character_symbols
from gairai._model.parts import Part
from gairai._train.budget import Budget, Files
from gairai._train.calibration import source_ngram
from gairai._train.corpus import Example
from gairai._train.dictionary import Entry, attested_targets, clipping_entries
from gairai._train.guesses import guess_files
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.ngram import LetterModel
from gairai._train.phrase_model import PhraseModel
from gairai._train.reverse import add_readings
from gairai._train.scales import Scales
from gairai._train.scheduling import meanwhile
from gairai._train.statistics import Statistics
from gairai._train.vocabulary import usual_capitals
from gairai._train.word_model import WordModel

_RARITY_SCALE = 0.1  # enough to order homophones, and too little to favour shorter answers


def script_files(language: Language, examples: Sequence[Example], native: Collection[str]) -> Files:
    """The parts that concern the source alone."""
    borrowed = [example.key for example in examples if example.words]
    alphabet = set("".join(chain(borrowed, native)))
    files = {**language.stages, **unromanizing_files(language, borrowed)}
    files[Part.BORROWED] = source_ngram(borrowed, alphabet).arcs().to_bytes()
    if native:
        files[Part.UNBORROWED] = source_ngram(native, alphabet).arcs().to_bytes()
    return files


def unromanizing_files(language: Language, borrowed: Sequence[str]) -> Files:
    """What Romanize writes, and the way back from it."""
    romanize = pynini.Fst.read_from_string(language.stages[Part.ROMANIZE])
    if borrowed and "invertible" not in language.grammar.romanize.properties:
        romanize = _usual_characters(borrowed) @ romanize
    romanized = pynini.project(romanize, "output")
    return {
        Part.ROMANIZED: fst_file(_without_spaces(pynini.arcmap(romanized, map_type="rmweight").optimize())),
        Part.UNROMANIZE: pywrapfst.convert(pynini.invert(romanize).arcsort(), "const").write_to_string(),
    }


def assemble(
    model: WordModel,
    phrases: PhraseModel,
    scales: Scales,
    phrase_weights: Mapping[str, float],
    confidence: Mapping[str, float],
    examples: Sequence[Example],
    material: Material,
    megabytes: float | None,
    jobs: int | None,
    report: Callable[[str], None],
    added: Container[str] = (),
) -> Files:
    language, vocabulary = model.resources.language, model.vocabulary
    budget = Budget(megabytes)
    budget.skip(*["tags"] * (not phrases.tags.labels), *["phrases"] * (not phrases.ngram))
    budget.add(script_files(language, examples, material.native))
    budget.add(replace(material, pairs=[each.pair for each in examples]).pair_files())
    budget.add(guess_files([each.pair for each in examples], language.script.key_of))
    budget.add({f"grammar/{name}": path.read_bytes() for name, path in language.grammar.files.items()})
    budget.add({Part.CHARACTERS: _characters(model, examples)})

    def fit_ngram(part: str, ngram: LetterModel, write: Callable[[], Files]) -> None:
        def build(size: int) -> Files:
            ngram.prune(size)
            return write()

        budget.fit(part, ngram.size, build)

    def fit_table(share: str, part: Part, entries: Sequence[Sequence[Entry]]) -> None:
        def build(count: int) -> Files:
            return {part: table_file(chain.from_iterable(entries[:count]))} if entries[:count] else {}

        budget.fit(share, len(entries), build)

    report("writing the n-grams")
    fit_ngram("guide", model.guide, model.guide_files)
    unpruned = model.edits.ngram.size
    fit_ngram("edits", model.edits.ngram, lambda: model.edit_files(scales))
    share = model.edits.ngram.size / unpruned
    budget.add(Statistics.of(examples, model.resources.rules, vocabulary.rarest, share).files())
    fit_ngram("letters", model.resources.spelling, lambda: model.new_word_files(scales))

    report("writing the word list")
    ranked = model.ranked_words(scales)
    if model.sounds:
        spoken = model.pronounced(ranked)
        budget.fit("pronunciations", len(spoken), lambda n: model.sound_files(scales, spoken[:n]))
    else:
        budget.skip("pronunciations")
    capitals = usual_capitals([*material.lists, {each.pair.target: each.pair.weight for each in examples}])
    cased = (vocabulary.words[number] for number in ranked) if capitals else ()
    fit_table(
        "capitals", Part.CAPITALS, [[(word, capitals[word], 0.0)] for word in cased if word in capitals]
    )
    if material.native:
        words = unborrowed_words(material.native, examples)
        budget.fit("native", len(words), lambda n: {Part.UNBORROWED_WORDS: _kernel.build_trie(words[:n])})
    else:
        budget.skip("native")
    report("listing the readings")
    add_readings(budget, model.resources, examples, material.lists, confidence)

    def word_files(count: int) -> Files:
        kept = None if megabytes is None else {vocabulary.words[number] for number in ranked[:count]}
        trie = meanwhile(lambda: model.word_files(scales, np.sort(ranked[:count])), jobs)
        return material.word_files(kept) | trie()

    budget.fit("words", len(ranked), word_files)

    report("writing the phrases")
    budget.add(phrases.kind_files(phrase_weights))
    tagged = [word for number in ranked if (word := vocabulary.words[number]) in phrases.tags.labels]
    budget.fit("tags", len(tagged), lambda n: phrases.tag_files(set(tagged[:n])))

    def ngram_files(size: int) -> Files:
        if size < phrases.size:
            phrases.prune(size)
        return phrases.ngram_files(phrase_weights)

    budget.fit("phrases", phrases.size, ngram_files)

    report("weighing the dictionary")
    cascade = language.cascade(budget.files)
    if clippings := clipping_entries(material.clippings, material.pairs, cascade, jobs):
        budget.add({Part.CLIPPINGS: table_file(clippings)})
    attested = attested_targets(examples, cascade, jobs, added)
    entries = [[each.entry(phrase_weights) for each in targets] for targets in attested]
    fit_table("dictionary", Part.DICTIONARY, entries)
    return budget.files


def unborrowed_words(native: Mapping[str, float], examples: Sequence[Example]) -> list[Scored]:
    """Each native word, at the cost of its being meant and not a pair's target. Heavy, short ones lead."""
    borrowed: Counter[str] = Counter()
    for example in examples:
        borrowed[example.key] += example.pair.weight  # type: ignore[assignment]
    words = sorted(
        filter(native.get, native), key=lambda word: (word not in borrowed, -native[word], len(word), word)
    )
    return [(word, round(math.log1p(borrowed[word] / native[word]), 1)) for word in words]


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


def _characters(model: WordModel, examples: Sequence[Example]) -> bytes:
    language = model.resources.language
    texts = [SPACE, TAB, JOIN, *chain.from_iterable(model.edits.rules), *language.stage_characters()]
    texts += [each.characters for each in examples]
    texts += [word.upper() for word in model.resources.letters]
    texts += model.sounds.inventory if model.sounds else ()
    return character_symbols("".join(texts).replace("\0", "").encode(errors="ignore").decode())

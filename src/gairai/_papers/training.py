"""Train by a paper's method: once without some pairs, to calibrate on them, and then on all."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import partial

from gairai import _kernel
from gairai._errors import InputError
from gairai._model.parts import Part
from gairai._papers.brill.edits import brill_edit_costs
from gairai._papers.channel import channel_files
from gairai._papers.engine import TARGETS
from gairai._papers.goto.training import GotoModels
from gairai._papers.goto.units import counted_unit_words
from gairai._train import corpus
from gairai._train.budget import Files
from gairai._train.calibration import DEFAULT_CONFIDENCE, fit_confidence, source_ngram
from gairai._train.corpus import Example
from gairai._train.estimates import Estimate
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.phrase_tuning import Item
from gairai._train.pipeline import Report
from gairai._train.vocabulary import Vocabulary

_SHARE_SET_ASIDE = 0.2
_MOST_SET_ASIDE = 1000
_FEWEST_SET_ASIDE = 40
_WORDS_FOR_LETTERS = 100_000


def estimate(
    method: str, language: Language, material: Material, jobs: int | None, report: Report
) -> Estimate:
    examples = corpus.prepare(material.pairs, language.script)
    usable = [each for each in examples if each.readings]
    letters = language.letters(each.target for each in usable)
    vocabulary = Vocabulary(material.lists, (), letters)
    fit: Callable[[Sequence[Example]], Files]
    if method == "brill":
        listed = vocabulary.words
        fit = partial(brill_files, listed=listed)
    else:
        corpus.align(examples, language.seeds(letters), jobs, report)
        listed = vocabulary.commonest(_WORDS_FOR_LETTERS)
        fit = partial(_goto_files, method, language, listed=listed)
    if all(each.fault for each in examples):
        raise InputError(f"the method {method} learns from pairs alone, and none is usable; give it some")

    kept, aside = corpus.split(usable, _SHARE_SET_ASIDE, _MOST_SET_ASIDE)
    confidence = {"bias": DEFAULT_CONFIDENCE["bias"]}
    if len(aside) < _FEWEST_SET_ASIDE or all(each.fault for each in kept):
        aside = []
    else:
        report(f"calibrating the probabilities on {len(aside):,} pairs")
        confidence |= _calibrated(method, language, fit(kept) | _source_files(language, kept), aside, jobs)

    report("estimating from all the pairs")
    files = fit(usable) | _source_files(language, usable, material.native)
    files |= material.pair_files() | material.word_files()
    files |= {f"grammar/{name}": path.read_bytes() for name, path in language.grammar.files.items()}
    counts = {
        "pairs": len(examples),
        "unaligned pairs": sum(bool(each.fault) for each in examples),
        "tuning pairs": len(aside),
        "rules": files[Part.EDIT_RULES].count(b"\n") - 1,
        "words": 0 if method == "goto-a" else len({*listed, *(each.target for each in usable)}),
        "native words": len(material.native),
    }
    return Estimate(files, {}, confidence, examples, counts)


def brill_files(examples: Sequence[Example], listed: Sequence[str]) -> Files:
    """Brill's edits, and a lexicon in which all the listed words and the targets are equally likely."""
    costs = brill_edit_costs([(each.readings[0][0], each.target) for each in examples])
    entries = {*listed, *(each.target for each in examples)}
    return channel_files(costs) | {TARGETS: _kernel.build_trie([(entry, 0.0) for entry in entries])}


def _goto_files(method: str, language: Language, examples: Sequence[Example], listed: Sequence[str]) -> Files:
    return GotoModels(counted_unit_words(examples, language.script), listed).files(method)


def _source_files(language: Language, examples: Sequence[Example], native: Collection[str] = ()) -> Files:
    """The grammar's stages, and what confidence needs to know of the sources."""
    sources = [each.key for each in examples]
    alphabet = set("".join([*sources, *native]))
    files = {**language.stages, Part.BORROWED: source_ngram(sources, alphabet).arcs().to_bytes()}
    if native:
        files[Part.UNBORROWED] = source_ngram(native, alphabet).arcs().to_bytes()
        files[Part.UNBORROWED_WORDS] = _kernel.build_trie([(word, 0.0) for word in native])
    return files


def _calibrated(
    method: str, language: Language, files: Files, aside: Sequence[Example], jobs: int | None
) -> dict[str, float]:
    answers = defaultdict(set)
    for example in aside:
        answers[example.key].add(example.target)
    items = [Item(key, frozenset(targets)) for key, targets in answers.items()]
    return fit_confidence(language.cascade(files).replace(method=method), items, jobs)

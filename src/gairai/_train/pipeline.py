"""Training from start to finish: align, tune on pairs that are set aside, and estimate from them all."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gairai._decode.backward import Backward
from gairai._decode.forward import Forward
from gairai._decode.native import NativeEngine
from gairai._model.folder import write_model
from gairai._model.manifest import Manifest, Source
from gairai._train import corpus
from gairai._train.assembly import assemble, script_files
from gairai._train.budget import Files
from gairai._train.calibration import DEFAULT_CONFIDENCE, fit_confidence, fit_reverse
from gairai._train.cascade import Cascade, Knowledge, sides
from gairai._train.corpus import Example
from gairai._train.dictionary import Inherited
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.ngram import LetterModel, letter_ngram
from gairai._train.scales import DEFAULT_SCALES, Scales
from gairai._train.sounds import FEWEST_WORDS, SoundAlignments
from gairai._train.tuning import Tuner
from gairai._train.vocabulary import Vocabulary

Report = Callable[[str], None]

_SHARE_SET_ASIDE = 0.2
_MOST_SET_ASIDE = 5000
_FEWEST_SET_ASIDE = 40
_FEWEST_TRUSTED = 200
_TUNING_ROUNDS = 2
_REVERSE_TARGETS = 800
_NATIVE_SHARE = 0.1  # of the words that people decode, as far as confidence is concerned
_LETTER_ORDER = 5
_WORDS_FOR_LETTERS = 400_000


@dataclass(frozen=True)
class Weights:
    scales: Scales
    confidence: dict[str, float]


@dataclass(frozen=True)
class Estimate:
    files: Files
    weights: Weights
    examples: list[Example]
    counts: dict[str, int]

    def write(self, folder: Path, language: Language, method: str, sources: Iterable[Source]) -> None:
        manifest = Manifest(
            grammar=language.grammar.name,
            alphabets=language.alphabets,
            legacy_encodings=list(language.grammar.legacy_encodings),
            scales=dict(self.weights.scales),
            confidence=self.weights.confidence,
            counts=self.counts,
            method=method,
            sources=list(dict.fromkeys(sources)),
        )
        write_model(folder, manifest, self.files)


def estimate(
    language: Language,
    material: Material,
    *,
    weights: Weights | None = None,
    inherited: Inherited | None = None,
    spelling: LetterModel | None = None,
    trusted: Container[str] = (),
    megabytes: float | None = None,
    jobs: int | None = None,
    report: Report = lambda _: None,
) -> Estimate:
    """A model's files. Given `weights` it tunes none, and `spelling` stands in for Letters.

    It tunes on the `trusted` sources if there are enough: mined pairs are easy, and would flatter it.
    """
    examples = corpus.prepare(material.pairs, language.script)
    knowledge = _learn(language, examples, material, spelling, jobs, report)
    readable = [each for each in examples if each.readings]
    kept, aside = corpus.split(readable, _SHARE_SET_ASIDE, _MOST_SET_ASIDE, trusted)
    if len(sure := [each for each in aside if each.key in trusted]) >= _FEWEST_TRUSTED:
        aside = sure
    if weights or len(aside) < _FEWEST_SET_ASIDE:
        weights, aside = weights or Weights(DEFAULT_SCALES, DEFAULT_CONFIDENCE), []
    else:
        weights = _tune(knowledge, kept, aside, material.native, jobs, report)

    report("estimating from all the pairs")
    cascade = Cascade(knowledge, examples)
    files = assemble(cascade, weights.scales, examples, material, megabytes, jobs, report, inherited)
    counts = {
        "pairs": len(examples),
        "unaligned pairs": sum(not each.words for each in examples),
        "tuning pairs": len(aside),
        "rules": len(cascade.edits.rules),
        "words": len(knowledge.vocabulary.words),
        "native words": len(material.native),
    }
    return Estimate(files, weights, examples, counts)


def draft(language: Language, material: Material, scales: Scales, jobs: int | None) -> Files:
    """Only the parts of a model that generate and score, under scales that are already tuned."""
    examples = corpus.prepare(material.pairs, language.script)
    cascade = Cascade(_learn(language, examples, material, None, jobs, lambda _: None), examples)
    return cascade.guide_files() | cascade.files(scales) | script_files(language, examples, material.native)


def _learn(
    language: Language,
    examples: Sequence[Example],
    material: Material,
    spelling: LetterModel | None,
    jobs: int | None,
    report: Report,
) -> Knowledge:
    targets = [example.target for example in examples if example.readings]
    letters = language.letters(targets)
    rules = corpus.align(examples, language.seeds(letters), jobs, report)

    report("counting the words")
    # A digit has a name that is also a word, so only an acronym may have one.
    written = set("".join(target for _, target in rules)) - {letter for _, letter in language.grammar.spelled}
    vocabulary = Vocabulary(material.lists, targets, written)
    common = vocabulary.commonest(_WORDS_FOR_LETTERS) or vocabulary.words
    prior = {letter: share for letter, share in letters.items() if letter in written}
    spelling = spelling or letter_ngram(dict.fromkeys(common, 1.0), _LETTER_ORDER, prior)

    sounds = None
    words = {sides(word) for example in examples for word in example.words}
    if len(words) >= FEWEST_WORDS and language.grammar.pronunciations:
        report("aligning pronunciations")
        pronunciations = {
            word: each for word, each in language.pronunciations.items() if word in vocabulary.index
        }
        sounds = SoundAlignments(words, pronunciations, jobs)
    usable = sounds if sounds and len(sounds.words) >= FEWEST_WORDS else None
    return Knowledge(language, rules, letters, vocabulary, spelling, usable)


def _tune(
    knowledge: Knowledge,
    kept: Sequence[Example],
    aside: Sequence[Example],
    native: Sequence[str],
    jobs: int | None,
    report: Report,
) -> Weights:
    language, cascade, scales = knowledge.language, Cascade(knowledge, kept), DEFAULT_SCALES
    romanized = (
        ("".join(sides(word)[0] for word in each.words), each.target) for each in aside if each.words
    )
    tuner = Tuner(cascade, _grouped(romanized), jobs)
    for number in range(1, _TUNING_ROUNDS + 1):
        report(f"tuning on {len(aside):,} pairs, round {number}")
        tuner.search(scales)
        scales = tuner.fit(DEFAULT_SCALES)

    report("calibrating the probabilities")
    native = sorted(native, key=lambda word: zlib.crc32(word.encode()))
    unseen = min(len(native) // 2, int(_NATIVE_SHARE * len(aside)))
    files = cascade.files(scales) | script_files(language, kept, native[unseen:])
    engine = NativeEngine(files)
    answers = {word: set[str]() for word in native[:unseen]}
    answers |= _grouped((each.key, each.target) for each in aside)
    forward = Forward(engine, language.script, files, {})
    confidence = fit_confidence(forward, answers, knows_native=bool(native), jobs=jobs)

    backward = Backward(engine, language.script, {}, "".join(target for _, target in cascade.edits.rules))
    sources = _grouped((each.target, each.key) for each in aside[:_REVERSE_TARGETS])
    return Weights(scales, DEFAULT_CONFIDENCE | confidence | fit_reverse(backward, sources, jobs))


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    groups = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return dict(groups)

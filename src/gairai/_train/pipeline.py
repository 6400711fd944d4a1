"""Training from start to finish: align, tune on pairs that are set aside, and estimate from them all."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gairai._train import corpus
from gairai._train.assembly import assemble, script_files
from gairai._train.budget import Files
from gairai._train.calibration import DEFAULT_CONFIDENCE, fit_confidence
from gairai._train.corpus import Example
from gairai._train.estimates import Estimate
from gairai._train.held_out import HeldOutCascade, tuning_items
from gairai._train.language import Language
from gairai._train.material import HeldOut, Material
from gairai._train.ngram import LetterModel, letter_ngram
from gairai._train.phrase_model import DEFAULT_PHRASE_WEIGHTS, PhraseModel
from gairai._train.phrase_tuning import Item
from gairai._train.reverse import aligned_by, fit_reverse
from gairai._train.reverse_table import Listing
from gairai._train.scales import DEFAULT_SCALES, Scales
from gairai._train.scheduling import meanwhile, seldom_collecting
from gairai._train.sounds import FEWEST_WORDS, SoundAlignments
from gairai._train.tuning import Tuner
from gairai._train.vocabulary import Vocabulary
from gairai._train.word_model import Resources, WordModel, sides

Report = Callable[[str], None]

_SHARE_SET_ASIDE = 0.2
_MOST_SET_ASIDE = 5000
_FEWEST_SET_ASIDE = 40
_FEWEST_TRUSTED = 200
_TUNING_ROUNDS = 2
_NGRAMS_A_MEGABYTE = 6000  # of the whole model: about what its share of the size has room for
_NATIVE_SHARE = 0.1  # of the words that people decode, as far as confidence is concerned
_LETTER_ORDER = 5
_WORDS_FOR_LETTERS = 400_000


@dataclass(frozen=True)
class Weights:
    scales: Scales
    confidence: dict[str, float]
    phrases: Mapping[str, float] = field(default_factory=lambda: DEFAULT_PHRASE_WEIGHTS)
    """The weights of Kinds, and the scale of Phrases."""


@seldom_collecting()
def estimate(
    language: Language,
    material: Material,
    *,
    weights: Weights | None = None,
    added: Container[str] = (),
    spelling: LetterModel | None = None,
    trusted: Container[str] = (),
    megabytes: float | None = None,
    jobs: int | None = None,
    report: Report = lambda _: None,
) -> Estimate:
    """A model's files. Given `weights` it tunes none, and `spelling` stands in for Letters.

    It tunes on the `trusted` sources if there are enough: mined pairs are easy, and would flatter it.
    The sources that are `added` to a base model's get entries that outrank the rest.
    """
    examples = corpus.prepare(material.pairs, language.script)
    resources = _learn(language, examples, material, spelling, jobs, report)
    from_all_pairs = meanwhile(lambda: WordModel(resources, examples), jobs)
    phrases = PhraseModel.of(material, None if megabytes is None else int(_NGRAMS_A_MEGABYTE * megabytes))
    readable = [each for each in examples if each.readings]
    if material.held_out:
        readable = corpus.restricted(readable, material.held_out.known_pairs, language.script)
    kept, aside = corpus.split(readable, _SHARE_SET_ASIDE, _MOST_SET_ASIDE, trusted)
    if len(sure := [each for each in aside if each.key in trusted]) >= _FEWEST_TRUSTED:
        aside = sure
    if weights or len(aside) < _FEWEST_SET_ASIDE:
        kept, aside = readable, []
    if not weights and (aside or material.held_out):
        weights = _tune(resources, phrases, kept, aside, material, jobs, report)
    weights = weights or Weights(DEFAULT_SCALES, DEFAULT_CONFIDENCE)

    report("estimating from all the pairs")
    model = from_all_pairs()
    files = assemble(
        model,
        phrases,
        weights.scales,
        weights.phrases,
        weights.confidence,
        examples,
        material,
        megabytes,
        jobs,
        report,
        added,
    )
    counts = {
        "pairs": len(examples),
        "unaligned pairs": sum(not each.words for each in examples),
        "tuning pairs": len(aside) + len(material.held_out.phrases if material.held_out else ()),
        "rules": len(model.edits.rules),
        "words": len(resources.vocabulary.words),
        "native words": len(material.native),
    }
    return Estimate(files, weights.scales, weights.confidence, examples, counts)


def draft(language: Language, material: Material, scales: Scales, jobs: int | None) -> Files:
    """Only the parts of a model that generate and score, under scales that are already tuned."""
    examples = corpus.prepare(material.pairs, language.script)
    model = WordModel(_learn(language, examples, material, None, jobs, lambda _: None), examples)
    return model.guide_files() | model.files(scales, jobs) | script_files(language, examples, material.native)


def _learn(
    language: Language,
    examples: Sequence[Example],
    material: Material,
    spelling: LetterModel | None,
    jobs: int | None,
    report: Report,
) -> Resources:
    targets = [example.target for example in examples if example.readings]
    letters = language.letters(targets)
    may_learn_sounds = len(examples) >= FEWEST_WORDS
    pronunciations = meanwhile(lambda: language.pronunciations, jobs if may_learn_sounds else 1)
    rules = corpus.align(examples, language.seeds(letters), jobs, report)

    report("counting the words")
    # A digit has a name that is also a word, so only an acronym may have one.
    written = set("".join(target for _, target in rules)) - {letter for _, letter in language.grammar.spelled}
    vocabulary = Vocabulary(material.lists, targets, written)
    common = vocabulary.commonest(_WORDS_FOR_LETTERS) or vocabulary.words
    prior = {letter: share for letter, share in letters.items() if letter in written}
    speller = meanwhile(
        lambda: spelling or letter_ngram(dict.fromkeys(common, 1.0), _LETTER_ORDER, prior), jobs
    )

    sounds = None
    words = {sides(word) for example in examples for word in example.words}
    if len(words) >= FEWEST_WORDS and language.grammar.pronunciations:
        report("aligning pronunciations")
        spoken = {word: each for word, each in pronunciations().items() if word in vocabulary.index}
        sounds = SoundAlignments(words, spoken, jobs)
    usable = sounds if sounds and len(sounds.words) >= FEWEST_WORDS else None
    return Resources(language, rules, letters, vocabulary, speller(), usable)


def _tune_scales(model: WordModel, aside: Sequence[Example], jobs: int | None, report: Report) -> Scales:
    romanized = (
        ("".join(sides(word)[0] for word in each.words), each.target) for each in aside if each.words
    )
    tuner, scales = Tuner(model, _grouped(romanized), jobs), DEFAULT_SCALES
    for number in range(1, _TUNING_ROUNDS + 1):
        report(f"tuning on {len(aside):,} pairs, round {number}")
        tuner.search(scales)
        scales = tuner.fit(DEFAULT_SCALES)
    return scales


def _tune(
    resources: Resources,
    phrases: PhraseModel,
    kept: Sequence[Example],
    aside: Sequence[Example],
    material: Material,
    jobs: int | None,
    report: Report,
) -> Weights:
    """Tune the words on `aside`, and the phrases on the material's own tuning pairs if it has any."""
    language, model = resources.language, WordModel(resources, kept)
    scales = _tune_scales(model, aside, jobs, report) if aside else DEFAULT_SCALES
    held_out = material.held_out or HeldOut(
        [("", each.pair) for each in aside], material.pairs, material.clippings
    )
    items = tuning_items(held_out.phrases, phrases.kinds, language.script)
    native = sorted(material.native, key=lambda word: zlib.crc32(word.encode()))
    unseen = min(len(native) // 2, int(_NATIVE_SHARE * len(items)))
    natives = [Item(word, frozenset()) for word in native[:unseen]]

    report("weighing the dictionary for tuning")
    files = model.files(scales, jobs) | script_files(language, kept, native[unseen:])
    in_reverse = meanwhile(lambda: _tune_reverse(resources, files, kept, aside, material), jobs)
    known = replace(material, pairs=held_out.known_pairs, clippings=held_out.known_clippings)
    cascade = HeldOutCascade(language, files, phrases, known, kept, items + natives, jobs)
    weights = cascade.tuned(items, material.held_out is not None, report)

    report("calibrating the probabilities")
    confidence = fit_confidence(cascade.under(weights), items + natives, jobs)
    return Weights(scales, DEFAULT_CONFIDENCE | confidence | in_reverse(), weights)


def _tune_reverse(
    resources: Resources, files: Files, kept: Sequence[Example], aside: Sequence[Example], material: Material
) -> dict[str, float]:
    language, phrases = resources.language, aside
    if material.held_out:
        phrases = aligned_by(
            resources.rules, [pair for _, pair in material.held_out.phrases], language.script
        )
    return fit_reverse(Listing(language, kept, material.lists, files), aside, phrases)


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    groups = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return dict(groups)

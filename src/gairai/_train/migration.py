"""Find the statistics of a model of format 2, which stores none, by aligning its pairs again."""

import math
from collections.abc import Callable

import pynini

from gairai._model import data
from gairai._model.folder import Content, ModelFolder
from gairai._model.parts import Part
from gairai._text.pairs import Pair
from gairai._train import corpus
from gairai._train.edits import Edits
from gairai._train.language import Language
from gairai._train.statistics import Statistics
from gairai._train.vocabulary import Vocabulary
from gairai._train.word_model import aligned_words

_PRUNED_BELOW = 0.95  # of the n-grams; another release's alignments may differ a little from this one's


def statistics_of(
    model: ModelFolder, language: Language, jobs: int | None, report: Callable[[str], None]
) -> tuple[list[tuple[str, str, float]], Statistics]:
    """The model's distinct pairs, and their statistics."""
    examples = corpus.prepare(map(Pair._make, data.stored_pairs(model)), language.script)
    letters = language.letters(each.target for each in examples if each.readings)
    rules = corpus.align(examples, language.seeds(letters), jobs, report)
    edits = Edits(aligned_words(examples), rules, language.grammar.edits, language.spelled_rules())
    share = _ngrams_in(model[Part.EDITS]) / edits.ngram.size
    rarest = Vocabulary(data.stored_word_lists(model), (), letters).rarest
    statistics = Statistics.of(examples, rules, rarest, share if share < _PRUNED_BELOW else 1.0)
    return [each.pair for each in examples], statistics


def _ngrams_in(file: Content) -> int:
    """Every record of an n-gram's file is one, but for the arc by which each state backs off."""
    fst = pynini.Fst.read_from_string(bytes(file))
    finals = sum(float(fst.final(state)) < math.inf for state in fst.states())
    return finals + sum(fst.num_arcs(state) - fst.num_input_epsilons(state) for state in fst.states())

"""A user's own models at decoding time: a word n-gram in place of Phrases, and an acceptor of the answers."""

import math
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gairai._decode.cascade import Cascade
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model.acceptors import fst_file
from gairai._model.labels import SPACE, USUAL_SHARE, fold
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.parts import Part
from gairai._model.word_ngrams import DEFAULT_SCALE, WordNgram
from gairai._text.arpa import read_arpa
from gairai._text.broken import without_flags

if TYPE_CHECKING:
    import pynini

_NATS = -math.log(10)
# A word that is common in the user's model gains this share of the log of how much commoner than usual it is.
_FREQUENCY_SCALE, _MOST_FREQUENCY, _FULL_LENGTH = 0.3, 10.0, 5
_WANTED = "give an acceptor with standard arcs, whose labels are the code points of an answer"


def read_word_ngram(path: str | PathLike[str]) -> WordNgram:
    """Of the n-grams that fold alike the likeliest stands. Those with a mark such as <s> are left out."""
    costs: dict[str, float] = {}
    backoffs: dict[str, float] = {}
    with without_flags("give ARPA text in UTF-8"):
        for tokens, probability, backoff in read_arpa(
            Path(path), "not ARPA text; give a word n-gram as that"
        ):
            gram = fold(SPACE.join(tokens))
            is_words = gram.count(SPACE) + 1 == len(tokens) and not any(
                each[0] + each[-1] == "<>" for each in tokens
            )
            if gram and is_words and _NATS * probability < costs.get(gram, math.inf):
                costs[gram], backoffs[gram] = _NATS * probability, _NATS * backoff
    if not any(len(gram) > 1 and SPACE not in gram for gram in costs):
        raise InputError(f"{path}: it has no words; give an n-gram whose tokens are whole words")
    return WordNgram(costs, backoffs)


def with_models(
    cascade: Cascade, kind: str | None, ngram: WordNgram | None, constraint: "pynini.Fst | None"
) -> Cascade:
    if cascade.method != DEFAULT_METHOD:
        raise InputError("--kind, --lm and --constrain need a model of the default method")
    if kind is not None:
        if kind not in (kinds := cascade.stored_kinds()):
            raise InputError(f"the model has no kind called {kind!r}; choose from {', '.join(kinds)}")
        cascade = cascade.replace(kinds=[kind])
    if ngram is not None:
        cascade = _with_word_ngram(cascade, ngram)
    return cascade if constraint is None else _constrained(cascade, constraint)


def _with_word_ngram(cascade: Cascade, ngram: WordNgram) -> Cascade:
    def word_cost(word: str) -> float:
        frequency = min(max(-ngram.costs[word] - math.log(USUAL_SHARE), 0), _MOST_FREQUENCY)
        return -_FREQUENCY_SCALE * frequency * min(len(word) / _FULL_LENGTH, 1)

    vocabulary, phrases = ngram.files(DEFAULT_SCALE, word_cost)
    return cascade.with_parts({Part.VOCABULARY: vocabulary, Part.PHRASES: phrases})


def read_constraint(given: "pynini.Fst | str | PathLike[str]") -> "pynini.Fst":
    """The user's acceptor without its epsilons, once it is known to be of the right kind."""
    with needs_extra("train", "a constraint"):
        import pynini

        from gairai._grammar.algebra import input_labels
        from gairai._grammar.foreign_fst import read_foreign_fst
        from gairai._grammar.notation import is_code_point

    place, fst = "the constraint", given
    if isinstance(given, str | PathLike):
        try:
            place, fst = str(given), read_foreign_fst(Path(given).read_bytes())
        except OSError as error:
            raise InputError(f"{given}: cannot be read ({error.strerror}); check the path") from error
    if not isinstance(fst, pynini.Fst) or fst.arc_type() != "standard":
        raise InputError(f"{place}: not an FST with standard arcs that OpenFst can read; {_WANTED}")
    if not fst.properties(pynini.ACCEPTOR, True):
        raise InputError(f"{place}: a transducer; {_WANTED}, for instance with fstproject")
    labels, symbols = input_labels(fst), fst.input_symbols()
    is_renamed = symbols is not None and any(len(name) == 1 and ord(name) != label for label, name in symbols)
    if is_renamed or not all(label >= ord(SPACE) and is_code_point(label) for label in labels):
        raise InputError(f'{place}: its labels are not characters; {_WANTED} (token_type="utf8" in pynini)')
    fst = pynini.connect(fst).set_input_symbols(None).set_output_symbols(None)
    if not fst.num_states():
        raise InputError(f"{place}: it accepts nothing; {_WANTED}")
    if _has_negative_epsilon_cycle(fst):
        raise InputError(f"{place}: it has epsilon cycles and negative costs; remove the epsilons first")
    return fst.rmepsilon()


def _constrained(cascade: Cascade, constraint: "pynini.Fst") -> Cascade:
    """The lexicons keep only the constraint's words, so that the first pass's beam holds those."""
    import pynini

    from gairai._decode.composition import Stages

    stages = Stages(cascade)
    words = stages.phrase.words_in(constraint)
    lexicons = {
        each.part: fst_file(pynini.compose(stages.part(each.part), words)) for each in cascade.lexicons
    }
    return cascade.with_parts(lexicons | {Part.CONSTRAINT: fst_file(constraint.copy())})


def _has_negative_epsilon_cycle(fst: Any) -> bool:
    """Whether it may have one, on which removing the epsilons would never end."""
    from gairai._grammar.algebra import has_epsilon_cycle

    epsilons = (arc for state in fst.states() for arc in fst.arcs(state) if not arc.ilabel)
    return any(float(arc.weight) < 0 for arc in epsilons) and has_epsilon_cycle(fst)

"""Write a model's n-grams as ARPA, with the tuned scales taken out again."""

import math
from collections import defaultdict
from typing import NamedTuple

import pynini

from gairai._decode.cascade import CHANNELS, Cascade
from gairai._errors import InputError
from gairai._grammar.folder import load_grammar
from gairai._grammar.rules import Status
from gairai._model.folder import ModelFolder
from gairai._model.labels import character_symbols, read_symbols
from gairai._model.parts import Part

NGRAMS = {"letters": Part.LETTERS, "edits": Part.EDITS, "sounds": Part.SOUNDS}

_NEVER = -99.0
_BEGIN, _END, _UNKNOWN = "<s>", "</s>", "<unk>"

Gram = tuple[str, ...]


class _Scaled(NamedTuple):
    """An n-gram's FST, and what was folded into it. `entered` says that its start is a state in front."""

    fst: pynini.Fst
    symbols: bytes
    scale: float
    label_cost: float = 0.0
    entered: bool = False


def arpa(model: ModelFolder, name: str, order: int) -> bytes:
    """The n-gram `name`, without its orders above `order`."""
    probabilities, backoffs = _ngrams(_scaled(model, name), str(model.path / NGRAMS[name]))
    sections = defaultdict(list)
    for gram, probability in probabilities.items():
        backoff = f"\t{backoffs[gram]:.7g}" if gram in backoffs and len(gram) < order else ""
        sections[len(gram)].append(f"{min(probability, 0):.7g}\t{' '.join(gram)}{backoff}")
    # KenLM needs a section of bigrams, if only an empty one.
    orders = range(1, max(min(max(sections), order), 2) + 1)
    lines = ["\\data\\", *(f"ngram {n}={len(sections[n])}" for n in orders)]
    for n in orders:
        lines += ["", f"\\{n}-grams:", *sections[n]]
    return "\n".join([*lines, "", "\\end\\", ""]).encode()


def _scaled(model: ModelFolder, name: str) -> _Scaled:
    cascade = Cascade.of(model, "openfst")
    fst, scales = cascade.openfst.stages.part(NGRAMS[name]), defaultdict(float, cascade.scales)
    if name == "letters":
        letters = (chr(arc.ilabel) for state in fst.states() for arc in fst.arcs(state) if arc.ilabel)
        return _Scaled(fst, character_symbols(letters), scales["new.letters"], scales["new.letter"], True)
    symbols = bytes(cascade[CHANNELS["sounds" if name == "sounds" else "edits"][1]])
    if name == "sounds":
        return _Scaled(fst, symbols, scales["sounds"])
    grammar = load_grammar(model.grammar_folder())
    if any(rule.left or rule.right or rule.status is Status.PINNED for rule in grammar.edits):
        raise InputError("with pinned or contextual rules Edits is no plain n-gram; export it --to openfst")
    return _Scaled(fst, symbols, scales["edits"] / cascade.passes, entered=bool(grammar.spelled))


def _ngrams(scaled: _Scaled, file: str) -> tuple[dict[Gram, float], dict[Gram, float]]:
    """The base-10 logarithms of each n-gram's probability and of each history's back-off weight.

    A state's history is the shortest way to it from the unigram state, or from the start.
    """
    fst, names = scaled.fst, read_symbols(scaled.symbols)
    foreign = InputError(f"{file}: this is not a back-off n-gram; export it --to openfst")

    def backed_off(state: int) -> int | None:
        return next((arc.nextstate for arc in fst.arcs(state) if not arc.ilabel), None)

    def log10(cost: float) -> float:
        return -cost / scaled.scale / math.log(10)

    start = backed_off(fst.start()) if scaled.entered else fst.start()
    if start is None or scaled.scale <= 0:
        raise foreign
    root = backed_off(start)
    histories: dict[int, Gram] = {start: ()} if root is None else {root: (), start: (_BEGIN,)}
    probabilities: dict[Gram, float] = {(_UNKNOWN,): _NEVER, (_BEGIN,): _NEVER}
    backoffs = {}
    queue = list(histories)
    for state in queue:
        history = histories[state]
        if (final := float(fst.final(state))) < math.inf:
            probabilities[*history, _END] = log10(final)
        for arc in fst.arcs(state):
            if arc.ilabel not in names:
                raise foreign
            gram = (*history, names[arc.ilabel]) if arc.ilabel else history[1:]
            if arc.nextstate not in histories:
                histories[arc.nextstate] = gram
                queue.append(arc.nextstate)
            ahead = histories[arc.nextstate]
            if gram[len(gram) - len(ahead) :] != ahead or not (history or arc.ilabel):
                raise foreign
            if arc.ilabel:
                probabilities[gram] = log10(float(arc.weight) - scaled.label_cost)
            else:
                backoffs[history] = log10(float(arc.weight))
    return probabilities, backoffs

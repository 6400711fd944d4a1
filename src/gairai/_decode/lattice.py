"""One word's pruned lattice, small enough to draw."""

from os import PathLike

import pynini

from gairai._decode.engine import beam_for
from gairai._decode.openfst import OpenFstEngine, best
from gairai._decode.script import Script
from gairai._errors import InputError
from gairai._limits import ITEM_CHARACTERS
from gairai._model.folder import ModelFolder
from gairai._model.manifest import DEFAULT_METHOD


def word_lattice(text: str, model: str | PathLike[str], n: int) -> pynini.Fst:
    """The minimal acceptor of the `n` best generated answers, weighted by their shares of the probability."""
    folder = ModelFolder(model)
    if folder.manifest.method != DEFAULT_METHOD:
        raise InputError(f"the method {folder.manifest.method} has no lattice to draw; name a default model")
    engine = OpenFstEngine(folder)
    script = Script(folder.manifest.alphabets, engine.transduce)
    word = script.key_of(text[: ITEM_CHARACTERS + 1])
    if len(text) > ITEM_CHARACTERS or not script.words.fullmatch(word):
        raise InputError(
            f"{text[:40]!r} is not one term in the script of {folder.manifest.grammar}; give one"
        )
    lattice = pynini.Fst()
    for romanized, cost in script.readings(word):
        lattice |= pynini.accep("", cost) + engine.spellings(romanized, beam_for(n))
    shares = pynini.determinize(pynini.arcmap(best(lattice, n), map_type="to_log"), delta=1e-6)
    return shares.push(remove_total_weight=True).minimize()

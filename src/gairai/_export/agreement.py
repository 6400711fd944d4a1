"""Measure how often a distilled FST gives the full model's first answer."""

from collections.abc import Sequence

import pynini

from gairai._decode.model import Model
from gairai._model.labels import fold


def rewritten(text: str, fst: pynini.Fst) -> str:
    """What a consumer of byte-level FSTs makes of `text`."""
    lattice = pynini.accep(pynini.escape(text), token_type="byte") @ fst
    return bytes(filter(None, pynini.shortestpath(lattice).paths().olabels())).decode()


def agreements(fst: pynini.Fst, model: Model, sources: Sequence[str], jobs: int) -> list[bool]:
    """For each source that the model has an answer for, whether the FST's is the same but for case."""
    return [
        fold(rewritten(each.source, fst)) == fold(each.candidates[0].target)
        for each in model.decode_all(sources, jobs=jobs)
        if each.candidates
    ]

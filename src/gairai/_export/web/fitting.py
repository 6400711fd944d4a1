"""Fit a model into a download of a given size, and lose as little as that allows."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from gairai._errors import InputError
from gairai._export.web.acceptors import entries_of, rounded
from gairai._export.web.packing import packed
from gairai._export.web.pruning import Pruner
from gairai._model.data import KINDS
from gairai._model.folder import ModelFolder, listing
from gairai._model.manifest import MANIFEST, Manifest
from gairai._model.parts import Part
from gairai._train.budget import Files

# The tables' costs are coarse already, and their order has to hold.
_ROUNDED = {Part.WORDS, Part.EDITS, Part.SOUNDS, Part.LETTERS, Part.PHRASES}
_ROUNDED |= {Part.GUIDE, Part.BORROWED, Part.UNBORROWED}
_FINE_STEP, _COARSE_STEP = 1 / 64, 1 / 8  # nats
_LEAST_SHARE = 1e-4
_CURVATURE = 1.2  # size grows more slowly than the share, as entries share their beginnings and ends
_FULL_ENOUGH, _MOST_TRIES = 0.96, 8


@dataclass(frozen=True)
class Fitted:
    """A model that decodes like any other, but lacks what training would need of a base."""

    manifest: Manifest
    files: Files
    download: bytes
    loss: str
    """What was given up, in words."""


def fitted(model: ModelFolder, size: int, beside: int, report: Callable[[str], None]) -> Fitted:
    """The model, such that its download and `beside` more bytes take at most `size`."""
    files: Files = {name: bytes(model[name]) for name in model if "/" not in name or name == KINDS}
    for step in None, _FINE_STEP, _COARSE_STEP:
        report(f"packing the model with {'rounded' if step else 'exact'} costs")
        whole = _packed(model.manifest, files, step)
        if len(whole.download) + beside <= size:
            return whole

    report("ranking the model's entries")
    pruner = Pruner(model)

    def pruned(share: float) -> Fitted:
        report(f"pruning the model to {share:.2%} of its words")
        kept = {name: content for name, content in (files | pruner.files(share)).items() if content}
        words = len(entries_of(kept[Part.WORDS])[0])
        manifest = model.manifest._replace(counts=model.manifest.counts | {"words": words})
        result = _packed(manifest, kept, _COARSE_STEP)
        return replace(
            result, loss=f"the model is pruned to {words:,} words, and its costs {_rounding(_COARSE_STEP)}"
        )

    best, room = pruned(_LEAST_SHARE), size - beside
    if len(best.download) > room:
        least = math.ceil((len(best.download) + beside) / 1e4) / 100
        raise InputError(f"a site of this model takes at least {least:g} MB; raise --max-size")
    low, high = (_LEAST_SHARE, len(best.download)), (1.0, len(whole.download))
    for _ in range(_MOST_TRIES):
        if len(best.download) + beside >= _FULL_ENOUGH * size:
            break
        aim = room - (1 - _FULL_ENOUGH) / 2 * size
        share = low[0] + (high[0] - low[0]) * ((aim - low[1]) / (high[1] - low[1])) ** _CURVATURE
        tried = pruned(share)
        if len(tried.download) <= room:
            best, low = tried, (share, len(tried.download))
        else:
            high = share, len(tried.download)
    return best


def _packed(manifest: Manifest, files: Files, step: float | None) -> Fitted:
    if step:
        files = files | {part: rounded(files[part], step) for part in _ROUNDED if part in files}
    manifest = listing(manifest, files)
    loss = f"the model's costs {_rounding(step)}" if step else ""
    return Fitted(manifest, files, packed({MANIFEST: manifest.to_bytes(), **files}), loss)


def _rounding(step: float) -> str:
    return f"are rounded to 1/{1 / step:g} nat"

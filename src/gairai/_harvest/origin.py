"""What a run starts from: seed pairs, a base model, or a grammar's rules alone."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from gairai._decode.model import Model
from gairai._harvest.inputs import TARGETS, stored_counts
from gairai._harvest.run import Run, RunManifest
from gairai._mine.shards import Report
from gairai._model.data import STATISTICS
from gairai._model.folder import DEFAULT_MODEL, ModelFolder, write_model
from gairai._model.manifest import DEFAULT_METHOD
from gairai._text.broken import warn_on_stderr
from gairai._text.inputs import File, Pairs, Words
from gairai._text.options import ReadOptions
from gairai._train.api import train
from gairai._train.language import Language
from gairai._train.material import Material


@dataclass(frozen=True)
class Origin:
    material: Material
    lang: File | None
    base: ModelFolder | None
    digests: dict[str, str]
    """Of each thing that was given, under the name of its flag."""

    @classmethod
    def read(
        cls,
        seed_pairs: Pairs,
        words: Sequence[Words],
        native: Words,
        lang: File | None,
        base: File | None,
        start: Path | None,
    ) -> "Origin":
        """`start` is the run's starting model, if it has one."""
        earlier = None if base is None else ModelFolder(base)
        model = ModelFolder(start) if start else earlier
        language = (
            Language.of_model(model) if model and lang is None else Language.load(lang or DEFAULT_MODEL)
        )
        options = ReadOptions(legacy_encodings=language.grammar.legacy_encodings)
        lists = [words] if isinstance(words, str | PathLike | dict) else words
        material = Material.read(seed_pairs, lists, native, language.script, options, warn_on_stderr)
        given = {
            "--seed-pairs": sorted(material.pairs),
            "--words": material.lists,
            "--native": material.native,
            "--lang": language.grammar.name,
            "--base": earlier and [each.crc32 for each in earlier.manifest.files.values()],
        }
        return cls(material, lang, earlier, {flag: digest(value) for flag, value in given.items() if value})

    def reader(self, scratch: Path) -> Model:
        """A model that knows the script, to read the inputs with before any long training."""
        if self.base and self.lang is None:
            return Model(self.base.path)
        return Model(train((), scratch / "reader", lang=self.lang).model)

    def write_start(self, run: Run, manifest: RunManifest, jobs: int, report: Report) -> None:
        """Train the starting model. If it would have no word list, a log of targets stands in for one."""
        material, base = self.material, self.base
        is_base = not (material.pairs or material.lists or material.native or self.lang)
        if base and is_base and base.manifest.method == DEFAULT_METHOD and STATISTICS in base:
            write_model(run.start, base.manifest, {name: bytes(base[name]) for name in base})
            return
        lists = material.lists
        if not lists and not base and manifest.miner == "queries":
            lists = [stored_counts(run, manifest.inputs, TARGETS).terms]
        if not lists and not base:
            warn_on_stderr("there is no word list, and the model will be far weaker for it; add --words")
        train(
            material.pairs,
            run.start,
            lang=self.lang,
            words=lists,
            native=material.native,
            base=base.path if base else None,
            jobs=jobs,
            progress=report,
        )


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]

"""What training and updating both end with: a model's files, and what its manifest says of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from gairai._model.folder import write_model
from gairai._model.info import Source
from gairai._model.manifest import Credit, Manifest
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.language import Language


@dataclass(frozen=True)
class Estimate:
    files: Files
    scales: Mapping[str, float]
    confidence: Mapping[str, float]
    examples: list[Example]
    """Those that were aligned for it: of an update, only the added ones."""
    counts: dict[str, int]

    def write(
        self, folder: Path, language: Language, method: str, sources: Iterable[Source | Credit]
    ) -> None:
        manifest = Manifest(
            grammar=language.grammar.name,
            alphabets=language.alphabets,
            legacy_encodings=list(language.grammar.legacy_encodings),
            scales=dict(self.scales),
            confidence=dict(self.confidence),
            counts=self.counts,
            method=method,
            sources=list(dict.fromkeys(Credit(each.name, each.licence, each.url) for each in sources)),
        )
        write_model(folder, manifest, self.files)

"""`gairai.info`: what a model is made of."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from gairai._model.folder import DEFAULT_MODEL, ModelFolder


@dataclass(frozen=True)
class Source:
    """A body of data that a model learned from."""

    name: str
    licence: str = ""
    url: str = ""


@dataclass(frozen=True)
class ModelInfo:
    """A model's grammar, what it learned from, and the size in bytes of each of its files."""

    path: Path
    grammar: str
    method: str
    counts: dict[str, int]
    files: dict[str, int]
    sources: list[Source]


def info(model: str | PathLike[str] = DEFAULT_MODEL) -> ModelInfo:
    """Describe a model, after checking every file of it against its checksum."""
    folder = ModelFolder(model)
    manifest, sizes = folder.manifest, {name: len(content) for name, content in folder.items()}
    sources = [Source(*each) for each in manifest.sources]
    return ModelInfo(folder.path, manifest.grammar, manifest.method, manifest.counts, sizes, sources)

"""Decode with the papers' own models, which are offered for comparison with the default."""

from gairai._decode.engine import Engine
from gairai._decode.papers.engine import PaperEngine
from gairai._model.folder import ModelFolder


def open_paper_engine(folder: ModelFolder) -> Engine:
    return PaperEngine(folder, folder.manifest.method)

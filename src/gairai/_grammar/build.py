"""The compiled stages of a grammar, as the bytes of OpenFst files."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._grammar.folder import Grammar
from gairai._shipped import COMPILED_GRAMMARS
from gairai._text.atomic import write_files

if TYPE_CHECKING:
    from gairai._grammar.stages import BuiltGrammar


def compiled_stages(grammar: Grammar) -> dict[str, bytes]:
    """The `const` FST of each stage by name. A shipped grammar comes compiled, and needs no pynini."""
    if grammar.is_shipped:
        paths = {stage.name: compiled_folder(grammar) / f"{stage.name}.fst" for stage in grammar.stages}
        if all(path.is_file() for path in paths.values()):
            return {stage: path.read_bytes() for stage, path in paths.items()}
    with needs_extra("train", "compiling a grammar"):
        from gairai._grammar.stages import compile_grammar
    return {stage.name: stage.to_bytes() for stage in compile_grammar(grammar).stages}


def write_stages(built: "BuiltGrammar", folder: Path) -> list[Path]:
    """Write each stage into `folder` as NAME.fst."""
    files = {folder / f"{stage.name}.fst": stage.to_bytes() for stage in built.stages}
    if os.path.isfile(folder / "edits.fst"):  # noqa: PTH113, as Path.is_file may raise
        raise InputError(
            f"{folder}: this is a model, whose other parts depend on its stages; name a new folder"
        )
    for path in built.grammar.files.values():
        if any(path.resolve() == Path(os.path.realpath(output)) for output in files):
            raise InputError(f"{path}: a stage would replace this file of the grammar; name another folder")
    write_files(files)
    return list(files)


def compiled_folder(grammar: Grammar) -> Path:
    """Where `gairai grammar build` writes by default."""
    return COMPILED_GRAMMARS / grammar.name if grammar.is_shipped else grammar.folder / "fst"

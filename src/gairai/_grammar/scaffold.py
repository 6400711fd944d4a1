"""Start a new grammar folder."""

import json
import re
from pathlib import Path

from gairai._errors import InputError
from gairai._grammar.folder import Grammar, load_grammar
from gairai._grammar.manifest import MANIFEST
from gairai._text.atomic import write_folder, writing
from gairai._text.cells import well_formed

_TEMPLATE = Path(__file__).parent / "template"
_NAME_SETTING = re.compile(r"^name\s*=[^\r\n]*", re.MULTILINE)


def new_grammar(folder: Path, origin: str | Path | None = None) -> Grammar:
    """Fill `folder` with a copy of the grammar `origin`, or else with a small one to edit."""
    with writing(str(folder)):
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{folder}: this already exists; choose another name, or remove it first")
    files = {name: path.read_bytes() for name, path in load_grammar(origin or _TEMPLATE).files.items()}
    setting = f"name = {json.dumps(well_formed(folder.resolve().name), ensure_ascii=False)}"
    files[MANIFEST] = _NAME_SETTING.sub(lambda _: setting, files[MANIFEST].decode("utf-8-sig")).encode()
    write_folder(folder, files)
    return load_grammar(folder)

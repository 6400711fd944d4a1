"""Start a new grammar folder."""

import json
import re
from pathlib import Path

from gairai._errors import InputError
from gairai._grammar.folder import Grammar, copy_grammar, load_grammar
from gairai._grammar.manifest import MANIFEST
from gairai._text.atomic import replace_folder

_TEMPLATE = Path(__file__).parent / "template"
_NAME_SETTING = re.compile(r"^name\s*=.*$", re.MULTILINE)


def new_grammar(folder: Path, origin: str | Path | None = None) -> Grammar:
    """Fill `folder` with a copy of the grammar `origin`, or else with a small one to edit."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: this already exists; choose another name, or remove it first")
    original = load_grammar(origin or _TEMPLATE)
    setting = f"name = {json.dumps(folder.resolve().name, ensure_ascii=False)}"
    with replace_folder(folder) as draft:
        copy_grammar(original, draft)
        manifest = (draft / MANIFEST).read_text(encoding="utf-8-sig")
        (draft / MANIFEST).write_text(_NAME_SETTING.sub(lambda _: setting, manifest), encoding="utf-8")
    return load_grammar(folder)

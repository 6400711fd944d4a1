"""The note that goes with an export, and the scripts that it names."""

import json
import shlex
from pathlib import Path
from string import Template

from gairai._export.bundle import Destination
from gairai._model.folder import ModelFolder

_NOTES = Path(__file__).with_name("notes")


class Blanks(Template):
    delimiter = "@@"  # the shell and JavaScript are full of dollars


def note(
    model: ModelFolder, to: str, stage: str | None, place: Destination, *, reverse: bool, **settings: object
) -> bytes:
    """How to run the export, and whom the model must credit."""
    first = stage or ("letters" if to == "arpa" else "romanize")
    names = {
        "fst": f"{first}.fst",
        "att": f"{first}.att",
        "foma": f"{first}.foma.att",
        "arpa": f"{first}.arpa",
        "far": "cascade.far",
        "rule": "rule.fst",
        "nemo": "rule.far",
    }
    settings |= {key: place.file(name).name for key, name in names.items()}
    sections = [f"# {model.manifest.grammar}, exported by gairai\n", filled(f"{to}.md", place, **settings)]
    if reverse:
        sections[1] = filled("reverse.md", place, **settings)
    if to in ("openfst", "far", "att"):
        sections += [filled(name, place) for name in ["labels.md", *(() if stage else ["cascade.md"])]]
    return "\n".join(sections + sources(model)).encode(errors="surrogateescape")


def sources(model: ModelFolder) -> list[str]:
    """The paragraphs that list what the model learned from, if it says."""
    credits = [" ".join(filter(None, each)) for each in model.manifest.sources]
    return ["## Sources\n", "".join(f"- {credit}\n" for credit in credits)] if credits else []


def filled(template: str, place: Destination, **settings: object) -> str:
    files = {"characters": "characters.syms", "rules": "rules.syms", "script": "decode.sh"}
    settings |= {key: place.file(name).name for key, name in files.items()}
    # A name or a key may hold anything, so commands and code take it quoted: NAME_sh and NAME_py.
    texts = {key: value for key, value in settings.items() if isinstance(value, str)}
    settings |= {f"{key}_sh": shlex.quote(text) for key, text in texts.items()}
    settings |= {f"{key}_py": json.dumps(text, ensure_ascii=False) for key, text in texts.items()}
    return Blanks((_NOTES / template).read_text(encoding="utf-8")).substitute(settings)

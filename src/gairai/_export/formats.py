"""The files of each format, and the notes that go with them."""

import json
import shlex
from collections.abc import Sequence
from pathlib import Path
from string import Template

from gairai._decode.cascade import Cascade
from gairai._errors import InputError
from gairai._export.arpa import NGRAMS, arpa
from gairai._export.bundle import Destination
from gairai._export.stages import ExportedStages, archive, for_foma
from gairai._model.folder import ModelFolder

_NOTES = Path(__file__).with_name("notes")


class _Note(Template):
    delimiter = "@@"  # the notes are full of the shell's dollars


def cascade_files(model: ModelFolder, to: str, stage: str | None, place: Destination) -> dict[str, bytes]:
    exported = ExportedStages(Cascade.of(model, "openfst"))
    names = _chosen(stage, list(exported.stages))
    files = exported.symbol_files(att=to == "att")
    if to == "far":
        files["cascade.far"] = archive({name: exported.stages[name] for name in names})
    elif to == "openfst":
        files |= {f"{name}.fst": exported.stages[name].write_to_string() for name in names}
    else:
        for name in names:
            files[f"{name}.att"] = text = exported.att(name)
            if name in ("normalize", "romanize") and (unweighted := for_foma(text)):
                files[f"{name}.foma.att"] = unweighted
    if stage is None and to == "att":
        rows = "".join(f"compile {name} {' '.join(exported.tapes(name))}\n" for name in names)
        files["compile.sh"] = filled("compile.sh", place, stages=rows).encode()
    if stage is None:
        files["decode.sh"] = filled("decode.sh", place, **exported.script_settings()).encode(
            errors="surrogateescape"
        )
    return files


def arpa_files(model: ModelFolder, stage: str | None, order: int, place: Destination) -> dict[str, bytes]:
    names = _chosen(stage, [name for name, part in NGRAMS.items() if part in model])
    return {f"{name}.arpa": arpa(model, name, order) for name in (names[:1] if place.main else names)}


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
    if credits := [" ".join(filter(None, each)) for each in model.manifest.sources]:
        sections += ["## Sources\n", "".join(f"- {credit}\n" for credit in credits)]
    return "\n".join(sections).encode(errors="surrogateescape")


def filled(template: str, place: Destination, **settings: object) -> str:
    files = {"characters": "characters.syms", "rules": "rules.syms", "script": "decode.sh"}
    settings |= {key: place.file(name).name for key, name in files.items()}
    # A name or a key may hold anything, so commands and code take it quoted: NAME_sh and NAME_py.
    texts = {key: value for key, value in settings.items() if isinstance(value, str)}
    settings |= {f"{key}_sh": shlex.quote(text) for key, text in texts.items()}
    settings |= {f"{key}_py": json.dumps(text, ensure_ascii=False) for key, text in texts.items()}
    return _Note((_NOTES / template).read_text(encoding="utf-8")).substitute(settings)


def _chosen(stage: str | None, names: Sequence[str]) -> Sequence[str]:
    if stage is not None and stage not in names:
        raise InputError(f"this export has no stage {stage!r}; choose from {', '.join(names)}")
    return [stage] if stage else names

"""Read `grammar.toml`, and find the files that it names."""

import os
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from gairai._errors import GrammarError
from gairai._limits import MANIFEST_BYTES
from gairai._shipped import GRAMMARS

FORMAT = 1
MANIFEST = "grammar.toml"
STAGES = ("normalize", "romanize")
REVERSE_STAGES = ("tokenize", "repair", "variants")
"""Only decoding in reverse uses these, and a grammar may leave out any."""
BASE = "base"
"""Paths under this name lead into the base grammar. A self-contained copy has a real folder there."""

_TEXT_KEYS = ("name", "description", "base", "pronunciations", "usage")
_LIST_KEYS = ("legacy_encodings", "classes", "edits", "spelled", "readings", "examples", "credits")
_STAGE_TEXT_KEYS = ("alphabet",)
_NORMALIZE_TEXT_KEYS = (*_STAGE_TEXT_KEYS, "capitals")
_STAGE_LIST_KEYS = ("steps", "properties")


@dataclass(frozen=True)
class Manifest:
    """The settings of one folder, checked for their types, and those of the grammar that it builds on."""

    folder: Path
    settings: Mapping[str, Any]
    base: "Manifest | None"

    @property
    def path(self) -> Path:
        return self.folder / MANIFEST

    def lineage(self) -> list[tuple[str, "Manifest"]]:
        """This manifest and its bases, nearest first, each after the prefix that its file names need."""
        bases = self.base.lineage() if self.base else []
        return [("", self), *((f"{BASE}/{prefix}", base) for prefix, base in bases)]

    def inherited(self, key: str) -> tuple[Any, str]:
        """The nearest statement of a setting, and the prefix that its file names need."""
        stated = ((each.settings[key], prefix) for prefix, each in self.lineage() if key in each.settings)
        return next(stated, (None, ""))

    def locate(self, name: str) -> Path:
        """The file that the manifest calls `name`."""
        relative = PurePosixPath(name)
        if relative.is_absolute() or ".." in relative.parts:
            raise GrammarError(
                f"{self.path}: {name} is outside the folder; copy it in, or name its grammar as the base"
            )
        if self.base and name.startswith(f"{BASE}/"):
            return self.base.locate(name.removeprefix(f"{BASE}/"))
        # A self-contained copy has its own of the files that it names in a shipped grammar.
        is_shipped = len(relative.parts) > 1 and relative.parts[0] in shipped_grammars()
        for folder in [self.folder, GRAMMARS] if is_shipped else [self.folder]:
            if _is_file(folder / name):
                return folder / name
        raise GrammarError(f"{self.path}: there is no file {name}; create it, or correct the name")


def shipped_grammars() -> list[str]:
    return sorted(path.parent.name for path in GRAMMARS.glob(f"*/{MANIFEST}"))


def find_folder(name_or_folder: str | Path) -> Path:
    """The folder of a grammar. A shipped name wins over a folder of that name, unless it starts `./`."""
    if isinstance(name_or_folder, str) and name_or_folder in shipped_grammars():
        return GRAMMARS / name_or_folder
    path = Path(name_or_folder)
    folder = path.parent if path.name == MANIFEST else path
    if not _is_file(folder / MANIFEST):
        raise GrammarError(
            f"{name_or_folder}: not a grammar; "
            f"give a folder that holds {MANIFEST}, or one of {', '.join(shipped_grammars())}"
        )
    return folder


def read_manifest(folder: Path, dependents: Collection[Path] = ()) -> Manifest:
    """The manifest in `folder`, which is the base of the grammars in `dependents`."""
    path = folder / MANIFEST
    if folder.resolve() in dependents:
        raise GrammarError(f"{path}: the grammar is its own base; remove the setting 'base'")
    settings = _parse(path)
    stages = {stage: settings.pop(stage) for stage in STAGES + REVERSE_STAGES if stage in settings}
    settings = _typed(settings, _TEXT_KEYS, _LIST_KEYS, str(path))
    for stage, section in stages.items():
        if not isinstance(section, dict):
            raise GrammarError(f"{path}: write {stage} as a section, [{stage}], with its steps below")
        text_keys = _NORMALIZE_TEXT_KEYS if stage == "normalize" else _STAGE_TEXT_KEYS
        settings[stage] = _typed(section, text_keys, _STAGE_LIST_KEYS, f"{path}, [{stage}]")
    if BASE not in settings:
        return Manifest(folder, settings, None)
    base = read_manifest(_base_folder(folder, settings[BASE]), [*dependents, folder.resolve()])
    return Manifest(folder, settings, base)


def _parse(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MANIFEST_BYTES:
            raise GrammarError(f"{path}: it has over {MANIFEST_BYTES >> 20} MB; move its rules into tables")
        settings = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise GrammarError(f"{path}: {error.strerror}; check that the file can be read") from error
    except UnicodeDecodeError as error:
        raise GrammarError(f"{path}: the file is not UTF-8; save it as UTF-8") from error
    except (ValueError, RecursionError) as error:
        raise GrammarError(f'{path}: {error}; write each setting as key = "value"') from error
    version = settings.pop("format", None)
    if isinstance(version, int) and version > FORMAT:
        raise GrammarError(
            f"{path}: format {version} is newer than this release reads ({FORMAT}); upgrade gairai"
        )
    if version != FORMAT:
        raise GrammarError(f"{path}: the format is not stated as a number; start with format = {FORMAT}")
    return settings


def _typed(
    section: Mapping[str, Any], text_keys: Collection[str], list_keys: Collection[str], place: str
) -> dict[str, Any]:
    """The settings of `section`, with a lone string made a list where a list belongs."""
    typed = {}
    for key, value in section.items():
        if key not in text_keys and key not in list_keys:
            raise GrammarError(f"{place}: unknown setting {key!r}; use {', '.join([*text_keys, *list_keys])}")
        items = value if key in list_keys and isinstance(value, list) else [value]
        if not all(isinstance(item, str) for item in items):
            raise GrammarError(f'{place}: {key} takes text; write {key} = "..."')
        typed[key] = items if key in list_keys else value
    return typed


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113, as Path.is_file raises on an overlong name


def _base_folder(folder: Path, base: str) -> Path:
    shipped = [GRAMMARS / base] if base in shipped_grammars() else []
    for candidate in folder / BASE, *shipped, folder / base:
        if _is_file(candidate / MANIFEST):
            return candidate
    raise GrammarError(
        f"{folder / MANIFEST}: the base {base!r} is not a grammar; "
        f"give a folder, or one of {', '.join(shipped_grammars())}"
    )

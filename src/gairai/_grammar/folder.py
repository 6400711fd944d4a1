"""Load a grammar folder. Nothing here imports pynini or runs a grammar's code."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from gairai._errors import GrammarError
from gairai._grammar.manifest import MANIFEST, REVERSE_STAGES, STAGES, Manifest, find_folder, read_manifest
from gairai._grammar.notation import Classes, parse_members, parse_text, read_classes
from gairai._grammar.rules import EditRule, merge_edits, read_capitals, read_edits
from gairai._grammar.table import read_table
from gairai._shipped import GRAMMARS

PROPERTIES = ("functional", "idempotent", "invertible")
UNICODE_FORMS = ("NFD", "NFKD", "NFKC")


@dataclass(frozen=True)
class Stage:
    """The recipe for a stage. A step is a file, or the name of a Unicode normal form."""

    name: str
    steps: tuple[Path | str, ...]
    alphabet: frozenset[str]
    properties: tuple[str, ...]


@dataclass(frozen=True)
class Grammar:
    """A language pair. `files` maps each path in a self-contained copy to the file that belongs there."""

    name: str
    folder: Path
    legacy_encodings: tuple[str, ...]
    pronunciations: Path | None
    usage: Path | None
    normalize: Stage = field(repr=False)
    romanize: Stage = field(repr=False)
    reverse_stages: tuple[Stage, ...] = field(repr=False)
    capitals: Mapping[str, str] = field(repr=False, hash=False)
    """The small letter of each. If there are any, their table is the last step of Normalize."""
    edits: tuple[EditRule, ...] = field(repr=False)
    spelled: tuple[tuple[str, str], ...] = field(repr=False)
    readings: tuple[tuple[str, str], ...] = field(repr=False)
    edit_tables: tuple[Path, ...] = field(repr=False)
    example_tables: tuple[Path, ...] = field(repr=False)
    classes: Classes = field(repr=False, hash=False)
    files: Mapping[str, Path] = field(repr=False, hash=False)

    @property
    def stages(self) -> tuple[Stage, ...]:
        """With capitals these include Cased, which is Normalize without its last step."""
        cased = [replace(self.normalize, name="cased", properties=())] if self.capitals else []
        return self.normalize, self.romanize, *self.reverse_stages, *cased

    @property
    def is_shipped(self) -> bool:
        return self.folder.resolve() == (GRAMMARS / self.name).resolve()


def load_grammar(name_or_folder: str | Path) -> Grammar:
    """The shipped grammar of that name, or the grammar in that folder."""
    manifest = read_manifest(find_folder(name_or_folder))
    settings, files = manifest.settings, _Files(manifest)
    classes = read_classes(
        files.take(prefix + name)
        for prefix, each in reversed(manifest.lineage())
        for name in each.settings.get("classes", ())
    )
    edit_tables = files.listed("edits")
    normalize, romanize = (_stage(name, manifest, classes, files) for name in STAGES)
    if not romanize.steps and not romanize.alphabet:
        raise GrammarError(
            f'{manifest.path}: there is no Romanize; add [romanize] with steps = ["romanize.tsv"]'
        )
    section, prefix = manifest.inherited("normalize")
    capitals = {}
    if "capitals" in (section or ()):
        table = files.take(prefix + section["capitals"])
        capitals, normalize = read_capitals(table), replace(normalize, steps=(*normalize.steps, table))
    reverse_stages = [_stage(name, manifest, classes, files) for name in REVERSE_STAGES]
    files.listed("credits")
    return Grammar(
        name=settings.get("name", manifest.folder.resolve().name),
        folder=manifest.folder,
        legacy_encodings=_encodings(manifest),
        pronunciations=files.take(settings["pronunciations"]) if "pronunciations" in settings else None,
        usage=files.take(settings["usage"]) if "usage" in settings else None,
        normalize=normalize,
        romanize=romanize,
        reverse_stages=tuple(stage for stage in reverse_stages if stage.steps),
        capitals=capitals,
        edits=merge_edits(rule for path in edit_tables for rule in read_edits(path, classes)),
        spelled=_pairs(files.listed("spelled"), "name", "letter"),
        readings=_pairs(files.listed("readings"), "word", "reading"),
        edit_tables=edit_tables,
        example_tables=files.listed("examples"),
        classes=classes,
        files=files.taken,
    )


class _Files:
    """Finds the files that a manifest names, and remembers them."""

    def __init__(self, manifest: Manifest) -> None:
        self._manifest = manifest
        self.taken: dict[str, Path] = {}
        for prefix, _ in manifest.lineage():
            self.take(prefix + MANIFEST)

    def take(self, name: str) -> Path:
        return self.taken.setdefault(name, self._manifest.locate(name))

    def listed(self, key: str) -> tuple[Path, ...]:
        return tuple(map(self.take, self._manifest.settings.get(key, ())))


def _stage(name: str, manifest: Manifest, classes: Classes, files: _Files) -> Stage:
    section, prefix = manifest.inherited(name)
    section, place = section or {}, f"{manifest.path}, [{name}]"
    properties = tuple(section.get("properties", ()))
    for declared in properties:
        if declared not in PROPERTIES:
            raise GrammarError(f"{place}: unknown property {declared!r}; use {', '.join(PROPERTIES)}")
    steps = (
        step if step in UNICODE_FORMS else files.take(prefix + step) for step in section.get("steps", ())
    )
    return Stage(name, tuple(steps), parse_members(section.get("alphabet", ""), classes, place), properties)


def _encodings(manifest: Manifest) -> tuple[str, ...]:
    names = tuple(manifest.inherited("legacy_encodings")[0] or ())
    for name in names:
        try:
            b"text".decode(name, "ignore")
        except (LookupError, ValueError):
            raise GrammarError(
                f"{manifest.path}: unknown encoding {name!r}; use a name that Python knows, such as cp932"
            ) from None
    return names


def _pairs(paths: Iterable[Path], first: str, second: str) -> tuple[tuple[str, str], ...]:
    pairs = []
    for path in paths:
        for record in read_table(path, ("from", "to")):
            pair = parse_text(record, "from"), parse_text(record, "to")
            if not all(pair):
                raise GrammarError(
                    f"{record.place}: give both the {first}, under 'from', and the {second}, under 'to'"
                )
            pairs.append(pair)
    return tuple(pairs)

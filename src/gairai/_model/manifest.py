"""A model's manifest: all that it records beside its FSTs."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gairai._errors import ModelError
from gairai._limits import ANSWERS, MANIFEST_BYTES

MANIFEST = "manifest.json"
FORMAT = 3
DEFAULT_METHOD = "default"
METHODS = (DEFAULT_METHOD, "brill", "goto-a", "goto-b", "goto-c", "goto-d", "goto-e")
REMEDY = "train or install the model again"

_KIND = "gairai model"
# Characters and ranges, with all that a regular expression would take for syntax escaped.
_CHARACTER_CLASS = re.compile(r"(?:(?:\\\W|[^\\\[\]^-])(?:-(?:\\\W|[^\\\[\]^-]))?)*+")
_SURROGATE = re.compile("[\ud800-\udfff]")
# No training gives more, and arithmetic on larger values would overflow.
_LARGEST_WEIGHT = 1e6
_LARGEST_COUNT = 1 << 62


class NewerModelError(ModelError):
    """A model that only a later release can read."""


class Credit(NamedTuple):
    """A `Source` as it is stored. That is a dataclass, and those are slow to import when decode starts."""

    name: str
    licence: str
    url: str


class Alphabets(NamedTuple):
    """What the grammar's stages read, each as the inside of a regular expression's character class."""

    typed: str
    script: str
    separators: str
    readings: int
    """How many romanizations of one source are worth decoding."""
    capitals: str = ""
    """Each capital of the source script, followed by its small letter."""


class Checksum(NamedTuple):
    size: int
    crc32: int

    @classmethod
    def of(cls, content: bytes | memoryview) -> "Checksum":
        try:
            from gairai._kernel import crc32  # thrice as fast as zlib, and a model is checked at every start
        except ImportError:
            from zlib import crc32  # type: ignore[assignment]
        return cls(len(content), crc32(content))


class Manifest(NamedTuple):
    grammar: str
    alphabets: Alphabets
    legacy_encodings: list[str]
    scales: dict[str, float]
    """The tuned weights. They are already folded into the FSTs."""
    confidence: dict[str, float]
    """The weights that turn costs into probabilities."""
    counts: dict[str, int]
    method: str = DEFAULT_METHOD
    sources: Sequence[Credit] = ()
    files: Mapping[str, Checksum] = {}

    def to_bytes(self) -> bytes:
        records = {
            "alphabets": self.alphabets._asdict(),
            "sources": [each._asdict() for each in self.sources],
            "files": {name: each._asdict() for name, each in self.files.items()},
        }
        fields = {"kind": _KIND, "format": FORMAT, **self._asdict(), **records}
        return (json.dumps(fields, ensure_ascii=False, indent=1) + "\n").encode()


def is_model(folder: Path) -> bool:
    """Whether `folder` claims to be a model, however damaged."""
    try:
        return f'"{_KIND}"'.encode() in _content(folder / MANIFEST)
    except OSError:
        return False


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        fields = json.loads(_content(path))
        if fields["kind"] != _KIND:
            raise KeyError("kind")
        if (version := _whole(fields["format"], least=1)) > FORMAT:
            raise NewerModelError(
                f"{folder}: model format {version} is newer than this release reads ({FORMAT}); "
                "upgrade gairai"
            )
        if (method := _text(fields["method"])) not in METHODS:
            raise ModelError(f"{path}: this release has no method {method!r}; upgrade gairai, or {REMEDY}")
        return _manifest(fields)
    except FileNotFoundError:
        raise ModelError(
            f"{folder}: not a model, as it has no {MANIFEST}; make one with gairai train"
        ) from None
    except OSError as error:
        raise ModelError(
            f"{path}: cannot be read ({error.strerror}); check the path and permissions"
        ) from error
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ModelError(f"{path}: damaged, or not a gairai manifest; {REMEDY}") from error


def _content(path: Path) -> bytes:
    if not path.is_file():  # opening a pipe would wait for ever
        raise FileNotFoundError
    with path.open("rb") as file:
        return file.read(MANIFEST_BYTES)


def _manifest(fields: Any) -> Manifest:
    alphabets, scales = fields["alphabets"], _weights(fields["scales"])
    if fields["method"] == DEFAULT_METHOD and scales["edits"] <= 0:
        raise ValueError("edits")
    return Manifest(
        grammar=_text(fields["grammar"]),
        alphabets=Alphabets(
            typed=_character_class(alphabets["typed"]),
            script=_character_class(alphabets["script"]),
            separators=_text(alphabets["separators"]),
            readings=_whole(alphabets["readings"], least=1, most=ANSWERS),
            capitals=_pairs(alphabets.get("capitals", "")),
        ),
        legacy_encodings=[_text(name) for name in fields["legacy_encodings"]],
        scales=scales,
        confidence=_weights(fields["confidence"]),
        counts={name: _whole(value) for name, value in fields["counts"].items()},
        method=fields["method"],
        sources=[
            Credit(_text(each["name"]), _text(each["licence"]), _text(each["url"]))
            for each in fields["sources"]
        ],
        files={
            _text(name): Checksum(_whole(each["size"]), _whole(each["crc32"]))
            for name, each in fields["files"].items()
        },
    )


def _text(value: object) -> str:
    if not isinstance(value, str) or _SURROGATE.search(value):
        raise ValueError(value)
    return value


def _character_class(value: object) -> str:
    if not _CHARACTER_CLASS.fullmatch(text := _text(value)):
        raise ValueError(value)
    return text


def _pairs(value: object) -> str:
    if len(text := _text(value)) % 2:
        raise ValueError(value)
    return text


def _whole(value: object, least: int = 0, most: int = _LARGEST_COUNT) -> int:
    if not isinstance(value, int) or not least <= value <= most:
        raise ValueError(value)
    return value


def _weights(values: Any) -> dict[str, float]:
    if not all(abs(value) <= _LARGEST_WEIGHT for value in values.values()):
        raise ValueError(values)
    return {name: float(value) for name, value in values.items()}

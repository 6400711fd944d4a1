"""A model's manifest: all that it records beside its FSTs."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from pathlib import Path

from gairai._errors import ModelError

MANIFEST = "manifest.json"
FORMAT = 1
DEFAULT_METHOD = "default"
METHODS = (DEFAULT_METHOD, "brill", "goto-a", "goto-b", "goto-c", "goto-d", "goto-e")
REMEDY = "train or install the model again"

_KIND = "gairai model"


@dataclass(frozen=True)
class Source:
    """A body of data that a model learned from."""

    name: str
    licence: str = ""
    url: str = ""


@dataclass(frozen=True)
class Alphabets:
    """What the grammar's stages read, each as the inside of a regular expression's character class."""

    typed: str
    script: str
    separators: str
    readings: int
    """How many romanizations of one source are worth decoding."""


@dataclass(frozen=True)
class Checksum:
    size: int
    crc32: int

    @classmethod
    def of(cls, content: bytes | memoryview) -> "Checksum":
        return cls(len(content), zlib.crc32(content))


@dataclass(frozen=True)
class Manifest:
    grammar: str
    alphabets: Alphabets
    legacy_encodings: list[str]
    scales: dict[str, float]
    """The tuned weights. They are already folded into the FSTs."""
    confidence: dict[str, float]
    """The weights that turn costs into probabilities."""
    counts: dict[str, int]
    method: str = DEFAULT_METHOD
    sources: list[Source] = field(default_factory=list)
    files: dict[str, Checksum] = field(default_factory=dict)

    def to_bytes(self) -> bytes:
        fields = {"kind": _KIND, "format": FORMAT, **asdict(self)}
        return (json.dumps(fields, ensure_ascii=False, indent=1) + "\n").encode()


def is_model(folder: Path) -> bool:
    """Whether `folder` claims to be a model, however damaged."""
    try:
        with (folder / MANIFEST).open("rb") as file:
            return f'"{_KIND}"'.encode() in file.read(256)
    except OSError:
        return False


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        fields = json.loads(path.read_bytes())
        if fields.pop("kind") != _KIND:
            raise KeyError("kind")
        if (version := fields.pop("format")) > FORMAT:
            raise ModelError(f"{folder}: model format {version} is newer than this release; upgrade gairai")
        alphabets = fields["alphabets"]
        return Manifest(
            grammar=str(fields["grammar"]),
            alphabets=Alphabets(
                typed=str(alphabets["typed"]),
                script=str(alphabets["script"]),
                separators=str(alphabets["separators"]),
                readings=max(1, int(alphabets["readings"])),
            ),
            legacy_encodings=[str(name) for name in fields["legacy_encodings"]],
            scales={name: float(value) for name, value in fields["scales"].items()},
            confidence={name: float(value) for name, value in fields["confidence"].items()},
            counts={name: int(value) for name, value in fields["counts"].items()},
            method=str(fields["method"]),
            sources=[Source(**source) for source in fields["sources"]],
            files={name: Checksum(**checksum) for name, checksum in fields["files"].items()},
        )
    except FileNotFoundError:
        raise ModelError(
            f"{folder}: not a model, as it has no {MANIFEST}; make one with gairai train"
        ) from None
    except OSError as error:
        raise ModelError(
            f"{path}: cannot be read ({error.strerror}); check the path and permissions"
        ) from error
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise ModelError(f"{path}: damaged, or not a gairai manifest; {REMEDY}") from error

"""`gairai.export`. This module imports without the packages that exporting needs."""

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gairai._decode.engine import require_kernel
from gairai._decode.model import Model
from gairai._errors import InputError
from gairai._export.bundle import LICENCES, NOTE, Destination
from gairai._export.note import note
from gairai._extras import needs_extra
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._model.manifest import DEFAULT_METHOD
from gairai._text.inputs import File

FORMATS = ("openfst", "far", "att", "kaldifst", "nemo", "arpa", "web")
DISTILLED = ("kaldifst", "nemo")
DEFAULT_MEGABYTES = 50.0
DEFAULT_SITE_MEGABYTES = 12.0
DEFAULT_KEY = "transliterate"
DEFAULT_ORDER = 6  # the most that KenLM reads, as it is usually built

_SOURCES_CHECKED = 200
_ARCHIVE_BYTES = 64  # what a FAR adds to its FST and key


@dataclass(frozen=True)
class Export:
    """What `export` wrote. `size` is in bytes, of the one file or else of the whole folder.

    For a distilled FST, `agreement` is the share of `checked` sources on which it gives the model's answer.
    For a site, `loss` says what the model gave up to fit, if anything.
    """

    path: Path
    note: Path
    size: int
    agreement: float | None = None
    checked: int = 0
    loss: str = ""


def export(
    output: File,
    *,
    to: str,
    model: File = DEFAULT_MODEL,
    reverse: bool = False,
    stage: str | None = None,
    max_size: float | None = None,
    key: str | None = None,
    order: int | None = None,
    check: Sequence[str] | None = None,
    jobs: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Export:
    """Write a model, or one stage of it, for another system.

    Args:
        output: A folder, or a file if it has a suffix and the export is one FST, archive or n-gram.
        to: "openfst", "far" or "att" for the cascade; "kaldifst" or "nemo" for one distilled FST; "arpa";
            or "web" for a static site that is also an npm package.
        reverse: Distil an FST that writes readings in the place of Latin text.
        stage: Write only this stage of the cascade, or this n-gram.
        max_size: The megabytes that a distilled FST may take, 50 by default, or a site once gzipped, 12.
        key: The FST's name in a NeMo archive; "transliterate" by default.
        order: The highest order of an ARPA file; 6 by default.
        check: Sources on which to compare a distilled FST with the model; by default some training sources.
        jobs: The number of threads; 0 means one for each core.
        progress: Called with a description of each step as it starts.
    """
    _check_options(to, stage, max_size, key, order, check, reverse)
    folder, report = ModelFolder(model), progress or (lambda _: None)
    if folder.manifest.method != DEFAULT_METHOD and stage not in ("normalize", "romanize"):
        raise InputError(
            f"the method {folder.manifest.method} is not a cascade of FSTs; export a default model"
        )
    place = Destination.of(Path(output), _main_file(to, stage))
    if to == "web":
        return _site(folder, place, max_size or DEFAULT_SITE_MEGABYTES, report)

    key, agreed = key or DEFAULT_KEY, list[bool]()
    with needs_extra("train", "exporting"):
        from gairai._export import formats

    if to in DISTILLED:
        size = int(1e6 * (max_size or DEFAULT_MEGABYTES)) - _ARCHIVE_BYTES - len(key.encode())
        if reverse:
            content, agreed = _distilled_reverse(folder, size, check, jobs, report)
        else:
            content, agreed = _distilled(folder, size, key if to == "nemo" else None, check, jobs, report)
        files = {"rule.far" if to == "nemo" else "rule.fst": content}
    elif to == "arpa":
        files = formats.arpa_files(folder, stage, order or DEFAULT_ORDER, place)
    else:
        files = formats.cascade_files(folder, to, stage, place)
    files[NOTE] = note(folder, to, stage, place, reverse=reverse, key=key, order=order or DEFAULT_ORDER)
    if (folder.path / LICENCES).is_file():
        files[LICENCES] = (folder.path / LICENCES).read_bytes()
    place.write(files)
    size = len(files[place.main]) if place.main else sum(map(len, files.values()))
    return Export(
        place.path, place.file(NOTE), size, sum(agreed) / len(agreed) if agreed else None, len(agreed)
    )


def _check_options(
    to: str,
    stage: str | None,
    max_size: float | None,
    key: str | None,
    order: int | None,
    check: object,
    reverse: bool,
) -> None:
    if to not in FORMATS:
        raise InputError(f"no format is called {to!r}; choose from {', '.join(FORMATS)}")
    for flag, value, formats in (
        ("--stage", stage, ["openfst", "far", "att", "arpa"]),
        ("--max-size", max_size, [*DISTILLED, "web"]),
        ("--check", check, DISTILLED),
        ("--reverse", reverse or None, ["kaldifst"]),
        ("--key", key, ["nemo"]),
        ("--order", order, ["arpa"]),
    ):
        if value is not None and to not in formats:
            raise InputError(f"{flag} is for {', '.join(formats)}, and not for {to}; leave it out")
    if max_size is not None and not 0 < max_size < math.inf:
        raise InputError(f"{max_size} is not a size; give a number of megabytes above 0")
    if order is not None and order < 2:
        raise InputError(f"the order {order} is too low; give 2 or more")
    if key is not None and not (key and key.isprintable()):
        raise InputError(f"{key!r} cannot be a key; give a name such as {DEFAULT_KEY}")


def _main_file(to: str, stage: str | None) -> str | None:
    """The file that the export consists of, but for its companions."""
    if to in ("openfst", "att", "web"):
        return stage and f"{stage}.{'att' if to == 'att' else 'fst'}"
    return {"far": "cascade.far", "kaldifst": "rule.fst", "nemo": "rule.far"}.get(
        to, f"{stage or 'letters'}.arpa"
    )


def _site(folder: ModelFolder, place: Destination, megabytes: float, report: Callable[[str], None]) -> Export:
    require_kernel("exporting a site")
    with needs_extra("train", "exporting"):
        from gairai._export.web.site import site_files

    files, loss = site_files(folder, place, int(1e6 * megabytes), report)
    place.write(files)
    return Export(place.path, place.file(NOTE), sum(map(len, files.values())), loss=loss)


def _distilled(
    folder: ModelFolder,
    size: int,
    key: str | None,
    check: Sequence[str] | None,
    jobs: int,
    report: Callable[[str], None],
) -> tuple[bytes, list[bool]]:
    require_kernel("distilling")
    with needs_extra("train", "distilling"):
        from gairai._export.agreement import agreements
        from gairai._export.distil import distil
        from gairai._export.stages import archive
        from gairai._export.word_pairs import WordPairs

    model = WordPairs(folder, jobs)
    fst = distil(model, size, jobs, report)
    report("comparing it with the model")
    if check is None:
        sources = {source for source, _ in model.pairs}
        check = sorted(sources, key=lambda source: (zlib.crc32(source.encode()), source))[:_SOURCES_CHECKED]
    content = archive({key: fst}) if key else fst.write_to_string()
    return content, agreements(fst, Model(folder.path), check, jobs)


def _distilled_reverse(
    folder: ModelFolder,
    size: int,
    check: Sequence[str] | None,
    jobs: int,
    report: Callable[[str], None],
) -> tuple[bytes, list[bool]]:
    require_kernel("distilling")
    with needs_extra("train", "distilling"):
        from gairai._export.reverse import WordReadings, distil_reverse

    model = WordReadings(folder, jobs)
    fst = distil_reverse(model, size, report)
    report("comparing it with the model")
    return fst.write_to_string(), model.agreements(fst, check)

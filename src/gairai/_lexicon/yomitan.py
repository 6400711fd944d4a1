"""A lexicon as a dictionary for Yomitan, the pop-up dictionary for browsers, in its format 3."""

import json
import zlib
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from gairai._errors import InputError
from gairai._mine.tally import MinedPair
from gairai._text.atomic import replace_file
from gairai._text.cells import well_formed

_TERMS_IN_BANK = 10_000


def write_yomitan(entries: Iterable[MinedPair], path: Path | None) -> None:
    """The file's name is the title, since Yomitan holds only one dictionary under each."""
    if path is None:
        raise InputError("a Yomitan dictionary is a zip file; name it, as in -o loanwords.zip")
    numbers: dict[str, int] = {}
    terms = [_term(entry, numbers.setdefault(entry.source, len(numbers))) for entry in entries]
    banks = {
        f"term_bank_{number}.json": _json(terms[start : start + _TERMS_IN_BANK])
        for number, start in enumerate(range(0, len(terms), _TERMS_IN_BANK), 1)
    }
    revision = f"{zlib.crc32(b''.join(banks.values())):08x}"
    index = {"title": path.stem, "revision": revision, "format": 3, "sequenced": True}
    packed = BytesIO()
    with ZipFile(packed, "w") as archive:
        for name, content in {"index.json": _json(index), **banks}.items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)  # undated, so that it is reproducible
    with replace_file(path) as draft:
        draft.write_bytes(packed.getvalue())


def _term(entry: MinedPair, sequence: int) -> list[object]:
    """Term, reading, tags, inflection rules, score, definitions, sequence number and the term's own tags."""
    return [entry.source, "", "", "", round(100 * entry.confidence), [entry.target], sequence, ""]


def _json(value: object) -> bytes:
    return well_formed(json.dumps(value, ensure_ascii=False)).encode()

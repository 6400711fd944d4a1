"""Stream aligned text from two columns, two files, TMX, XLIFF or PO."""

import re
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path

from gairai._errors import InputError
from gairai._text.atomic import is_stream
from gairai._text.broken import BrokenLines, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name, read_chunks
from gairai._text.headers import IsSource
from gairai._text.layouts import has_non_latin_letter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.parallel.columns import column_units
from gairai._text.parallel.po import po_units
from gairai._text.parallel.segments import Segment, segments
from gairai._text.parallel.two_files import line_units
from gairai._text.tables import read_table

__all__ = ["Segment", "read_parallel"]

_KINDS = {
    **dict.fromkeys((".tmx", ".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".xml"), "xml"),
    **dict.fromkeys((".po", ".pot"), "po"),
    **dict.fromkeys((".tsv", ".csv", ".xlsx"), "table"),
}
_SIGNATURES = {
    "xml": re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*<(?:\?xml|!DOCTYPE|tmx|xliff)\s"),
    "po": re.compile(rb'(?:\xef\xbb\xbf)?(?:\s*+#.*+)*+\s*msg(?:id|ctxt) "'),
}


def read_parallel(
    paths: StrPath | Sequence[StrPath],
    options: ReadOptions = DETECT,
    *,
    is_source: IsSource = has_non_latin_letter,
    warn: Warn = warn_on_stderr,
    target_language: str = "",
) -> Iterator[Segment]:
    """Each aligned pair of texts. The side that is in the source script is the source, whatever it is called.

    Two plain files are aligned line by line; any other file holds both sides. `target_language`, a code such
    as "fr", picks the target where a translation memory has several.
    """
    paths = [paths] if isinstance(paths, str | PathLike) else paths
    if not paths:
        raise InputError("there is no parallel text to read; name a file, or two that are aligned")
    kinds = list(map(_kind, paths))
    if kinds == [None, None]:
        broken = BrokenLines(display_name(paths[0]))
        yield from segments(line_units(paths[0], paths[1], options, warn), paths[0], broken, is_source, warn)
        return
    for path, kind in zip(paths, kinds, strict=True):
        broken = BrokenLines(display_name(path))
        if kind == "xml":
            from gairai._text.parallel.xml import xml_units

            units = xml_units(path, options, broken)
        elif kind == "po":
            units = po_units(path, options, broken)
        else:
            table = read_table(path, options, broken)
            units = column_units(table, display_name(path), options, broken, is_source)
        yield from segments(units, path, broken, is_source, warn, target_language)


def _kind(path: StrPath) -> str | None:
    """By its suffix, or else by its first bytes unless reading them would use them up."""
    file = Path(path)
    if kind := _KINDS.get(Path(file.name.lower().removesuffix(".gz")).suffix):
        return kind
    if str(path) == "-" or is_stream(file):
        return None
    head = next(read_chunks(path)).replace(b"\0", b"")  # so that UTF-16 reads as ASCII
    return next((kind for kind, signature in _SIGNATURES.items() if signature.match(head)), None)

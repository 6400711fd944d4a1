"""Stream aligned text from two columns, two files, TMX, XLIFF or PO."""

import re
from collections.abc import Iterator, Sequence
from os import PathLike, fspath

from gairai._errors import InputError
from gairai._text.broken import BrokenLines, NothingToUseError, Warn, warn_on_stderr
from gairai._text.chunks import Previewed, StrPath, can_be_reread, display_name, format_suffix
from gairai._text.headers import IsSource
from gairai._text.layouts import has_non_latin_letter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.parallel.columns import column_units
from gairai._text.parallel.languages import LanguagePair
from gairai._text.parallel.po import po_variants
from gairai._text.parallel.segments import Segment, segments
from gairai._text.parallel.two_files import line_units
from gairai._text.tables import read_table

__all__ = ["Segment", "are_two_sides", "read_parallel"]

_KINDS = {
    **dict.fromkeys((".tmx", ".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".xml"), "xml"),
    **dict.fromkeys((".po", ".pot"), "po"),
    **dict.fromkeys((".tsv", ".csv", ".xlsx"), "table"),
}
_BEFORE_TEXT = rb"[\s\xef\xbb\xbf\xfe\xff]*+"
_SIGNATURES = {
    "xml": re.compile(_BEFORE_TEXT + rb"(?:<!--(?s:.*?)-->\s*+)*+<(?:\?xml|!DOCTYPE|tmx|xliff)[\s>]"),
    # The comments at the top of a catalogue may run on past all that is looked at.
    "po": re.compile(_BEFORE_TEXT + rb'(?:(?:#[^\r\n]*+\s*+)*+msg(?:id|ctxt) "|(?:#(?!\S).*+\s*+)++\Z)'),
}


def read_parallel(
    paths: StrPath | Sequence[StrPath],
    options: ReadOptions = DETECT,
    *,
    is_source: IsSource = has_non_latin_letter,
    warn: Warn = warn_on_stderr,
    grammar: str = "",
) -> Iterator[Segment]:
    """Each aligned pair of texts. The side that is in the source script is the source, whatever it is called.

    Two plain files are aligned line by line; any other file holds both sides. Where a file names its
    languages, those in the name of the `grammar`, such as "ja-fr", are taken.
    """
    paths = [paths] if isinstance(paths, str | PathLike) else paths
    if not paths:
        raise InputError("there is no parallel text to read; name a file, or two that are aligned")
    if len(paths) == 2 and fspath(paths[0]) == fspath(paths[1]):
        raise InputError(f"{display_name(paths[0])}: named as both sides; give a file for each language")
    paths = [path if _is_named(path) or can_be_reread(path) else Previewed(path) for path in paths]
    kinds = list(map(_kind, paths))
    if kinds == [None, None]:
        broken = BrokenLines(display_name(paths[0]))
        yield from segments(line_units(paths[0], paths[1], options, warn), paths[0], broken, is_source, warn)
        return
    unused = 0
    for path, kind in zip(paths, kinds, strict=True):
        broken = BrokenLines(display_name(path))
        if kind == "xml":
            from gairai._text.parallel.memories import memory_variants

            units = LanguagePair(grammar, is_source).units(memory_variants(path, options, broken), broken)
        elif kind == "po":
            units = LanguagePair(grammar, is_source).units(po_variants(path, options, broken), broken)
        else:
            table = read_table(path, options, broken)
            units = column_units(table, display_name(path), options, broken, is_source)
        try:
            yield from segments(units, path, broken, is_source, warn)
        except NothingToUseError as error:
            # Among a project's files, some are for other languages or not yet translated.
            unused += 1
            if unused == len(paths):
                raise
            warn(str(error))


def are_two_sides(paths: Sequence[StrPath]) -> bool:
    """Whether these may be two plain files that make sense only together."""
    return len(paths) == 2 and not any(
        _is_named(path) or (can_be_reread(path) and _kind(path)) for path in paths
    )


def _is_named(path: StrPath) -> bool:
    return format_suffix(path) in _KINDS


def _kind(path: StrPath) -> str | None:
    """By its suffix, or else by its first bytes."""
    if _is_named(path):
        return _KINDS[format_suffix(path)]
    file = path if isinstance(path, Previewed) else Previewed(path)
    head = file.head.replace(b"\0", b"")  # so that UTF-16 reads as ASCII
    return next((kind for kind, signature in _SIGNATURES.items() if signature.match(head)), None)

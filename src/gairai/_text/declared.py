"""Honour the encoding that an XML, HTML or PO file declares for itself."""

import codecs
import re
from collections.abc import Iterator

from gairai._errors import InputError
from gairai._text.chunks import Previewed, StrPath
from gairai._text.encodings import codec_name
from gairai._text.options import ReadOptions

XML = re.compile(rb"""\A\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)""")
HTML = re.compile(
    rb"""(?:<meta\s[^<>]{0,200}?charset|\A<\?xml[^>]{0,100}?encoding)\s*=\s*["']?([\w.:-]+)""", re.I
)
PO = re.compile(rb'^"Content-Type:[^"\n]{0,100}?charset=([\w.:-]+)', re.M | re.I)

# What browsers take this label to mean.
_MEANT = {"iso8859-1": "cp1252"}
_ASCII_PROBE = b'<?xml "charset=+\n'


def declared_chunks(
    path: StrPath, options: ReadOptions, declaration: re.Pattern[bytes]
) -> tuple[Iterator[bytes], ReadOptions]:
    """The file's bytes, and `options` with the declared encoding unless the user stated another."""
    file = Previewed(path)
    return file.chunks(), with_declared_encoding(file.head, options, declaration)


def with_declared_encoding(head: bytes, options: ReadOptions, declaration: re.Pattern[bytes]) -> ReadOptions:
    if not options.encoding and (found := declaration.search(head)) and not _was_saved_as_utf8(head):
        return options._replace(encoding=_legacy_codec(found[1].decode().lower()))
    return options


def _legacy_codec(label: str) -> str | None:
    """None for a label that says no more than detection does, or that cannot be true of ASCII bytes."""
    try:
        codec = codec_name(label)
        is_usable = codec not in ("utf-8", "ascii") and _ASCII_PROBE.decode(codec) == _ASCII_PROBE.decode()
    except (InputError, ValueError):
        return None
    return _MEANT.get(codec, codec) if is_usable else None


def _was_saved_as_utf8(head: bytes) -> bool:
    """Editors and crawlers convert a file and leave its declaration as it was."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False

"""A file's text exactly as it stands: line ends and a byte-order mark are left in."""

from collections.abc import Iterator

from gairai._errors import InputError
from gairai._text.chunks import StrPath, display_name, read_chunks
from gairai._text.encodings import DAMAGE, UNDECODABLE, decode_chunks
from gairai._text.options import ReadOptions


def read_verbatim(path: StrPath, options: ReadOptions) -> Iterator[str]:
    """The text in pieces as it arrives. Undecodable bytes could not be written back, so they are an error."""
    name, line = display_name(path), 1
    for text in filter(None, decode_chunks(read_chunks(path), name, options)):
        line += text.partition(DAMAGE)[0].count("\n")
        if DAMAGE in text:
            raise InputError(f"{name}, line {line}: {UNDECODABLE}")
        yield text

"""A file's text exactly as it stands: line ends and a byte-order mark are left in."""

import re
from collections.abc import Iterator

from gairai._errors import InputError
from gairai._limits import LINE_CHARACTERS
from gairai._text.chunks import StrPath, display_name, read_chunks
from gairai._text.encodings import DAMAGE, UNDECODABLE, decode_chunks
from gairai._text.options import ReadOptions

_LINE_END = re.compile("[\r\n]")


def read_verbatim(path: StrPath, options: ReadOptions) -> Iterator[str]:
    """The text in pieces as it arrives. Undecodable bytes could not be written back, so they are an error."""
    name, line, length = display_name(path), 1, 0
    for text in filter(None, decode_chunks(read_chunks(path), name, options)):
        # A piece is far shorter than the limit, so only the line that was under way can pass it.
        ends = _LINE_END.search(text)
        if length + (ends.start() if ends else len(text)) > LINE_CHARACTERS:
            raise InputError(f"{name}, line {line}: it has over {LINE_CHARACTERS:,} characters; split it")
        length = len(text) - 1 - max(text.rfind("\n"), text.rfind("\r")) + (0 if ends else length)
        line += text.partition(DAMAGE)[0].count("\n")
        if DAMAGE in text:
            raise InputError(f"{name}, line {line}: {UNDECODABLE}")
        yield text

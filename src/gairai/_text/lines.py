"""The numbered lines of a text file, streamed in flat memory."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gairai._limits import LINE_CHARACTERS
from gairai._text.broken import OnBroken, refuse
from gairai._text.chunks import StrPath, display_name, read_chunks
from gairai._text.encodings import DAMAGE, UNDECODABLE, decode_chunks
from gairai._text.options import DETECT, ReadOptions

_BOM = "\ufeff"


class Line(NamedTuple):
    number: int
    text: str


class LineBlock(NamedTuple):
    """Consecutive lines that arrived together."""

    start: int
    lines: list[str]
    faults: dict[int, str]
    """Causes by line number. Such a line is still there, cut to the limit or with U+FFFD in it."""


def read_lines(
    path: StrPath, options: ReadOptions = DETECT, *, on_broken: OnBroken | None = None
) -> Iterator[Line]:
    """Each line of `path` ("-" for standard input) without its ending, as soon as it arrives.

    An overlong or undecodable line is an error, unless `on_broken` is there to be told; then it is left out.
    """
    name = display_name(path)
    on_broken = on_broken or refuse(name)
    for block in line_blocks(read_chunks(path), name, options):
        for number, text in enumerate(block.lines, block.start):
            if number in block.faults:
                on_broken(number, block.faults[number])
            else:
                yield Line(number, text)


def line_blocks(chunks: Iterator[bytes], name: str, options: ReadOptions) -> Iterator[LineBlock]:
    """The lines that each chunk completes."""
    return split_lines(decoded_text(chunks, name, options))


def decoded_text(chunks: Iterator[bytes], name: str, options: ReadOptions) -> Iterator[str]:
    """The text of each chunk, with LF for every line end. Only LF, CR and CRLF end a line."""
    after_return = False
    for text in filter(None, decode_chunks(chunks, name, options)):
        # A CR ends its line at once, so the LF of a CRLF may come with the next chunk.
        rest = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        yield rest.replace("\r\n", "\n").replace("\r", "\n") if "\r" in rest else rest


def split_lines(texts: Iterable[str]) -> Iterator[LineBlock]:
    start = 1
    unfinished = ""
    for text in texts:
        lines = text.split("\n")
        is_full = len(unfinished) > LINE_CHARACTERS + len(_BOM)
        lines[0] = unfinished if is_full else unfinished + lines[0]
        unfinished = lines.pop()
        if lines:
            yield _checked(start, lines)
            start += len(lines)
    if unfinished.lstrip(_BOM):
        yield _checked(start, [unfinished])


def _checked(start: int, lines: list[str]) -> LineBlock:
    text = "".join(lines)
    if _BOM in text:
        # Files that were joined with `cat` keep a mark where each began.
        lines = [line.lstrip(_BOM) for line in lines]
    faults = {}
    if DAMAGE in text or len(text) > LINE_CHARACTERS:
        for number, line in enumerate(lines, start):
            if len(line) > LINE_CHARACTERS:
                faults[number] = f"it has over {LINE_CHARACTERS:,} characters; split it"
            elif DAMAGE in line:
                faults[number] = UNDECODABLE
        lines = [line[:LINE_CHARACTERS].replace(DAMAGE, "\ufffd") for line in lines]
    return LineBlock(start, lines, faults)

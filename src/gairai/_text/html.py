"""Stream the paragraphs of plain text or of a saved web page."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from itertools import chain
from unicodedata import east_asian_width

from gairai._errors import InputError
from gairai._limits import LINE_CHARACTERS, MARKUP_CHARACTERS
from gairai._text.broken import BrokenLines, OnBroken, Warn, warn_on_stderr
from gairai._text.chunks import StrPath, display_name, format_suffix
from gairai._text.declared import HTML, declared_chunks
from gairai._text.encodings import DAMAGE, UNDECODABLE
from gairai._text.lines import Line, LineBlock, decoded_text, split_lines
from gairai._text.options import DETECT, ReadOptions

_SUFFIXES = (".html", ".htm", ".xhtml", ".shtml")
_FIRST_TAG = re.compile(r"\s*<(?:!doctype\s|!--|\?xml\s|(?:html|head|body|meta|title|div|p)[\s>])", re.I)
_FIRST_TAG_WITHIN = len("<!doctype ")
_UNSEEN = frozenset({"script", "style", "template"})
_INLINE = frozenset(
    re.findall(
        r"\w+",
        """a abbr b bdi bdo big cite code data del dfn em font i img ins kbd mark nobr q rb rp rt ruby s samp
        small span strike strong sub sup time tt u var wbr""",
    )
)
_WHITE_SPACE = re.compile(r"[ \t\n\f\xa0]+")


def read_paragraphs(
    path: StrPath, options: ReadOptions = DETECT, *, warn: Warn = warn_on_stderr
) -> Iterator[Line]:
    """Each non-blank line of plain text, or each block of a page's text, with the line it starts on."""
    name = display_name(path)
    broken = BrokenLines(name)
    chunks, options = declared_chunks(path, options, HTML)
    texts, head = decoded_text(chunks, name, options), ""
    while len(head.lstrip()) < _FIRST_TAG_WITHIN and len(head) < LINE_CHARACTERS:
        if (text := next(texts, None)) is None:
            break
        head += text.lstrip("\ufeff")
    texts = chain([head], texts)
    if format_suffix(path) in _SUFFIXES or _FIRST_TAG.match(head):
        yield from _page_paragraphs(_flagged(texts, broken), name, broken)
        broken.report(warn, "flagged")
    else:
        yield from _plain_lines(split_lines(texts), broken)
        broken.report(warn)


def _plain_lines(blocks: Iterable[LineBlock], on_broken: OnBroken) -> Iterator[Line]:
    for start, lines, faults in blocks:
        for number, line in enumerate(lines, start):
            if number in faults:
                on_broken(number, faults[number])
            elif text := line.strip():
                yield Line(number, text)


def _flagged(texts: Iterable[str], on_broken: OnBroken) -> Iterator[str]:
    """A damaged line is still parsed, since the lines after it depend on its tags."""
    start, last_flagged = 1, 0
    for text in texts:
        for number, line in enumerate(text.split("\n") if DAMAGE in text else (), start):
            if DAMAGE in line and number > last_flagged:
                on_broken(last_flagged := number, UNDECODABLE)
        start += text.count("\n")
        yield text.replace(DAMAGE, "\ufffd")


def _page_paragraphs(texts: Iterable[str], name: str, on_broken: OnBroken) -> Iterator[Line]:
    """A page is not read by lines, as a minified one has only one."""
    page, held = _Page(), ""
    for text in texts:
        held += text
        # The parser goes over an unfinished tag again at each feed, so a long one is fed in larger steps.
        while held and len(held) >= min(len(page.rawdata) // 2, page.room):
            step, held = held[: page.room], held[page.room :]
            page.feed(step)
            if not page.room:
                raise InputError(
                    f"{name}, line {page.line}: a tag, a comment or a script has over {MARKUP_CHARACTERS:,} "
                    "characters; close or remove it"
                )
        yield from page.take_paragraphs()
    page.feed(held + "\n")
    # Browsers too drop markup that is never closed, and closing on it takes quadratic time.
    if page.rawdata.startswith("<") or page.unseen:
        on_broken(
            page.line,
            "a tag, a comment or a script is never closed, and hides the rest of the page; close it",
        )
    else:
        page.close()
    page.end_paragraph()
    yield from page.take_paragraphs()


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._paragraphs: list[Line] = []
        self._text: list[str] = []
        self._start = self._size = self.unseen = 0
        self._ruby_part = ""

    @property
    def line(self) -> int:
        return self.getpos()[0]

    @property
    def room(self) -> int:
        """How many more characters would take the unfinished markup past its limit."""
        return MARKUP_CHARACTERS + 1 - len(self.rawdata)

    def take_paragraphs(self) -> list[Line]:
        taken, self._paragraphs = self._paragraphs, []
        return taken

    def end_paragraph(self) -> None:
        self._enter_ruby_part("")
        if text := _WHITE_SPACE.sub(_collapsed, "".join(self._text)).strip():
            self._paragraphs.append(Line(self._start, text))
        self._text, self._size = [], 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.unseen += 1
        elif tag in ("rt", "rp", "rb"):
            self._enter_ruby_part(tag)
        elif tag not in _INLINE:
            self.end_paragraph()

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.unseen = max(self.unseen - 1, 0)
        elif tag in ("rt", "rp", "ruby"):
            self._enter_ruby_part("")
        elif tag not in _INLINE:
            self.end_paragraph()

    def handle_data(self, data: str) -> None:
        if self.unseen or self._ruby_part == "rp" or (not self._size and data.isspace()):
            return
        if not self._size:
            self._start = self.line + data.count("\n", 0, len(data) - len(data.lstrip()))
        self._text.append(data)
        self._size += len(data)
        if self._size > LINE_CHARACTERS:
            self.end_paragraph()

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """Browsers skip `<![...>` as a comment, where Python raises an error for most of them."""
        return self.rawdata.find(">", i) + 1 or -1

    def _enter_ruby_part(self, tag: str) -> None:
        """Ruby text goes in brackets, whether or not the page supplies its own."""
        self._text += ")" * (self._ruby_part == "rt") + "(" * (tag == "rt")
        self._ruby_part = tag


def _collapsed(space: re.Match[str]) -> str:
    """Scripts that are written without spaces may be wrapped in the middle of a word."""
    around = space.string[space.start() - 1 : space.start()] + space.string[space.end() : space.end() + 1]
    return "" if "\n" in space[0] and all(east_asian_width(each) in "WFH" for each in around) else " "

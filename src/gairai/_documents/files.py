"""Annotate a document or a book that is stored as bytes."""

from collections.abc import Iterable
from functools import partial

from gairai._decode.annotation import Annotator, Passage
from gairai._documents.document import Part, annotations, edits_of
from gairai._documents.markups import MarkupName, load_markup
from gairai._documents.occurrences import Occurrences
from gairai._documents.stored import Stored
from gairai._errors import InputError
from gairai._limits import DOCUMENT_BYTES, EPUB_BYTES
from gairai._text.broken import warn_on_stderr
from gairai._text.options import ReadOptions

_NO_RUBY = "EPUB 2 has no ruby, so validators and old readers may refuse it; convert the book to EPUB 3"


class AnnotatedFile:
    def __init__(
        self,
        chunks: Iterable[bytes],
        name: str,
        kind: MarkupName,
        read: ReadOptions,
        annotator: Annotator,
        occurrences: Occurrences,
        *,
        replaces: bool,
        jobs: int,
    ) -> None:
        markup, self._name, self._replaces = load_markup(kind), name, replaces
        data = _whole(chunks, name, EPUB_BYTES if kind == "epub" else DOCUMENT_BYTES)
        self._book = None
        if kind == "epub":
            from gairai._documents.epub import Book

            self._book = Book(data, name)
        members = {path: self._book.read(path) for path in self._book.chapters} if self._book else {"": data}
        self._stored = {
            path: Stored(member, f"{name}, {path}" if path else name, read, markup.declaration)
            for path, member in members.items()
        }
        parts = [Part(each.text, partial(_warn_about, each.name)) for each in self._stored.values()]
        found = annotations(parts, markup, annotator, occurrences, replaces=replaces, jobs=jobs)
        self._found = dict(zip(members, found, strict=True))

    def passages(self) -> dict[str, Passage]:
        """The source of each chapter with its spans, under its path. A lone document's path is empty."""
        return {
            path: Passage(0, stored.text, [each.span for each in self._found[path]])
            for path, stored in self._stored.items()
        }

    def to_bytes(self) -> bytes:
        members = {
            path: stored.edited(edits_of(self._found[path]), partial(_warn_about, stored.name))
            for path, stored in self._stored.items()
        }
        if not self._book:
            return members[""]
        if not (self._book.allows_ruby or self._replaces):
            _warn_about(self._name, _NO_RUBY)
        return self._book.with_chapters(members)


def _warn_about(name: str, message: str) -> None:
    warn_on_stderr(f"{name}{',' if message.startswith('line ') else ':'} {message}")


def _whole(chunks: Iterable[bytes], name: str, limit: int) -> bytes:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        if len(data) > limit:
            raise InputError(
                f"{name}: a document is held whole, and this has over {limit >> 20} MB; split it"
            )
    return bytes(data)

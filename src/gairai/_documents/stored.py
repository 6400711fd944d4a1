"""A document's bytes as text, and back again with only the edited bytes changed."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from gairai._documents.edits import Edit, edited
from gairai._errors import InputError
from gairai._text.broken import Warn
from gairai._text.declared import with_declared_encoding
from gairai._text.encodings import DAMAGE, UNDECODABLE, decode_chunks
from gairai._text.options import ReadOptions

_BOM = "\ufeff"
# Python's codec writes characters that a browser does not read.
_FOR_ADDITIONS = {"iso2022_jp_ext": "iso2022_jp"}


class Stored:
    def __init__(
        self, data: bytes, name: str, options: ReadOptions, declaration: re.Pattern[bytes] | None
    ) -> None:
        self._data, self._declaration, self.name = data, declaration, name
        if declaration:
            options = with_declared_encoding(data, options, declaration)
        chosen: list[str] = []
        self.text = "".join(decode_chunks(iter([data]), name, options, chosen.append))
        self._encoding = chosen[0] if chosen else "utf-8"
        if DAMAGE in self.text:
            line = self.text.count("\n", 0, self.text.index(DAMAGE)) + 1
            raise InputError(f"{name}, line {line}: {UNDECODABLE}")

    def edited(self, edits: Sequence[Edit], warn: Warn) -> bytes:
        """In the file's own encoding if that can hold the edits, and otherwise in UTF-8."""
        if not edits:
            return self._data
        text, encoding = edited(self.text, edits), self._encoding
        with suppress(UnicodeEncodeError):
            added = [edit.text.encode(_FOR_ADDITIONS.get(encoding, encoding)) for edit in edits]
            if self.text.encode(encoding, "replace") != self._data:
                # Some characters have two codes, or one that only decodes.
                data = self._spliced(edits, added)
                if "".join(self._decoded(iter([data]))) == text:
                    return data
            if "".join(self._decoded(iter([data := text.encode(encoding)]))) == text:
                return data
        warn(f"{encoding} cannot hold the annotations, so it is now in UTF-8")
        return self._in_utf8(text)

    def _decoded(self, chunks: Iterator[bytes]) -> Iterator[str]:
        return decode_chunks(chunks, self.name, ReadOptions(encoding=self._encoding))

    def _spliced(self, edits: Sequence[Edit], added: Sequence[bytes]) -> bytes:
        data, read = self._data, 0

        def single_bytes() -> Iterator[bytes]:
            nonlocal read
            for read in range(1, len(data) + 1):
                yield data[read - 1 : read]

        # offsets[i] is the number of bytes that hold the first i characters.
        offsets = [0, *(read for text in self._decoded(single_bytes()) for _ in text)]
        pieces, done = [], 0
        for edit, addition in zip(edits, added, strict=True):
            pieces += [data[done : offsets[edit.start]], addition]
            done = offsets[edit.end]
        return b"".join([*pieces, data[done:]])

    def _in_utf8(self, text: str) -> bytes:
        """Every declaration is corrected. Without one, a byte-order mark tells players and browsers."""
        data = text.encode()
        if self._declaration and self._declaration.search(data):
            return self._declaration.sub(lambda found: data[found.start() : found.start(1)] + b"utf-8", data)
        return (_BOM + text.removeprefix(_BOM)).encode()

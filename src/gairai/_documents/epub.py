"""The chapters of an EPUB, and the same book with some of them replaced."""

import posixpath
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from io import BytesIO
from shutil import copyfileobj
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError
from zipfile import BadZipFile, ZipFile

from defusedxml.ElementTree import fromstring

from gairai._errors import InputError
from gairai._limits import DOCUMENT_BYTES, EPUB_UNPACKED_BYTES

_CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"
_CHAPTER_TYPES = ("application/xhtml+xml", "text/html")


class Book:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        with self._reading():
            self._archive = ZipFile(BytesIO(data))
        if sum(member.file_size for member in self._archive.infolist()) > EPUB_UNPACKED_BYTES:
            raise InputError(f"{name}: it unpacks to over {EPUB_UNPACKED_BYTES >> 20} MB; split the book")
        paths = [each.get("full-path", "") for each in self._xml(_CONTAINER).iterfind(".//{*}rootfile")]
        packages = {path: self._xml(path) for path in paths if path.endswith(".opf") or len(paths) == 1}
        self.allows_ruby = not any(each.get("version", "").startswith("2") for each in packages.values())
        self.chapters = list(dict.fromkeys(path for each in packages.items() for path in _chapters(*each)))
        """The paths of the text, in reading order."""
        if not self.chapters:
            raise InputError(f"{name}: it lists no chapter in XHTML; check the book with epubcheck")
        if _ENCRYPTION in self._archive.namelist():
            references = self._xml(_ENCRYPTION).iterfind(".//{*}CipherReference")
            if any(unquote(each.get("URI", "")) in self.chapters for each in references):
                raise InputError(f"{name}: its text is encrypted; use a copy without DRM")

    def read(self, path: str) -> bytes:
        try:
            member = self._archive.getinfo(path)
        except KeyError:
            raise InputError(f"{self._name}: it lacks {path}; check the book with epubcheck") from None
        if member.file_size > DOCUMENT_BYTES:
            raise InputError(f"{self._name}: {path} has over {DOCUMENT_BYTES >> 20} MB; split it")
        with self._reading():
            return self._archive.read(member)

    def with_chapters(self, chapters: Mapping[str, bytes]) -> bytes:
        """Every member keeps its place, its date and its compression, as `mimetype` must."""
        data = BytesIO()
        with self._reading(), ZipFile(data, "w") as archive:
            archive.comment = self._archive.comment
            for member in self._archive.infolist():
                if member.filename in chapters:
                    archive.writestr(copy(member), chapters[member.filename])
                else:
                    with self._archive.open(member) as old, archive.open(copy(member), "w") as new:
                        copyfileobj(old, new)
        return data.getvalue()

    def _xml(self, path: str) -> Element:
        try:
            return fromstring(self.read(path))
        except (ParseError, ValueError, LookupError) as error:
            raise InputError(
                f"{self._name}: {path} cannot be read as XML ({error}); check the book with epubcheck"
            ) from error

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error) as error:
            raise InputError(
                f"{self._name}: not an EPUB, or a damaged one ({error}); copy or download it again"
            ) from error


def _chapters(path: str, package: Element) -> list[str]:
    """Those of the spine, and then any others, such as the table of contents."""
    items = {
        item.get("id"): posixpath.normpath(
            posixpath.join(posixpath.dirname(path), unquote(item.get("href", "")))
        )
        for item in package.iterfind("{*}manifest/{*}item")
        if item.get("media-type") in _CHAPTER_TYPES
    }
    spine = [each.get("idref") for each in package.iterfind("{*}spine/{*}itemref")]
    return [items[key] for key in (*spine, *items) if key in items]

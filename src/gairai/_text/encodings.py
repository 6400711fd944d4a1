"""Turn a stream of bytes into text, choosing the encoding as late as the bytes allow."""

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain

from gairai._errors import InputError
from gairai._text.options import ReadOptions
from gairai._text.vendor_characters import as_browsers_read, vendor_character

# Stands for undecodable bytes. No decoder yields a lone surrogate, so it cannot be the file's own.
DAMAGE = "\udcff"
UNDECODABLE = "it has bytes that are not in the file's encoding; fix it or pass --encoding"
_MARK_DAMAGE = "gairai.mark-damage"

_EVIDENCE_BYTES = 1 << 18
_BINARY_CONTROL_SHARE = 0.05
_BINARY_CONTROL_COUNT = 4
_CONTROL_BYTES = bytes([*range(0x09), *range(0x0E, 0x1A)])
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_FOREIGN_SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive; save it as text, or unpack it",
    b"\xd0\xcf\x11\xe0\xa1\xb1": "an old or password-protected Office file; save it as plain .xlsx or CSV",
    b"%PDF-": "a PDF; save its text in a text file",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; decompress it first",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive; unpack it",
    b"\x1f\x8b": "compressed twice; decompress it first",
    b"{\\rtf": "rich text; save it as plain text",
}
_TAR_SIGNATURE_AT = 257
_ISO_2022_SHIFTS = (b"\x1b$B", b"\x1b$@", b"\x1b$(D", b"\x1b(I", b"\x1b(J")
# Files said to be in these encodings are, in practice, in their supersets.
_SUPERSETS = {
    "shift_jis": "cp932",
    "iso2022_jp": "iso2022_jp_ext",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
}
# Labels that the web and iconv use, and Python lacks.
_ALIASES = {
    **dict.fromkeys(("windows-31j", "x-sjis"), "cp932"),
    **dict.fromkeys(("x-euc-jp", "cp51932", "eucjp-ms", "euc-jp-ms", "eucjp-win"), "euc_jp"),
    **dict.fromkeys(("cp50220", "cp50221"), "iso2022_jp"),
    "x-gbk": "gbk",
    "windows-949": "cp949",
}


def decode_chunks(
    chunks: Iterator[bytes], name: str, options: ReadOptions, on_choice: Callable[[str], None] | None = None
) -> Iterator[str]:
    """The text of `chunks`, with DAMAGE for each undecodable sequence. A byte-order mark is left in.

    `on_choice` is told the encoding, unless the text is ASCII and none was stated.
    """
    stated = codec_name(options.encoding) if options.encoding else None
    head = next(chunks, b"")
    for signature, advice in _FOREIGN_SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(f"{name}: this is {advice}")
    if head.startswith(b"ustar", _TAR_SIGNATURE_AT) and b"\0" in head[:_TAR_SIGNATURE_AT]:
        raise InputError(f"{name}: this is a tar archive; unpack it")
    encoding = _marked_encoding(head) or stated or _unmarked_wide_encoding(head)
    if encoding in ("utf-16", "utf-32"):
        encoding = _unmarked_wide_encoding(head) or f"{encoding}-le"
    if encoding is None and _is_binary(head):
        raise InputError(f"{name}: this is a binary file; give text, CSV or xlsx, or pass --encoding")

    chunks = chain([head], chunks)
    held = b""
    while encoding is None:
        chunk = next(chunks, None)
        held += chunk or b""
        is_last_chance = chunk is None or len(held) >= _EVIDENCE_BYTES
        end = len(held) if is_last_chance else max(held.rfind(b"\n"), held.rfind(b"\r")) + 1
        sample = held[:end]
        if not sample.isascii():
            encoding = _choose(sample, name, options, is_last_chance)
        elif any(shift in sample for shift in _ISO_2022_SHIFTS):
            encoding = "iso2022_jp_ext"
        else:
            # ASCII reads the same in every candidate, so the choice can wait.
            yield sample.decode("ascii")
            held = held[end:]
            if chunk is None:
                return

    if on_choice:
        on_choice(encoding)
    decoder = codecs.getincrementaldecoder(encoding)(_MARK_DAMAGE)
    for chunk in chain([held], chunks):
        yield as_browsers_read(decoder.decode(chunk), encoding)
    yield decoder.decode(b"", final=True)


def codec_name(encoding: str) -> str:
    try:
        name = codecs.lookup(_ALIASES.get(encoding.lower(), encoding)).name
        b"text".decode(name, _MARK_DAMAGE)
    except (LookupError, ValueError):
        raise InputError(f"--encoding {encoding}: unknown encoding; try utf-8, cp932 or euc-jp") from None
    return _SUPERSETS.get(name, name)


def _mark_damage(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return vendor_character(error) or (DAMAGE, error.end)


codecs.register_error(_MARK_DAMAGE, _mark_damage)


def _marked_encoding(head: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if head.startswith(mark)), None)


def _unmarked_wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the zero bytes of its line ends and other ASCII characters."""
    if b"\0" not in head:
        return None
    evidence = {}
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = _decode(head, encoding)
        if re.search(f"[\0-\x08\x0e-\x19{DAMAGE}]", text):
            continue
        line_ends = text.count("\n") + text.count("\r")
        ascii_characters = len(text.encode("ascii", "ignore"))
        # Narrow text with a stray zero loses nearly all of its line ends when it is read as wide.
        if 4 * line_ends >= head.count(b"\n") and (line_ends or 2 * ascii_characters > len(text)):
            evidence[encoding] = (line_ends, ascii_characters)
    return max(evidence, key=evidence.__getitem__, default=None)


def _is_binary(head: bytes) -> bool:
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    return controls >= max(_BINARY_CONTROL_COUNT, _BINARY_CONTROL_SHARE * len(head))


def _decode(sample: bytes, encoding: str) -> str:
    """Decode a sample that may end in the middle of a character."""
    return codecs.getincrementaldecoder(encoding)(_MARK_DAMAGE).decode(sample)


def _is_utf8(sample: bytes) -> bool:
    """True for damaged UTF-8 too: other encodings form its sequences only now and then, by chance."""
    text = sample.decode("utf-8", _MARK_DAMAGE)
    damaged = text.count(DAMAGE)
    if not damaged:
        return True
    whole = len(text) - len(text.encode("ascii", "ignore")) - damaged
    clean_lines = (line for line in text.splitlines() if DAMAGE not in line)
    return whole > 3 * damaged or any(re.search("[\u0800-\uffff]{3}", line) for line in clean_lines)


def _choose(sample: bytes, name: str, options: ReadOptions, is_last_chance: bool) -> str | None:
    """The encoding of a sample that is not ASCII, or None if more bytes might settle it."""
    if _is_utf8(sample):
        return "utf-8"

    from gairai._text.code_pages import plausible_encodings, suggest_encoding

    readings = {encoding: _decode(sample, encoding) for encoding in map(codec_name, options.legacy_encodings)}
    plausible = plausible_encodings(readings, DAMAGE)
    if len(plausible) == 1:
        return plausible[0]
    if not is_last_chance:
        return None
    if plausible:
        raise InputError(f"{name}: the text could be {' or '.join(plausible)}; pass --encoding to say which")
    hint = f" (perhaps {guess})" if (guess := suggest_encoding(sample)) else ""
    raise InputError(
        f"{name}: the text is not UTF-8, nor clearly {' or '.join(readings) or 'anything else'}; "
        f"pass --encoding{hint} or save the file as UTF-8"
    )

"""Take out of a text what was put there for programs: tags, placeholders, accelerator marks, addresses."""

import html
import re

# It keeps apart the words on either side, and belongs to no script. Every repeat below is bounded, or
# anchored at a word's start, so that the time stays linear on any line.
GAP = "…"

_INLINE_TAG = re.compile(r"</?(?:a|b|big|em|font|i|small|span|strong|tt|u)\b[^<>]{0,500}>", re.IGNORECASE)
_NOT_TEXT = re.compile(
    r"""
      </?[A-Za-z][^<>]{0,500}>                                            # any other tag
    | (?:https?|ftp)://[!-~]+ | (?<![\w.+-])[A-Za-z0-9.+-]{1,64}@[\w-]{1,63}\.[A-Za-z.]+
    | %[A-Z][A-Z_0-9]+%? | %\w{1,40}%(?!\w)                               # %PRODUCTNAME
    | %(?:\d{1,2}\$|\(\w{1,40}\))?[-+\#0']?[\d*]{0,3}(?:\.[\d*]{1,3})?[hlLz]{0,2}[A-Za-z@] | %L?\d+
    | \$?\{\{?[\w.:!,\ -]{0,40}\}\}? | \$\(\w{1,40}\) | \$[A-Za-z_]\w*\$? | \#\w{1,40}\#
    | \\[nrt]
    """,
    re.VERBOSE | re.ASCII,
)
_ENTITY = re.compile(r"&#?\w{1,32};")
_ACCELERATOR_IN_BRACKETS = re.compile(r"[(（][_~&][A-Za-z0-9][)）]")
_ACCELERATOR = re.compile(r"[_~&](?=[A-Za-zÀ-ɏ])")


def plain_text(text: str) -> str:
    text = _NOT_TEXT.sub(GAP, _INLINE_TAG.sub("", text))
    # Only whole entities: html.unescape alone would take the start of "&notes" for one.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def plain_message(text: str) -> str:
    """The words of a program's message, which may also mark one letter as its key: E_xit, 開く(~O)."""
    text = _ACCELERATOR_IN_BRACKETS.sub("", plain_text(text))
    pieces = _ACCELERATOR.split(text, maxsplit=2)
    return "".join(pieces) if len(pieces) == 2 else text

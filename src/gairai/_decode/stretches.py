"""Find the stretches of Latin text that stand in text of another script."""

import re
from collections.abc import Iterator

_LETTERS = "A-Za-zＡ-Ｚａ-ｚÀ-ÖØ-öø-ɏḀ-ỿ"
_CHARACTER = f"[{_LETTERS}0-9０-９][\u0300-\u036f]*"
_INNER_SIGN = r"(?:[-‐‑_./&+@'’－＿．／＆＋＠＇]|(?<=\d),(?=\d{3}))"
_FINAL_SIGN = rf"(?:[+＋#＃]+(?!{_CHARACTER})|(?<=[.．][{_LETTERS}])[.．])"
_TOKEN = re.compile(f"(?:{_CHARACTER})+(?:{_INNER_SIGN}(?:{_CHARACTER})+)*{_FINAL_SIGN}?")
_LETTER = re.compile(f"[{_LETTERS}]")
_GAP = re.compile("[ \u00a0\u3000](?:[&＆][ \u00a0\u3000])?")


def latin_stretches(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each run of Latin tokens. A number that stands alone is in none."""
    stretch: tuple[int, int] | None = None
    for token in _TOKEN.finditer(text):
        if not _LETTER.search(token[0]):
            continue
        if stretch and _GAP.fullmatch(text, stretch[1], token.start()):
            stretch = stretch[0], token.end()
            continue
        if stretch:
            yield stretch
        stretch = token.span()
    if stretch:
        yield stretch

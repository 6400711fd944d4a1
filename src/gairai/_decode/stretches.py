"""Find the stretches of Latin text that stand in text of another script."""

import re
from collections.abc import Callable, Iterator

from gairai._decode.tokens import LATIN

_LETTERS = f"{LATIN}Ａ-Ｚａ-ｚ"
_CHARACTER = f"[{_LETTERS}0-9０-９][\u0300-\u036f]*"
_INNER_SIGN = r"(?:[-‐‑_./&+@'’－＿．／＆＋＠＇]|(?<=\d),(?=\d{3}))"
_FINAL_SIGN = rf"(?:[+＋#＃]+(?!{_CHARACTER}))"
_TOKEN = re.compile(f"(?:{_CHARACTER})+(?:{_INNER_SIGN}(?:{_CHARACTER})+)*{_FINAL_SIGN}?")
_LETTER = re.compile(f"[{_LETTERS}]")
# As in .NET; after a sentence a full stop is followed by a space.
_LEADING_DOT = re.compile(r"(?<![.．…,)\]])\.(?=[A-Z]{2}|[a-z])")
_GAP = re.compile("[ \u00a0\u3000](?:[&＆][ \u00a0\u3000])?")


def latin_stretches(
    text: str, reads_dots: Callable[[str], bool] = lambda _: False
) -> Iterator[tuple[int, int]]:
    """The start and end of each run of Latin tokens. A number that stands alone is in none.

    A full stop beside a token belongs to it if the token with it `reads_dots`, as an abbreviation does.
    """
    stretch: tuple[int, int] | None = None
    for token in _TOKEN.finditer(text):
        if not _LETTER.search(token[0]):
            continue
        start, end = token.span()
        if start and _LEADING_DOT.match(text, start - 1) and reads_dots(text[start - 1 : end]):
            start -= 1
        if text.startswith((".", "．"), end) and reads_dots(text[start : end + 1]):
            end += 1
        if stretch and _GAP.fullmatch(text, stretch[1], start):
            stretch = stretch[0], end
            continue
        if stretch:
            yield stretch
        stretch = start, end
    if stretch:
        yield stretch

"""A user dictionary for Open JTalk, which tells it how to say each original."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from gairai._errors import InputError
from gairai._mine.tally import MinedPair

# NAIST-jdic's context ids and features for a proper noun, and a cost that beats the letters' own entries.
_NOUN = (1348, 1348, 1000, "名詞", "固有名詞", "一般", "*", "*", "*")
# Open JTalk widens its input before MeCab sees it, and not always as Unicode would.
_WIDE = str.maketrans(
    {chr(code): chr(code + 0xFEE0) for code in range(0x21, 0x7F)}
    | dict(zip(" \"'-\\`~", "\u3000”’−￥‘〜", strict=True))
)
_SEPARATORS = re.compile(r"[\s・=゠]")
_KATAKANA = re.compile("[ァ-ヴー]+")
_MORA = re.compile(".[ァィゥェォャュョヮ]?")
_ACCENT_FROM_END = 3


def open_jtalk_rows(entries: Iterable[MinedPair]) -> Iterator[tuple[object, ...]]:
    """A row for each original, with its most confident reading. Either side of a pair may be the reading."""
    readings: dict[str, str] = {}
    for entry in sorted(entries, key=lambda entry: (-entry.confidence, -entry.count)):
        source, target = (unicodedata.normalize("NFKC", text) for text in (entry.source, entry.target))
        for reading, original in (_SEPARATORS.sub("", source), target), (_SEPARATORS.sub("", target), source):
            if _KATAKANA.fullmatch(reading):
                readings.setdefault(" ".join(original.split()).translate(_WIDE), reading)
                break
        else:
            raise InputError(
                f"Open JTalk needs a reading in katakana, which {entry.source!r}, {entry.target!r} lacks; "
                "correct the pair, or leave it out with --exclude"
            )
    for surface, reading in readings.items():
        morae = _MORA.findall(reading)
        yield surface, *_NOUN, surface, reading, reading, f"{_accent(morae)}/{len(morae)}", "*"


def _accent(morae: list[str]) -> int:
    """Most loanwords fall after the third mora from the end, or after the start of its syllable."""
    accent = max(len(morae) - _ACCENT_FROM_END + 1, 1)
    while accent > 1 and morae[accent - 1] in "ーッン":
        accent -= 1
    return accent

"""Judge which legacy encoding gives real text.

The bytes of one East Asian encoding are often valid in another, and one piped word is too little for a
statistical detector. But each national standard puts its everyday characters in a first tier, and a wrong
reading strays outside it.
"""

import re
from collections.abc import Mapping
from functools import cache

_MIN_EVERYDAY_SHARE = 0.7
_CLEAR_LEAD = 0.1
_MAX_DAMAGED_SHARE = 0.02

# An encoding, and the first and last two-byte codes of a tier in it.
_Tier = tuple[str, int, int]
_JAPANESE = (("euc_jp", 0xA1A1, 0xA5FE), ("euc_jp", 0xB0A1, 0xCFFE), ("cp932", 0x8140, 0x81FC))
_NEC_SIGNS = ("cp932", 0x8740, 0x879C)  # such as ① and Ⅲ
_SIMPLIFIED = (("gb18030", 0xA1A1, 0xA1FE), ("gb2312", 0xA3A1, 0xA3FE), ("gb2312", 0xB0A1, 0xD7FE))
_TRADITIONAL = (("big5", 0xA140, 0xA2FE), ("big5", 0xA440, 0xC67E))
_KOREAN = (("euc_kr", 0xA1A1, 0xA3FE), ("euc_kr", 0xB0A1, 0xC8FE))
_FIRST_TIERS: dict[str, tuple[_Tier, ...]] = {
    "cp932": _JAPANESE,
    "euc_jp": _JAPANESE,
    "gb18030": _SIMPLIFIED + _TRADITIONAL,
    "cp950": _TRADITIONAL,
    "cp949": _KOREAN,
}

_NON_ASCII = re.compile(r"[^\0-\x7f]")
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
# A word in half-width kana starts with a full-size one, and voices only what can be voiced.
_HALF_WIDTH_WORD = re.compile("(?<![｡-ﾟ])(?:(?![ｧ-ｰﾝ])(?:[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｦ-ﾝ]){2,}+[･､｡]?)++(?![｡-ﾟ])")
# What a two-byte encoding makes of an accented letter or a curly apostrophe and the letter after it.
_IDEOGRAPH_IN_LATIN_WORD = re.compile(r"(?<=[A-Za-z])[一-鿿](?![^\0-\x7f])|(?<![^\0-\x7f])[一-鿿](?=[a-z])")
_WESTERN_LETTERS = re.compile(r"(?<![^\0-\x7f])[À-ÖØ-öø-ſ‘’“”«»–—…€°\xa0]{1,3}(?![^\0-\x7f])")


def plausible_encodings(readings: Mapping[str, str], damage: str) -> list[str]:
    """The encodings whose reading of one sample is real text: none, a clear winner, or close rivals."""
    shares = {
        encoding: _everyday_share(text, encoding)
        for encoding, text in readings.items()
        if text.count(damage) <= _MAX_DAMAGED_SHARE * len(_NON_ASCII.findall(text))
    }
    best = max(shares.values(), default=0.0)
    if best < _MIN_EVERYDAY_SHARE:
        return []
    rivals = {readings[encoding]: encoding for encoding in shares if shares[encoding] > best - _CLEAR_LEAD}
    # Everyday Chinese and Korean have the very bytes of everyday kanji, so only kana can prove EUC-JP.
    if list(rivals.values()) == ["euc_jp"] and not _KANA.search(readings["euc_jp"]):
        return []
    return list(rivals.values())


def suggest_encoding(sample: bytes) -> str | None:
    """A guess among all encodings, good enough for a hint but not to act on."""
    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    return match.encoding if match else None


def _everyday_share(text: str, encoding: str) -> float:
    characters = _NON_ASCII.findall(text)
    if not characters:
        return 0.0
    tiers = _FIRST_TIERS.get(encoding)
    if tiers is None:
        return sum(map(len, _WESTERN_LETTERS.findall(text))) / len(characters)
    # Alone they prove nothing: half-width kana in Shift_JIS have their bytes in EUC-JP.
    if tiers == _JAPANESE and _KANA.search(text):
        tiers += (_NEC_SIGNS,)
    everyday = sum(map(_characters_of(tiers).__contains__, _IDEOGRAPH_IN_LATIN_WORD.sub("", text)))
    return (everyday + sum(map(len, _HALF_WIDTH_WORD.findall(text)))) / len(characters)


@cache
def _characters_of(tiers: tuple[_Tier, ...]) -> frozenset[str]:
    readings = (
        code.to_bytes(2).decode(encoding, "replace")
        for encoding, first, last in tiers
        for code in range(first, last + 1)
    )
    return frozenset(reading for reading in readings if len(reading) == 1) - {"\ufffd"}

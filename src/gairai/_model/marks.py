"""The labels that annotate a path through the cascade. They are Unicode's noncharacters, so no text has them.

A path is a kind's mark and then entries. An entry is its text, the mark of what spelled it, and a gap.
`src/native/marks.h` has the same numbers for the marks up to FIXED.
"""

NAMES: dict[str, str] = {}
"""The name of each mark."""


def _marks(*names: str) -> str:
    marks = "".join(chr(0xFDD0 + len(NAMES) + offset) for offset in range(len(names)))
    NAMES.update(zip(marks, names, strict=True))
    return marks


GAPS = _marks("end", "separated", "unseparated", "solid", "prefixed", "apart", "adjacent")
END = GAPS[0]
SEPARATED = GAPS[1]  # a space where the source has a separator
UNSEPARATED = GAPS[2]  # a space where it has none
SOLID = GAPS[3]  # no space between two words, as in a brand
PREFIXED = GAPS[4]  # no space after a word that Words lists as a prefix
APART = GAPS[5]  # a space beside text that passes through
ADJACENT = GAPS[6]  # none there
INNER_GAPS = UNSEPARATED + SOLID + PREFIXED  # between the entries of one piece
SPACED_GAPS = SEPARATED + UNSEPARATED + APART

CASES = _marks("lower", "capitalized", "capitals")
"""How a word begins: with no capital, with one, or with two."""
CAPITALIZED, IN_CAPITALS = CASES[1], CASES[2]
CARRIED_CASES = CAPITALIZED + IN_CAPITALS
"""These also stand before a piece that starts with a capital or is all capitals, and before its entries."""

OVERRULING = _marks("overruling")
"""Stands before the mark of a dictionary's entry that is one word, though its source has a separator."""

ENTRIES = _marks(
    *("other", "fixed", "listed", "new", "acronym", "clipping", "stem"),
    *("attested", "common", "rare", "loose", "added"),
)
OTHER = ENTRIES[0]  # text that passes through
FIXED = ENTRIES[1]  # from the user's dictionary
LISTED, NEW, ACRONYM = ENTRIES[2], ENTRIES[3], ENTRIES[4]  # generated, with Words, Letters or Acronyms
CLIPPING = ENTRIES[5]  # a listed clipping
STEM = ENTRIES[6]  # the start of an attested source, as a new clipping would have it
ATTESTED = ENTRIES[7]  # from Dictionary, like those below
COMMON = ENTRIES[8]  # its source is attested many times
RARE = ENTRIES[9]  # its source is attested less than once
LOOSE = ENTRIES[10]  # the rules would not have generated it
ADDED = ENTRIES[11]  # a user added it to a base model
GENERATED = LISTED + NEW + ACRONYM

_KIND_NAMES = ("term", "technical", "person", "place", "title", "brand")
KINDS = dict(zip(_KIND_NAMES, _marks(*_KIND_NAMES), strict=True))
"""The mark of each kind of phrase. Every model has the first."""
CAPITALIZING = "".join(KINDS[name] for name in ("person", "place", "title", "brand"))

FIRST_TAG = 0xF000
"""The tags of words are private-use characters from here on."""
FIRST_WORD = 0x10000
"""A word n-gram numbers its words from here on."""
UNKNOWN_WORD = "\x01"

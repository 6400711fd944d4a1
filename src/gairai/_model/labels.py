"""What the labels of a model's FSTs mean: code points, a few marks, and the numbers of rules."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

from gairai._errors import ModelError
from gairai._model.manifest import REMEDY

Rule = tuple[str, str]
"""A chunk of the romanized source, and what it is rewritten as."""

Scored = tuple[str, float]
"""A string and its cost, in nats."""

SPACE = " "
TAB = "\t"  # between a key and its value, in an acceptor that serves as a table
JOIN = "\x1f"  # ends a word-list entry that is written solid with the next word

# Word frequencies are counted in nats above this share, about that of the 50,000th English word.
USUAL_SHARE = 4e-7

_WORD_BREAKS = re.compile(r"[\s\x00-\x1f\-‐‑–—]+")
_SYMBOL_TABLE = re.compile(r"<eps>\t0\n(?:[^\0\t\n]++\t[0-9]{1,7}\n)*+")
_ESCAPED = re.compile(r"%([0-9A-F]{1,4});")
_NEEDS_ESCAPE = re.compile(r"[%:/<\s\x00-\x1f]")


def fold(target: str) -> str:
    """The form in which targets are modelled and compared: lower case, with single spaces for hyphens."""
    return SPACE.join(words_of(target.lower()))


@cache
def case_pairs() -> tuple[str, str]:
    """The capitals of the alphabets that targets are written in and the hyphen, and what each folds to."""
    characters = map(chr, [*range(0x41, 0x530), *range(0x1E00, 0x2000)])
    uppers = "".join([c for c in characters if c.lower() != c and len(c.lower()) == 1])
    return uppers + "-", "".join(map(str.lower, uppers)) + SPACE


def words_of(target: str) -> list[str]:
    if target.isascii() and target.isalpha():
        return [target]
    return _WORD_BREAKS.sub(SPACE, unicodedata.normalize("NFC", target).replace("’", "'")).split()


def rule_symbols(rules: Iterable[Rule]) -> bytes:
    """An OpenFst symbol table that names the rules `source:target`, from label 1."""
    seen: Counter[str] = Counter()
    symbols = []
    for source, target in rules:
        symbol = f"{_escape(source)}:{_escape(target)}"
        seen[symbol] += 1
        symbols.append(symbol if seen[symbol] == 1 else f"{symbol}/{seen[symbol]}")
    return _symbol_table(enumerate(symbols, 1))


def read_rules(symbol_table: bytes) -> list[Rule]:
    symbols = _cells(symbol_table)[2::2]
    chunks = (symbol.partition("/")[0].partition(":") for symbol in symbols)
    return [(unescaped(source), unescaped(target)) for source, _, target in chunks]


def read_symbols(symbol_table: bytes) -> dict[int, str]:
    """The name of each label, as it is written in the table."""
    cells = _cells(symbol_table)
    return dict(zip(map(int, cells[1::2]), cells[::2], strict=True))


def character_symbols(characters: Iterable[str]) -> bytes:
    """An OpenFst symbol table for FSTs whose labels are code points."""
    return _symbol_table((ord(character), _escape(character)) for character in sorted(set(characters)))


def _symbol_table(symbols: Iterable[tuple[int, str]]) -> bytes:
    return "".join(["<eps>\t0\n", *(f"{symbol}\t{label}\n" for label, symbol in symbols)]).encode()


def _escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"%{ord(match[0]):X};", text)


def unescaped(symbol: str) -> str:
    """The text that a symbol stands for: `%3A;` is a colon."""
    return _ESCAPED.sub(_escaped_character, symbol) if "%" in symbol else symbol


def _escaped_character(escape: re.Match[str]) -> str:
    character = chr(int(escape[1], 16))
    return character if _NEEDS_ESCAPE.match(character) else escape[0]


def _cells(symbol_table: bytes) -> list[str]:
    """Symbols and their labels, by turns."""
    text = symbol_table.decode(errors="replace")
    if not _SYMBOL_TABLE.fullmatch(text):
        raise ModelError(f"a symbol table (.syms) of the model is not one that gairai wrote; {REMEDY}")
    return text[:-1].replace("\n", TAB).split(TAB)

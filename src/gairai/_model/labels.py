"""What the labels of a model's FSTs mean: code points, a few marks, and the numbers of rules."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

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
_ESCAPED = re.compile(r"%([0-9A-F]+);")
_NEEDS_ESCAPE = re.compile(r"[%:/<\s\x00-\x1f]")


def fold(target: str) -> str:
    """The form in which targets are modelled and compared: lower case, with single spaces for hyphens."""
    return SPACE.join(words_of(target.lower()))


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
    symbols = (line.partition(TAB)[0].partition("/")[0] for line in symbol_table.decode().split("\n")[1:-1])
    chunks = (symbol.partition(":") for symbol in symbols)
    return [(_unescape(source), _unescape(target)) for source, _, target in chunks]


def character_symbols(characters: Iterable[str]) -> bytes:
    """An OpenFst symbol table for FSTs whose labels are code points."""
    return _symbol_table((ord(character), _escape(character)) for character in sorted(set(characters)))


def _symbol_table(symbols: Iterable[tuple[int, str]]) -> bytes:
    return "".join(["<eps>\t0\n", *(f"{symbol}\t{label}\n" for label, symbol in symbols)]).encode()


def _escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"%{ord(match[0]):X};", text)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "%" in text else text

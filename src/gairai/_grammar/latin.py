"""The characters that Tokenize reads. They are the same in every grammar, so a model need not list them."""

TOKENIZED = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xC0, 0x100)])) - set("×÷")

PARTING = "-"
"""In Tokenize's output, this stands between two words of one token."""

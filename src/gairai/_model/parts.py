"""The parts of a cascade, each with the name of its file in a model's folder."""

from enum import StrEnum


class Part(StrEnum):
    NORMALIZE = "normalize.fst"
    CASED = "cased.fst"  # Normalize, but leaving the capitals of a source script that has them
    ROMANIZE = "romanize.fst"
    EDITS = "edits.fst"
    EDIT_RULES = "edits.syms"
    WORDS = "words.fst"
    LETTERS = "letters.fst"
    ACRONYMS = "acronyms.fst"
    SOUNDS = "sounds.fst"
    SOUND_RULES = "sounds.syms"
    PRONUNCIATIONS = "pronunciations.fst"
    DICTIONARY = "dictionary.fst"
    CLIPPINGS = "clippings.fst"
    CAPITALS = "capitals.fst"
    TAGS = "tags.fst"
    KINDS = "kinds.fst"
    VOCABULARY = "vocabulary.fst"
    PHRASES = "phrases.fst"
    MINOR_WORDS = "minor-words.fst"
    CHARACTERS = "characters.syms"

    # What Words subtracts, and what the confidence reads.
    GUIDE = "guide.fst"
    BORROWED = "borrowed.fst"
    UNBORROWED = "native.fst"
    UNBORROWED_WORDS = "native-words.fst"
    GUESSES = "guesses.fst"

    # For decoding in reverse.
    UNROMANIZE = "unromanize.fst"
    ROMANIZED = "romanized.fst"
    REVERSE_DICTIONARY = "reverse.fst"
    REVERSE_RULES = "reverse.syms"
    USAGE = "usage.fst"
    TOKENIZE = "tokenize.fst"
    REPAIR = "repair.fst"
    VARIANTS = "variants.fst"

    # Built from a user's arguments when a model is opened, and never stored.
    USER_WORDS = "user-words.fst"
    USER_CAPITALS = "user-capitals.fst"
    USER_VOCABULARY = "user-vocabulary.fst"
    USER_PHRASES = "user-phrases.fst"
    USER_DICTIONARY = "user-dictionary.fst"
    CONSTRAINT = "constraint.fst"

"""Cut a normalized item into the pieces that the search reads: words in the script, and other text."""

import re
from itertools import accumulate, pairwise

from gairai._decode.script import Script
from gairai._model.labels import SPACE
from gairai._model.marks import ADJACENT, APART, CAPITALIZED, IN_CAPITALS, NAMES, OTHER, SEPARATED

# A space divides other text from a word if it has a letter or a digit on that side, beyond these signs.
LEADING_SIGNS = "$£¥€#"
TRAILING_SIGNS = "%+#°!.)"

_STARTS_APART = re.compile(rf"\s|[{LEADING_SIGNS}]?[^\W_]")
_ENDS_APART = re.compile(rf"(?:\s|[^\W_][{TRAILING_SIGNS}]*)\Z")
_WITHOUT_MARKS = str.maketrans(dict.fromkeys(NAMES, "\ufffd"))


def marked_pieces(cased: str, script: Script) -> str:
    """The pieces with a gap's mark between each two; "" if none is a word.

    OTHER stands before other text, and the mark of its case before a word that starts with a capital.
    """
    if script.words.fullmatch(cased):
        return cased
    pieces = script.split_words(script.lowered(cased))
    if len(pieces) == 1:
        return ""
    bounds = list(pairwise(accumulate(map(len, pieces), initial=0)))
    for index in range(1, len(pieces), 2):
        pieces[index] = _case_of(cased[slice(*bounds[index])], script) + pieces[index]
    for index in range(0, len(pieces), 2):
        is_first, is_last = not index, index == len(pieces) - 1
        text = script.spaced(pieces[index]).translate(_WITHOUT_MARKS)
        if not text.strip():
            pieces[index] = "" if is_first or is_last else SEPARATED
            continue
        before = "" if is_first else APART if _STARTS_APART.match(text) else ADJACENT
        after = "" if is_last else APART if _ENDS_APART.search(text) else ADJACENT
        pieces[index] = before + OTHER + SPACE.join(text.split()) + after
    return "".join(pieces)


def _case_of(word: str, script: Script) -> str:
    if word[0] not in script.smalls:
        return ""
    return IN_CAPITALS if len(word) > 1 and script.smalls.keys() >= set(word) else CAPITALIZED

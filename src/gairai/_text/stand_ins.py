"""Let the contexts of a stage see the characters that are outside its alphabet."""

import re

ANY_IDEOGRAPH = "〓"
ANY_CHARACTER = "\ufffd"

_IDEOGRAPHS = "[々〆〇\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"


class StandIns:
    """Shows a stage one character for every ideograph that it lacks, and another for all else it lacks."""

    def __init__(self, alphabet: str, for_ideographs: str = ANY_IDEOGRAPH) -> None:
        """`alphabet` is the inside of a character class. A stand-in that is not in it is not used."""
        known = re.compile(f"[{alphabet}]" if alphabet else "(?!)")
        self._other = ANY_CHARACTER if known.match(ANY_CHARACTER) else ""
        self._ideograph = next(filter(known.match, for_ideographs), self._other)
        self._is_ideograph = re.compile(_IDEOGRAPHS).match  # not on import, as it takes milliseconds
        self._unknown = re.compile(f"(?!{known.pattern}).", re.S)

    def shown(self, text: str) -> str:
        return self._unknown.sub(lambda unknown: self._stand_in(unknown[0]) or unknown[0], text)

    def restored(self, output: str, text: str) -> str | None:
        """What the stage made of `shown(text)`, with the real characters; None if it rewrote a stand-in."""
        stand_ins = {self._other, self._ideograph}
        hidden = [real for real, shown in zip(text, self.shown(text), strict=True) if shown in stand_ins]
        if sum(character in stand_ins for character in output) != len(hidden):
            return None
        reals = iter(hidden)
        return "".join([next(reals) if character in stand_ins else character for character in output])

    def _stand_in(self, character: str) -> str:
        return self._ideograph if self._is_ideograph(character) else self._other

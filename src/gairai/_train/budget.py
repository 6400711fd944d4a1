"""Share a size limit among a model's parts, and shrink each to its share."""

from collections.abc import Callable, Mapping

from gairai._errors import InputError

Files = dict[str, bytes]

# In the order in which the parts are built: what one leaves unused goes to those after it.
SHARES = {
    "guide": 2.0,
    "edits": 12.0,
    "letters": 4.0,
    "pronunciations": 6.0,
    "capitals": 3.5,
    "native": 4.0,
    "usage": 3.0,
    "reverse": 5.5,
    "words": 42.0,
    "tags": 9.0,
    "phrases": 19.0,
    "dictionary": 31.0,
}
_MANIFEST_BYTES = 20_000
_TRIES = 12


class Budget:
    """Collects a model's files within `megabytes`, or without limit for None."""

    def __init__(self, megabytes: float | None) -> None:
        self.files: Files = {}
        self._megabytes, self._shares = megabytes, dict(SHARES)

    @property
    def is_limited(self) -> bool:
        return self._megabytes is not None

    def add(self, files: Mapping[str, bytes]) -> None:
        self.files |= files

    def skip(self, *parts: str) -> None:
        for part in parts:
            del self._shares[part]

    def fit(self, part: str, count: int, build: Callable[[int], Files]) -> None:
        """Add `build(n)` for about the largest n up to `count` that the part's share has room for."""
        if part not in self._shares:
            return
        share = self._shares[part] / sum(self._shares.values())
        self.skip(part)
        files = build(count)
        if self._megabytes is not None:
            left = self._megabytes * 1e6 - _MANIFEST_BYTES - _size(self.files)
            for _ in range(_TRIES):
                if _size(files) <= left * share or not count:
                    break
                # Size grows more slowly than the count, as entries share their beginnings and ends.
                count = int(count * 0.98 * (max(left, 0) * share / _size(files)) ** 1.25)
                files = build(count)
            if _size(files) > left:
                raise InputError(
                    f"the grammar, the rules and the training pairs alone exceed {self._megabytes:g} MB; "
                    "raise --max-size"
                )
        self.add(files)


def _size(files: Files) -> int:
    return sum(map(len, files.values()))

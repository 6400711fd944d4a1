"""What becomes of a line that cannot be used: an error, or a warning and a count."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from gairai._errors import InputError

Warn = Callable[[str], None]
# Takes a line's number, and the cause with its remedy.
OnBroken = Callable[[int, str], None]

_LINES_NAMED = 5


def warn_on_stderr(message: str) -> None:
    """A warning that cannot be shown is dropped, as Python's own are, and costs no results."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"warning: {message}", file=sys.stderr)


def refuse(name: str) -> OnBroken:
    """Stop at the first broken line of the file `name`."""

    def raise_error(line: int, cause: str) -> None:
        raise InputError(f"{name}, line {line}: {cause}")

    return raise_error


@contextmanager
def without_flags(remedy: str) -> Iterator[None]:
    """Wrap the reading of a file that no flag reaches, so that an error advises `remedy` and not a flag."""
    try:
        yield
    except InputError as error:
        cause, _, advice = str(error).rpartition("; ")
        if "--" not in advice:
            raise
        raise InputError(f"{cause}; {remedy}") from error


class BrokenLines:
    """Counts the broken lines of one file, and keeps the first few to name."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._first: list[tuple[int, str]] = []
        self._count = 0

    def __call__(self, line: int, cause: str) -> None:
        self._count += 1
        self._first = sorted([*self._first, (line, cause)])[:_LINES_NAMED]

    def report(self, warn: Warn, outcome: str = "skipped") -> None:
        for line, cause in self._first:
            warn(f"{self._name}, line {line} {outcome}: {cause}")
        if self._count > len(self._first):
            warn(f"{self._name}: {self._count:,} lines {outcome} in all")

    def nothing_usable(self, things: str) -> InputError:
        """The error for a file that gave no `things`."""
        if not self._first:
            return InputError(f"{self._name}: holds no {things}; check that it is the right file")
        line, cause = self._first[0]
        return InputError(f"{self._name}: holds no usable {things}; line {line}: {cause}")

"""What becomes of a record that is not used: an error, or a warning and a count."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from gairai._errors import InputError

Warn = Callable[[str], None]
# Takes a line's number, and the cause with its remedy.
OnBroken = Callable[[int, str], None]

_LINES_NAMED = 5
_REASONS_NAMED = 8
_QUOTED = re.compile(r"""(?<!\w)(['"]).*\1""")


class NothingToUseError(InputError):
    """A sound file, all of whose records were left out."""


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
    """Counts what is not used of one file, by reason, and keeps the first few broken lines to name."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._first: list[tuple[int, str]] = []
        self._faults: Counter[str] = Counter()
        self._left_out: Counter[str] = Counter()
        self._doubts: dict[str, int] = {}

    def __call__(self, line: int, cause: str) -> None:
        # Without its quotation and its remedy, a cause is one of few.
        self._faults[_QUOTED.sub("'…'", cause.rpartition("; ")[0] or cause)] += 1
        self._first = sorted([*self._first, (line, cause)])[:_LINES_NAMED]

    def leave_out(self, reason: str) -> None:
        """Count a sound record that is of no use. `reason` follows a number, as in "3 fuzzy"."""
        self._left_out[reason] += 1

    def doubt(self, line: int, remark: str) -> None:
        """Remark, once a file, on a line that is used although it could mean something else."""
        self._doubts.setdefault(remark, line)

    def report(self, warn: Warn, outcome: str = "skipped") -> None:
        for remark, line in self._doubts.items():
            warn(f"{self._name}, line {line}: {remark}")
        for line, cause in self._first:
            warn(f"{self._name}, line {line} {outcome}: {cause}")
        if self._left_out:
            warn(f"{self._name}: {self._summary()}")
        elif len(self._first) > 1:
            warn(f"{self._name}: {self._faults.total():,} lines {outcome} in all: {self._reasons()}")

    def nothing_usable(self, things: str) -> InputError:
        """The error for a file that gave no `things`."""
        if self._left_out:
            return NothingToUseError(f"{self._name}: holds no usable {things}; {self._summary()}")
        if not self._first:
            return InputError(f"{self._name}: holds no {things}; check that it is the right file")
        line, cause = self._first[0]
        return InputError(f"{self._name}: holds no usable {things}; line {line}: {cause}")

    def _summary(self) -> str:
        total = self._faults.total() + self._left_out.total()
        return f"{total:,} record{'s' * (total > 1)} left out: {self._reasons()}"

    def _reasons(self) -> str:
        reasons = self._left_out + Counter({f"as {cause}": count for cause, count in self._faults.items()})
        named = reasons.most_common(_REASONS_NAMED)
        if others := reasons.total() - sum(count for _, count in named):
            named.append(("for other reasons", others))
        return ", ".join(f"{count:,} {reason}" for reason, count in named)

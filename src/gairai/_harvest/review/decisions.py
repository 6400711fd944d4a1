"""The review file of a run: a journal of decisions that is only ever added to.

After a line that names the format, each line is a step, which holds some decisions, or the undoing of a step.
A line counts whole or not at all, and so a correction or an imported sheet is never half saved.
"""

import json
import os
import sys
import unicodedata
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from io import FileIO
from pathlib import Path

from gairai._errors import InputError
from gairai._text.atomic import writing

REVIEW_FILE = "review.jsonl"
FORMAT = 1

_KIND = "gairai review"


@dataclass(frozen=True, slots=True)
class Decision:
    """A verdict on one pair. A correction is two: the old pair rejected, then the new one accepted."""

    source: str
    target: str
    accepted: bool


def correction(source: str, shown: str, typed: str) -> list[Decision]:
    """The decisions that put the target `typed` in the place of `shown`."""
    target = unicodedata.normalize("NFKC", typed)  # an input method gives full-width letters
    if shown in (typed, target):
        return [Decision(source, shown, accepted=True)]
    return [Decision(source, shown, accepted=False), Decision(source, target, accepted=True)]


def read_decisions(run: Path) -> list[Decision]:
    """The latest decision on each pair, oldest first, leaving out what was undone."""
    path = run / REVIEW_FILE
    try:
        with FileIO(path) as file:
            _lock(file)
            content = file.readall()
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check its permissions") from error
    latest: dict[tuple[str, str], Decision] = {}
    for step in _steps(_without_torn_line(content), path):
        for decision in step:
            latest.pop((decision.source, decision.target), None)
            latest[decision.source, decision.target] = decision
    return list(latest.values())


def save_decisions(run: Path, decisions: Iterable[Decision]) -> str:
    """Put `decisions` on disk as one step, and return the name by which `undo_step` knows it."""
    step = os.urandom(6).hex()
    _append(run / REVIEW_FILE, {"step": step, "decisions": [asdict(each) for each in decisions]})
    return step


def undo_step(run: Path, step: str) -> None:
    """Take back one step, and leave those that another reviewer has saved since."""
    _append(run / REVIEW_FILE, {"undo": step})


def _steps(content: bytes, path: Path) -> Iterable[list[Decision]]:
    steps: dict[str, list[Decision]] = {}
    for number, line in enumerate(content.splitlines(), 1):
        try:
            match json.loads(line.strip() or "{}"):
                case {"kind": kind, "format": int(version)} if kind == _KIND:
                    if version > FORMAT:
                        raise InputError(
                            f"{path}: review format {version} is newer than this release; upgrade gairai"
                        )
                case {"step": str(step), "decisions": list(decisions)}:
                    steps[step] = list(map(_decision, decisions))
                case {"undo": str(step)}:
                    steps.pop(step, None)
                case other if other != {}:
                    raise ValueError(other)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}, line {number}: damaged; repair or delete that line") from error
    return steps.values()


def _decision(fields: object) -> Decision:
    match fields:
        case {"source": str(source), "target": str(target), "accepted": bool(accepted)}:
            return Decision(source, target, accepted)
    raise ValueError(fields)


def _without_torn_line(content: bytes) -> bytes:
    """A kill or a power cut can leave part of a last line, of which no one was told that it was saved."""
    last = content.rpartition(b"\n")[2]
    try:
        json.loads(last)
    except (ValueError, RecursionError):
        return content.removesuffix(last)
    return content


def _append(path: Path, entry: dict[str, object]) -> None:
    with writing(str(path)), FileIO(path, "a+") as file:
        _lock(file)
        file.seek(0)
        content = _without_torn_line(file.readall())
        _steps(content, path)  # refuses a damaged or a newer file
        addition = _line(entry)
        if not content:
            addition = _line({"kind": _KIND, "format": FORMAT}) + addition
        elif not content.endswith(b"\n"):
            addition = b"\n" + addition
        file.truncate(len(content))
        try:
            while addition:
                addition = addition[file.write(addition) :]
            os.fsync(file.fileno())
        except OSError:
            file.truncate(len(content))
            raise


def _line(entry: dict[str, object]) -> bytes:
    # A lone surrogate becomes the escape that JSON has for it.
    return json.dumps(entry, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"


def _lock(file: FileIO) -> None:
    """Wait for any other reviewer to finish a line. Closing the file lets go."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX if file.writable() else fcntl.LOCK_SH)

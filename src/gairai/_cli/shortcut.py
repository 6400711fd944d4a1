"""Read the commonest `decode` commands without click, which takes longer to import than a model to open.

Whatever is not plainly right is left to click, so that help and errors have one source.
"""

import os
from collections.abc import Sequence
from typing import NamedTuple

from gairai._limits import ANSWERS, THREADS

_FLAGS = {"--fast": "fast", "--reverse": "reverse"}
_OPTIONS = {
    **dict.fromkeys(["-i", "--input"], "file"),
    **dict.fromkeys(["-m", "--model"], "model"),
    **dict.fromkeys(["-j", "--jobs"], "jobs"),
    "-n": "n",
    "--format": "format",
}
_RANGES = {"n": range(1, ANSWERS + 1), "jobs": range(THREADS + 1)}
_LONGEST_NUMBER = 9


class PlainDecode(NamedTuple):
    texts: list[str]
    values: dict[str, str]
    flags: set[str]

    def run(self) -> None:
        from pathlib import Path

        from gairai._cli.answers import write_answers
        from gairai._cli.output import FORMATS, Output
        from gairai._decode.model import Model
        from gairai._model.folder import DEFAULT_MODEL

        texts, values, flags = self
        write_answers(
            Model(values.get("model", DEFAULT_MODEL), fast="fast" in flags),
            texts,
            Path(values["file"]) if "file" in values else None,
            Output(None, next(each for each in FORMATS if each == values.get("format", "text"))),
            n=int(values.get("n", 1)),
            reverse="reverse" in flags,
            jobs=int(values.get("jobs", 0)),
        )


def plain_decode(arguments: Sequence[str]) -> PlainDecode | None:
    words = iter(arguments)
    if next(words, None) != "decode" or os.name == "nt":  # where click expands wildcards
        return None
    command = PlainDecode([], {}, set())
    for word in words:
        if word in _FLAGS:
            command.flags.add(_FLAGS[word])
        elif word in _OPTIONS and _is_plain(_OPTIONS[word], value := next(words, "")):
            command.values[_OPTIONS[word]] = value
        elif word.startswith("-"):
            return None
        else:
            command.texts.append(word)
    return command if command.texts or "file" in command.values else None


def _is_plain(name: str, value: str) -> bool:
    if name in _RANGES:
        return value.isdecimal() and len(value) <= _LONGEST_NUMBER and int(value) in _RANGES[name]
    return value in ("text", "tsv", "csv", "jsonl") if name == "format" else bool(value)

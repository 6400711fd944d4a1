import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

from gairai._cli.group import cli


def commands(command=cli, path=()):
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


COMMANDS = dict(commands())


@pytest.mark.parametrize("path", COMMANDS, ids=" ".join)
def test_every_help_has_examples_that_parse(run, path):
    shown = run(*path, "--help").stdout.partition("Example")[2].partition("Alternatives:")[0]
    examples = [tuple(shlex.split(line)) for line in re.findall(r"gairai ((?:.*\\\n)*[^&|>\n]*)", shown)]
    assert any(example[: len(path)] == path for example in examples)
    for example in examples:
        named = max((each for each in COMMANDS if example[: len(each)] == each), key=len)
        COMMANDS[named].make_context("gairai", [word for word in example[len(named) :] if word.strip()])


def test_every_command_is_listed_without_the_kernel_or_any_extra():
    missing = "gairai._kernel", "pynini", "pywrapfst", "numpy", "openpyxl", "distributed", "filelock"
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({missing})); from gairai._cli import main; main()"
    )
    listed, refused = (
        subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, text=True)
        for arguments in (["--help"], ["score", "ペン", "pen"])
    )
    assert all(f"  {path[0]} " in listed.stdout for path in COMMANDS if path), listed.stderr
    assert re.fullmatch("Error: .* install a C.*\n", refused.stderr)


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["--help"], "アスペン"),
        (["grammar", "apply", "ja-en", "ホテル"], "ホテル"),
        (["info", "-m", "無"], "無"),
    ],
)
def test_everything_is_printed_in_utf8_whatever_the_code_page(spawn, arguments, shown):
    printed = "".join(spawn(*arguments, env=os.environ | {"PYTHONIOENCODING": "cp1252"}).communicate())
    assert shown in printed
    assert "Traceback" not in printed


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk_fails_in_one_line(spawn):
    with Path("/dev/full").open("w") as full:
        process = spawn("--help", stdout=full)
    assert process.communicate()[1] == "Error: standard output: No space left on device\n"
    assert process.returncode == 1

"""The public API and the flags change only on purpose. Running this file records them anew."""

import dataclasses
import inspect
import typing
from functools import cached_property
from pathlib import Path

import click

import gairai
from gairai._cli.group import cli

SNAPSHOT = Path(__file__).with_name("interface.txt")


def signature(function):
    """Without types, which print differently in each version of Python."""
    full = inspect.signature(function)
    parameters = [
        each.replace(annotation=each.empty, default=default(each.default))
        for each in full.parameters.values()
        if each.name not in ("self", "cls")
    ]
    return str(full.replace(parameters=parameters, return_annotation=full.empty))


def default(value):
    is_plain = isinstance(value, str | int | float | None) or value in ((), inspect.Parameter.empty)
    return value if is_plain else ...


def python_lines(name, value):
    if value.__name__ != name:
        yield f"{name} = {value.__name__}"
    elif not inspect.isclass(value):
        yield f"def {name}{signature(value)}"
    elif issubclass(value, Exception):
        yield f"exception {name}"
    else:
        yield f"{'tuple' if issubclass(value, tuple) else 'class'} {name}{signature(value)}"
        for member, definition in sorted(vars(value).items()):
            if not member.startswith("_") and inspect.isfunction(definition):
                yield f"    def {member}{signature(definition)}"
            elif not member.startswith("_") and isinstance(definition, property | cached_property):
                yield f"    property {member}"


def classes_within(hint):
    """The classes that a result's fields hold are public too, though they are not exported."""
    if dataclasses.is_dataclass(hint) or hasattr(hint, "_fields"):
        yield hint
        parts = typing.get_type_hints(hint).values()
    else:
        parts = typing.get_args(hint)
    for part in parts:
        yield from classes_within(part)


def command_lines(command, path):
    context = click.Context(command)
    arguments = [piece for each in command.params for piece in each.get_usage_pieces(context)]
    yield " ".join([path, *arguments])
    for option in command.params:
        if isinstance(option, click.Option):
            yield f"    {described(option)}"
    if isinstance(command, click.Group):
        for name in sorted(command.list_commands(context)):
            yield from command_lines(command.get_command(context, name), f"{path} {name}")


def described(option):
    words = ["/".join(option.opts + option.secondary_opts)]
    if not option.is_flag:
        words.append("|".join(getattr(option.type, "choices", ["VALUE"])) + "..." * option.multiple)
        if isinstance(option.default, str | int | float):
            words.append(f"= {option.default}")
    return " ".join(words + ["(required)"] * option.required)


def interface():
    exported = {name: getattr(gairai, name) for name in gairai.__all__}
    held = {each.__name__: each for value in exported.values() for each in classes_within(value)}
    python = [line for item in sorted((held | exported).items()) for line in python_lines(*item)]
    return "\n".join([*python, "", *command_lines(cli, "gairai"), ""]).replace("=Ellipsis", "=...")


def test_the_interface_is_as_recorded():
    assert interface().splitlines() == SNAPSHOT.read_text("utf-8").splitlines()


if __name__ == "__main__":
    SNAPSHOT.write_text(interface(), "utf-8")

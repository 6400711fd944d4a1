"""The commands of `gairai`, as click knows them."""

from importlib import import_module

import click

from gairai._cli.ending import ending_cleanly
from gairai._version import VERSION

# Each is the name of a module beside this one and of the command in it, imported only when it runs.
COMMANDS = (
    "decode",
    "annotate",
    "score",
    "train",
    "evaluate",
    "info",
    "rules",
    "grammar",
    "export",
    "mine",
    "harvest",
    "review",
    "lexicon",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"{__package__}.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> None:
        with ending_cleanly():
            super().invoke(ctx)


@click.group(
    cls=_LazyGroup,
    commands=[click.Command(name) for name in COMMANDS],  # where click looks to correct a misspelled name
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="gairai")
def cli() -> None:
    """Recover the original spelling of borrowed words.

    \b
    Example:
      gairai decode アスペンホテル
    """

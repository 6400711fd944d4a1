"""The `gairai` command. It parses and prints; the work is in the library."""

import os
import signal
import sys
import warnings
from importlib import import_module

import click

from gairai._errors import GairaiError
from gairai._version import VERSION

# Each is the name of a module here and of the command in it, imported only when it runs.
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
        return getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except KeyboardInterrupt:
            _leave_quietly(signal.SIGINT)
        except BrokenPipeError:
            _leave_quietly(getattr(signal, "SIGPIPE", 13))
        except GairaiError as error:
            raise click.ClickException(" ".join(str(error).splitlines())) from error
        except MemoryError as error:
            raise click.ClickException("out of memory; give less input at once, or more memory") from error


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="gairai")
def cli() -> None:
    """Recover the original spelling of borrowed words.

    \b
    Example:
      gairai decode アスペンホテル
    """


def main() -> None:
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        cli(prog_name="gairai")
    except OSError as error:
        raise SystemExit(f"Error: {error.filename or 'standard output'}: {error.strerror or error}") from None
    finally:
        _flush_or_discard_output()


def _flush_or_discard_output() -> None:
    """Output that a full disk has refused would fail again, noisily, as Python exits."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _leave_quietly(signal_number: int) -> None:
    """Exit as a shell expects of that signal, without waiting on threads or flushing into a closed pipe."""
    sys.stderr.flush()
    os._exit(128 + signal_number)

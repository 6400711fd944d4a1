"""The `gairai` command. It parses and prints; the work is in the library."""

import gc
import os
import signal
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from io import TextIOWrapper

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

# Commands make many small objects and few cycles, so Python's default of a few hundred only costs time.
_OBJECTS_BETWEEN_SWEEPS = 100_000


class _Stopped(KeyboardInterrupt):
    """A request to end, which unwinds as Ctrl-C does, so that drafts are deleted. It holds its signal."""


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except KeyboardInterrupt as stop:
            _die_of(stop.args[0] if isinstance(stop, _Stopped) else signal.SIGINT)
        except BrokenPipeError:
            _die_of(getattr(signal, "SIGPIPE", 13))
        except GairaiError as error:
            raise click.ClickException(" ".join(str(error).splitlines())) from error
        except MemoryError as error:
            raise click.ClickException("out of memory; give less input at once, or more memory") from error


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


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    _print_in_utf8()
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    for number in (signal.SIGTERM, signal.SIGHUP) if os.name == "posix" else ():
        if signal.getsignal(number) == signal.SIG_DFL:  # under nohup it is not
            signal.signal(number, _stop)
    try:
        cli(prog_name="gairai")
    except OSError as error:
        raise SystemExit(f"Error: {error.filename or 'standard output'}: {error.strerror or error}") from None
    finally:
        _flush_or_discard_output()
        gc.freeze()  # or Python would sweep every object once more as it exits


def _print_in_utf8() -> None:
    """As results are written. Windows gives redirected output a code page that lacks most scripts."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _flush_or_discard_output() -> None:
    """Output that a full disk has refused would fail again, noisily, as Python exits."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _stop(signal_number: int, _: object) -> None:
    raise _Stopped(signal_number)


def _die_of(signal_number: int) -> None:
    """End without waiting on threads or flushing into a closed pipe.

    A shell leaves a loop at Ctrl-C only if the command died of the signal itself.
    """
    with suppress(OSError):
        sys.stderr.flush()
    if os.name == "posix":
        signal.signal(signal_number, signal.SIG_DFL)
        signal.raise_signal(signal_number)
    os._exit(128 + signal_number)

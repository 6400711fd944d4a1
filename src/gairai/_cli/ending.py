"""How a command ends when it is stopped or fails."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from gairai._errors import GairaiError


class _Stopped(KeyboardInterrupt):
    """A request to end, which unwinds as Ctrl-C does, so that drafts are deleted. It holds its signal."""


def unwind_on_signals() -> None:
    if sys.platform != "win32":
        for number in signal.SIGTERM, signal.SIGHUP:
            if signal.getsignal(number) == signal.SIG_DFL:  # under nohup it is not
                signal.signal(number, _stop)


@contextmanager
def ending_cleanly() -> Iterator[None]:
    """Gives one line for a fault that the user can act on, and no traceback for a signal."""
    try:
        yield
    except KeyboardInterrupt as stop:
        _die_of(stop.args[0] if isinstance(stop, _Stopped) else signal.SIGINT)
    except BrokenPipeError:
        _die_of(getattr(signal, "SIGPIPE", 13))
    except (GairaiError, MemoryError) as error:
        import click

        is_memory = isinstance(error, MemoryError)
        message = "out of memory; give less input at once, or more memory" if is_memory else str(error)
        click.ClickException(" ".join(message.splitlines())).show()
        raise SystemExit(1) from error


def flush_or_discard_output() -> None:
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

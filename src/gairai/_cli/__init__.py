"""The `gairai` command. It parses and prints; the work is in the library."""

import gc
import sys
import warnings
from io import TextIOWrapper

from gairai._cli.ending import ending_cleanly, flush_or_discard_output, unwind_on_signals
from gairai._cli.shortcut import plain_decode

# Commands make many small objects and few cycles, so Python's default of a few hundred only costs time.
_OBJECTS_BETWEEN_SWEEPS = 100_000


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    _print_in_utf8()
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    unwind_on_signals()
    try:
        if decode := plain_decode(sys.argv[1:]):
            with ending_cleanly():
                decode.run()
        else:
            from gairai._cli.group import cli

            cli(prog_name="gairai")
    except OSError as error:
        raise SystemExit(f"Error: {error.filename or 'standard output'}: {error.strerror or error}") from None
    finally:
        flush_or_discard_output()
        gc.freeze()  # or Python would sweep every object once more as it exits


def _print_in_utf8() -> None:
    """As results are written. Windows gives redirected output a code page that lacks most scripts."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")

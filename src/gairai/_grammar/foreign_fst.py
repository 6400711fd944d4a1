"""Read an OpenFst binary that another program wrote."""

import subprocess
import sys

import pynini

SIGNATURE = (2125659606).to_bytes(4, sys.byteorder)

# OpenFst trusts the sizes and offsets in a file, and a wrong one ends the process that reads it. So another
# process reads the file, and passes it on only if it is sound.
_REWRITE = """
import sys, pywrapfst
fst = pywrapfst.convert(pywrapfst.Fst.read_from_string(sys.stdin.buffer.read()), "vector")
sys.stdout.buffer.write(fst.write_to_string() if fst.verify() else b"")
"""
_SECONDS, _SECONDS_A_BYTE = 20, 1e-6


def read_foreign_fst(content: bytes) -> pynini.Fst | None:
    """None if it is damaged, or no FST."""
    if not content.startswith(SIGNATURE):
        return None
    command, seconds = [sys.executable, "-P", "-c", _REWRITE], _SECONDS + _SECONDS_A_BYTE * len(content)
    try:
        rewritten = subprocess.run(command, input=content, capture_output=True, timeout=seconds, check=True)
    except subprocess.SubprocessError:
        return None
    return pynini.Fst.read_from_string(rewritten.stdout) if rewritten.stdout else None

"""Decode, annotate, score and mine with an installed gairai, on any platform and without any extra.

It is the test of a wheel, so it needs only the standard library.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[2] / "docs/samples"
# A file that is opened without an encoding gets another one on Windows.
PYTHON = sys.executable, "-X", "warn_default_encoding", "-W", "error::EncodingWarning"


def expect(text, *arguments, input=b"", output=None):
    command = [*PYTHON, "-m", "gairai", *arguments, *(["-o", output] if output else [])]
    done = subprocess.run(command, input=input, stdout=subprocess.PIPE, check=True)
    printed = (output.read_bytes() if output else done.stdout).decode()
    assert text in printed, f"{arguments} gave {printed!r}"


def main(folder):
    (folder / "用語.txt").write_bytes("ホテル\r\nレイヤーマスク\r\n".encode("cp932"))
    (folder / "pairs.tsv").write_bytes("ホテル\thotel\n".encode())
    expect("aspen hotel", "decode", "--engine", "native", "アスペンホテル")
    expect("ホテル", "decode", "--reverse", input=b"hotel\r\n")
    expect("layer mask", "decode", "--jobs", "2", "-i", folder / "用語.txt", output=folder / "結果.tsv")
    expect("hotel", "annotate", "-i", folder / "用語.txt", output=folder / "結果.tsv")
    expect("ホテル\thotel", "score", "-i", folder / "pairs.tsv")
    expect("layer mask", "mine", "parallel", "-q", SAMPLES / "messages.po")
    expect("\t", "mine", "queries", "-q", SAMPLES / "queries.ja.log", SAMPLES / "queries.en.log")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""Run Phonetisaurus, and time a process."""

import argparse
import importlib.util
import os
import subprocess
import sys
import time
from pathlib import Path


class Phonetisaurus:
    def __init__(self, work):
        work.mkdir(exist_ok=True)
        home = Path(importlib.util.find_spec("phonetisaurus").origin).parent
        self.programs, self.work = home / "bin/x86_64", work
        self.environment = os.environ | {"LD_LIBRARY_PATH": str(home / "lib/x86_64")}

    def train(self, rows, shapes=("--seq2_max=3",)):
        lexicon, corpus, arpa, fst = (self.work / f"peer.{kind}" for kind in ("lex", "corpus", "arpa", "fst"))
        lexicon.write_text("".join(f"{s}\t{' '.join(t.replace(' ', '~'))}\n" for s, t in rows), "utf-8")
        align = f"--input={lexicon}", f"--ofile={corpus}", "--seq1_del=false", *shapes
        return (
            self._seconds("phonetisaurus-align", *align)
            + self._seconds("estimate-ngram", "-o", 8, "-t", corpus, "-wl", arpa)
            + self._seconds("phonetisaurus-arpa2wfst", f"--lm={arpa}", f"--ofile={fst}")
        )

    def decode(self, path, n, output=os.devnull):
        flags = f"--model={self.work / 'peer.fst'}", f"--wordlist={path}", f"--nbest={n}"
        return self._seconds("phonetisaurus-g2pfst", *flags, output=output)

    def answers(self, sources, n):
        """The targets of each source, best first."""
        listing, printed = self.work / "peer.items", self.work / "peer.answers"
        listing.write_text("".join(f"{source}\n" for source in sources), "utf-8")
        self.decode(listing, n, printed)
        answers = {source: [] for source in sources}
        for source, _, letters in (line.split("\t") for line in printed.read_text("utf-8").splitlines()):
            answers[source].append(letters.replace(" ", "").replace("~", " "))
        return answers

    def _seconds(self, program, *arguments, output=os.devnull):
        return run([self.programs / program, *arguments], output, self.environment).seconds


def run(command, output=os.devnull, environment=None):
    """The wall time and the peak memory of a process."""
    start = time.perf_counter()
    with Path(output).open("wb") as file:
        process = subprocess.Popen(
            list(map(str, command)), env=environment, stdout=file, stderr=subprocess.DEVNULL
        )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {process.args}")
    return argparse.Namespace(seconds=time.perf_counter() - start, megabytes=usage.ru_maxrss / 1000)

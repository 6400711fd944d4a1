"""Run each job on some input and on ten times as much, and print the growth in time and memory.

    python benchmarks/scale.py --data FOLDER [JOB...]

Each run is a whole process with the default settings. No line of an input occurs twice, and the small input
is a seeded sample of the large one.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate, islice
from pathlib import Path
from typing import NamedTuple

from gairai._text.words import read_words

GROWTH = 10
NATIVE_WORDS = ("", "", " 予約", " 価格", " とは", "の使い方", " 中古", " 東京")
LOG_TERMS = 50_000
SEED_PAIRS = 1_000
WORDS = 20_000


class Inputs:
    """Each method writes an input of `size` lines, and gives the arguments of its command."""

    def __init__(self, data, work):
        self.data, self.work = data, work

    def decode(self, size):
        return "decode", "-i", self._file("terms", [source for source, _ in self._pairs(size)])

    def train(self, size):
        return "train", self._file("pairs", map("\t".join, self._pairs(size))), "--lang", "ja-en"

    def counting(self, size):
        """The terms follow Zipf's law. None is frequent enough to be matched, so only counting is timed."""
        rng, terms = random.Random(0), [source for source, _ in self._pairs(LOG_TERMS)]
        weights = list(accumulate(1 / rank for rank in range(1, len(terms) + 1)))
        drawn = enumerate(rng.choices(terms, cum_weights=weights, k=size))
        log = self._file("log", (f"{term}{rng.choice(NATIVE_WORDS)} #{number}" for number, term in drawn))
        return "mine", "queries", log, self._file("targets", ["hotel"]), "--min-count", size

    def queries(self, size):
        return "mine", "queries", *self._lists(self._pairs(size))

    def parallel(self, size):
        return "mine", "parallel", self._file("messages", self._messages(size))

    def snippets(self, size):
        lines = ("{}（{}）".format(*line.split("\t")) for line in self._messages(size))
        return "mine", "snippets", self._file("snippets", lines)

    def candidates(self, size):
        """Every other row has the wrong target."""
        pairs = self._pairs(size)
        rows = (f"{source}\t{pairs[row - row % 2][1]}" for row, (source, _) in enumerate(pairs))
        return "mine", "candidates", self._file("candidates", rows)

    def harvest(self, size):
        pairs = self._pairs(SEED_PAIRS + size)
        seeds = self._file("seeds", map("\t".join, pairs[:SEED_PAIRS]))
        words = self._file("words", islice(read_words(self.data / "words/english.tsv.gz"), WORDS))
        settings = "--seed-pairs", seeds, "--lang", "ja-en", "--words", words, "--rounds", 2
        return "harvest", "queries", *self._lists(pairs[SEED_PAIRS:]), *settings

    def _lists(self, pairs):
        """The sources, and their targets among ten times as many."""
        sources, targets = zip(*pairs, strict=True)
        others = read_words(self.data / "words/english.tsv.gz")
        listed = islice(dict.fromkeys([*targets, *others]), 10 * len(sources))
        return self._file("sources", sources), self._file("targets", listed)

    def _pairs(self, size):
        """Loanwords and names, each with a different source."""
        lines = (line for name in ("terms", "names") for line in self._lines(f"ja-en/{name}.train.tsv"))
        return _sample(dict(line.split("\t")[:2] for line in lines).items(), size)

    def _messages(self, size):
        return _sample(dict.fromkeys(self._lines("mining/parallel.ja-en.large.tsv")), size)

    def _lines(self, name):
        return (self.data / name).read_text("utf-8").removesuffix("\n").split("\n")

    def _file(self, name, lines):
        path = self.work / f"{name}.txt"
        with path.open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        return path


def _sample(items, size):
    shuffled = random.Random(0).sample(list(items), len(items))
    if len(shuffled) < size:
        sys.exit(f"the data has {len(shuffled):,} distinct lines where {size:,} are needed")
    return shuffled[:size]


class Job(NamedTuple):
    write: Callable
    size: int
    unit: str


JOBS = {
    "decode": Job(Inputs.decode, 7_500, "terms"),
    "train": Job(Inputs.train, 5_000, "pairs"),
    "counting": Job(Inputs.counting, 200_000, "lines"),
    "queries": Job(Inputs.queries, 2_000, "sources"),
    "parallel": Job(Inputs.parallel, 1_800, "messages"),
    "snippets": Job(Inputs.snippets, 1_000, "lines"),
    "candidates": Job(Inputs.candidates, 5_000, "rows"),
    "harvest": Job(Inputs.harvest, 1_000, "sources"),
}


class Usage(NamedTuple):
    cpu_seconds: float
    elapsed_seconds: float
    megabytes: float


def measure(job, size, data, *flags):
    """What one run of the command uses."""
    with tempfile.TemporaryDirectory() as work:
        # A child starts with its parent's peak memory, so the input is made in another process.
        with ProcessPoolExecutor(1) as elsewhere:
            arguments = elsewhere.submit(job.write, Inputs(data, Path(work)), size).result()
        return usage_of(*arguments, *flags, "-o", f"{work}/output")


def usage_of(*arguments):
    """What a command of gairai's uses."""
    command, start = [sys.executable, "-m", "gairai", *map(str, arguments)], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        messages = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"gairai {arguments[0]} failed:\n{messages.decode()}")
    return Usage(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"of {', '.join(JOBS)}; default: all")
    parser.add_argument("--data", type=Path, required=True)
    options = parser.parse_args()
    if unknown := set(options.jobs) - set(JOBS):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")

    print("| job | input | CPU s | ratio | elapsed s | ratio | peak MB | ratio |\n" + "|---" * 8 + "|")
    for name in options.jobs or JOBS:
        job = JOBS[name]
        small, large = (measure(job, size, options.data) for size in (job.size, GROWTH * job.size))
        cells = (
            f"{before:.{digits}f} → {after:.{digits}f} | {after / before:.1f}"
            for before, after, digits in zip(small, large, (1, 1, 0), strict=True)
        )
        sizes = f"{job.size:,} → {GROWTH * job.size:,} {job.unit}"
        print(f"| {name} | {sizes} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()

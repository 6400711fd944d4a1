"""Measure the miners' CPU time and peak memory on large inputs, each in a process of its own.

    python benchmarks/mining_scale.py --data FOLDER [CASE...]

The logs and lists are made from the training pairs and word lists in FOLDER, with a fixed seed.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate, islice
from pathlib import Path

from gairai._text.words import read_words

LOG_LINES = 10_000_000
SOURCES = 60_000
TARGETS = 1_000_000
NATIVE_WORDS = ("", "", " 予約", " 価格", " とは", "の使い方", " 中古", " 東京")


def write(path, lines):
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def sources(data):
    files = data / "ja-en/terms.train.tsv", data / "ja-en/names.train.tsv"
    lines = (line for file in files for line in file.read_text("utf-8").splitlines())
    return list(islice(dict.fromkeys(line.split("\t")[0] for line in lines), SOURCES))


def log(data, work):
    """Ten million lines, all different, whose terms follow Zipf's law."""
    rng, terms = random.Random(0), sources(data)
    weights = list(accumulate(1 / rank for rank in range(1, len(terms) + 1)))
    lines = (
        f"{rng.choices(terms, cum_weights=weights)[0]}{rng.choice(NATIVE_WORDS)} #{number}"
        for number in range(LOG_LINES)
    )
    return "queries", write(work / "log.txt", lines), data / "mining/queries.english.txt", "--min-count", 50


def lists(data, work):
    """60,000 sources against a million targets."""
    targets = write(work / "targets.txt", islice(read_words(data / "words/latin.tsv.gz"), TARGETS))
    return "queries", write(work / "sources.txt", sources(data)), targets


def english(data, _):
    """18,795 Japanese messages beside English."""
    return "parallel", data / "mining/parallel.ja-en.large.tsv"


def french(data, _):
    """18,795 Japanese messages beside French."""
    return "parallel", data / "mining/parallel.ja-fr.large.tsv", "-m", "ja-fr"


CASES = {case.__name__: case for case in (english, french, lists, log)}


def measured(arguments, output):
    """Seconds of CPU and of the clock, and peak megabytes, of one run."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "gairai", "mine", *map(str, arguments), "-q", "-o", output]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status:
        sys.exit(f"gairai mine {arguments[0]} failed")
    return usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; default: all")
    parser.add_argument("--data", type=Path, required=True)
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")

    print("| input | CPU s | elapsed s | peak MB | pairs |\n|---|---|---|---|---|")
    for name in options.cases or CASES:
        with tempfile.TemporaryDirectory() as work, ProcessPoolExecutor(1) as elsewhere:
            # A child starts with its parent's peak memory, so the inputs are made in another process.
            arguments = elsewhere.submit(CASES[name], options.data, Path(work)).result()
            output = Path(work, "pairs.tsv")
            cells = [f"{figure:,.0f}" for figure in measured(arguments, output)]
            pairs = output.read_bytes().count(b"\n") - 1
        print(f"| {CASES[name].__doc__.rstrip('.')} | {' | '.join(cells)} | {pairs:,} |", flush=True)


if __name__ == "__main__":
    main()

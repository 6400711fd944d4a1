"""Remake the figures of docs/performance.md.

    pip install phonetisaurus
    python benchmarks/decoding.py --data FOLDER [accuracy] [engines] [doubt] [speed] [memory]

FOLDER holds the files named in TASKS. Trained models are kept in --work and reused.
"""

import argparse
import gzip
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

import gairai

# Name: grammar, pairs (with .train.tsv and .dev.tsv), word list.
TASKS = {
    "terms": ("ja-en", "ja-en/terms", "words/english.tsv.gz"),
    "names": ("ja-en", "ja-en/names", "words/latin.tsv.gz"),
    "korean": ("ko-en", "ko-en/names", "words/latin.tsv.gz"),
    "chinese": ("zh-en", "zh-en/names", "words/latin.tsv.gz"),
}
GAIRAI = [sys.executable, "-m", "gairai"]


class Benchmark:
    def __init__(self, data, work):
        self.data, self.work = data, work

    def model(self, task):
        lang, pairs, words = TASKS[task]
        if not (self.work / task).exists():
            gairai.train(
                self.data / f"{pairs}.train.tsv", self.work / task, lang=lang, words=[self.data / words]
            )
        return self.work / task

    def rows(self, task, part):
        text = (self.data / f"{TASKS[task][1]}.{part}.tsv").read_text("utf-8")
        return [line.split("\t") for line in text.splitlines()]

    def sources(self, task):
        return list(dict.fromkeys(row[0] for row in self.rows(task, "dev")))

    def listing(self, lines):
        # Line by line, since a child process's peak memory starts from this one's.
        with (self.work / "items.txt").open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        return self.work / "items.txt"

    def accuracy(self):
        for task, reverse in [*((task, False) for task in TASKS), ("terms", True)]:
            pairs, model = self.data / f"{TASKS[task][1]}.dev.tsv", gairai.load(self.model(task))
            first, ten = (gairai.evaluate(pairs, model, k=k, reverse=reverse) for k in (1, 10))
            figures = f"top-1 {first.top_1:.1%}, top-10 {ten.top_k:.1%}"
            name = f"{task} in reverse" if reverse else task
            yield f"{name}: {figures}, calibration error {first.calibration_error:.1%}"

    def engines(self):
        sources = self.sources("terms")[:100]
        models = (gairai.load(self.model("terms"), engine=name) for name in ("native", "openfst"))
        native, reference = ([[c.target for c in model.decode(text)] for text in sources] for model in models)
        yield f"the same answer for {sum(map(list.__eq__, native, reference))} of {len(sources)} terms"

    def doubt(self):
        """The shipped model on words that are not from English, of which it has seen none."""
        folder = gairai.info().path
        packed = (folder / f"data/{name}.json.gz" for name in ("pairs", "native"))
        pairs, native = (json.loads(gzip.decompress(path.read_bytes())) for path in packed)
        seen = {row[0] for row in pairs}.union(native)
        rows = (Path(__file__).parent / "not_borrowed.tsv").read_text("utf-8").splitlines()[1:]
        model, kinds = gairai.load(), {}
        for word, kind in map(str.split, rows):
            if word not in seen:
                kinds.setdefault(kind, []).append(bool(model.decode(word, min_probability=0.5)))
        for kind, confident in kinds.items():
            yield f"{kind}: {sum(confident)} of {len(confident)} get an answer of 0.5 or more"

    def speed(self):
        """Whole processes, one thread each, in turns; each ratio is the median of three."""
        peer, model = Phonetisaurus(self.work), self.work / "timed"
        lang, pairs, words = TASKS["terms"]
        train = ["train", self.data / f"{pairs}.train.tsv", "--lang", lang, "--words", self.data / words]
        theirs, ours = peer.train(self.rows("terms", "train")), run([*GAIRAI, *train, "-o", model]).seconds
        yield f"training: {theirs / ours:.1f} x ({ours:.0f} s)"
        terms = self.sources("terms")
        everything = terms + self.sources("names")
        for label, items, n, flags in [
            ("1-best", everything, 1, ["--jobs", 1]),
            ("10-best", terms, 10, ["--jobs", 1]),
            ("first answer", terms[:1], 1, ["--jobs", 1]),
        ]:
            path = self.listing(items)
            decode = [*GAIRAI, "decode", "-i", path, "-m", model, "-n", n, *flags]
            ratios = [peer.decode(path, n) / run(decode).seconds for _ in range(3)]
            yield f"{label}: {statistics.median(ratios):.1f} x"

    def memory(self):
        # A number makes every line differ. Few words keep the run short.
        short = [word for word in self.sources("names") if len(word) <= 3][:30]
        for count in 10_000, 1_000_000:
            path = self.listing(f"{word}{number}" for number, word in enumerate(islice(cycle(short), count)))
            yield f"{count:,} lines: {run([*GAIRAI, 'decode', '-i', path, '--fast']).megabytes:.0f} MB"


class Phonetisaurus:
    def __init__(self, work):
        home = Path(importlib.util.find_spec("phonetisaurus").origin).parent
        self.programs, self.work = home / "bin/x86_64", work
        self.environment = os.environ | {"LD_LIBRARY_PATH": str(home / "lib/x86_64")}

    def train(self, rows):
        lexicon, corpus, arpa, fst = (self.work / f"peer.{kind}" for kind in ("lex", "corpus", "arpa", "fst"))
        lexicon.write_text("".join(f"{s}\t{' '.join(t.replace(' ', '~'))}\n" for s, t in rows), "utf-8")
        align = f"--input={lexicon}", f"--ofile={corpus}", "--seq1_del=false", "--seq2_max=3"
        return (
            self._seconds("phonetisaurus-align", *align)
            + self._seconds("estimate-ngram", "-o", 8, "-t", corpus, "-wl", arpa)
            + self._seconds("phonetisaurus-arpa2wfst", f"--lm={arpa}", f"--ofile={fst}")
        )

    def decode(self, path, n):
        flags = f"--model={self.work / 'peer.fst'}", f"--wordlist={path}", f"--nbest={n}"
        return self._seconds("phonetisaurus-g2pfst", *flags)

    def _seconds(self, program, *arguments):
        return run([self.programs / program, *arguments], self.environment).seconds


def run(command, environment=None):
    """The wall time and the peak memory of a process."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen(list(map(str, command)), env=environment, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {process.args}")
    return argparse.Namespace(seconds=time.perf_counter() - start, megabytes=usage.ru_maxrss / 1000)


def main():
    parts = "accuracy", "engines", "doubt", "speed", "memory"
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir()) / "gairai-benchmarks")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    for part in options.parts or parts:
        for line in getattr(Benchmark(options.data, options.work), part)():
            print(f"{part}: {line}", flush=True)


if __name__ == "__main__":
    main()

"""Remake the figures of docs/performance.md.

    pip install phonetisaurus matplotlib
    python benchmarks/decoding.py --data FOLDER [memory] [accuracy] [engines] [doubt] [speed] [beams]

FOLDER holds the files named in TASKS. Trained models are kept in --work and reused.
"""

import argparse
import gzip
import json
import re
import statistics
import sys
import tempfile
from itertools import cycle, islice
from operator import truediv
from pathlib import Path

from peer import Phonetisaurus, run

import gairai
from gairai._decode.engine import FAST, N_BEST, ONE_BEST, Beam
from gairai._decode.model import cascade_of
from gairai._model.labels import fold

# Name: grammar, pairs (with .train.tsv and .dev.tsv), word list.
TASKS = {
    "terms": ("ja-en", "ja-en/terms", "words/english.tsv.gz"),
    "names": ("ja-en", "ja-en/names", "words/latin.tsv.gz"),
    "korean": ("ko-en", "ko-en/names", "words/latin.tsv.gz"),
    "chinese": ("zh-en", "zh-en/names", "words/latin.tsv.gz"),
}
# On romanized text Phonetisaurus is five points more accurate than on kana, with rules of these shapes.
ROMANIZED_SHAPES = "--seq1_max=2", "--seq2_max=2"
GAIRAI = [sys.executable, "-m", "gairai"]

# The points of the plot, and the labels of those that a user can choose.
BEAMS = {
    Beam(6, 2, 3.5, 2.0, 1.0): "",
    FAST: "--fast",
    Beam(20, 4, 6.0, 3.6, 3.0): "",
    Beam(32, 5, 7.0, 4.0, 3.6): "",
    ONE_BEST: "default",
    N_BEST: "the beam of -n 10",
}
WITH_BEAM = "from gairai import _cli; from gairai._decode import engine as e; e.ONE_BEST = e.{}; _cli.main()"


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

    def timed_items(self):
        return self.sources("terms") + [
            name for name in self.sources("names") if re.fullmatch("[ァ-ヴー]+", name)
        ]

    def listing(self, lines):
        with (self.work / "items.txt").open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        return self.work / "items.txt"

    def accuracy(self):
        """Both systems learn from the same pairs and are scored alike. The peer reads romanized text."""
        for task, reverse in [*((task, False) for task in TASKS), ("terms", True)]:
            pairs, model = self.data / f"{TASKS[task][1]}.dev.tsv", gairai.load(self.model(task))
            first, ten = (gairai.evaluate(pairs, model, k=k, reverse=reverse) for k in (1, 10))
            ours = f"{first.top_1:.1%} / {ten.top_k:.1%}, calibration error {first.calibration_error:.1%}"
            theirs = " / ".join(f"{share:.1%}" for share in self._peer_accuracy(task, model, reverse))
            yield f"{task}{' in reverse' * reverse}: gairai {ours}; Phonetisaurus {theirs}"

    def _peer_accuracy(self, task, model, reverse):
        script = cascade_of(model).script

        def sides(source, target, *_):
            """Phonetisaurus reserves some signs, and takes a space for the end of a source."""
            romanized = next((text for text, _ in script.readings(script.key_of(source))), "")
            target = re.sub("[_|}]", "", fold(target))
            return (target.replace(" ", "~"), romanized) if reverse else (romanized, target)

        peer = Phonetisaurus(self.work / "romanized")
        peer.train([pair for row in self.rows(task, "train") if all(pair := sides(*row))], ROMANIZED_SHAPES)
        asked, right = {}, {}
        for row in self.rows(task, "dev"):
            item, (source, target) = row[reverse], sides(*row)
            asked[item] = source
            right.setdefault(item, set()).add(target)
        answers = peer.answers(set(filter(None, asked.values())), 10)
        return [
            statistics.fmean(not right[item].isdisjoint(answers.get(asked[item], [])[:k]) for item in asked)
            for k in (1, 10)
        ]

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
        terms, everything = self.sources("terms"), self.timed_items()
        for label, items, n, flags in [
            ("1-best", everything, 1, ["--jobs", 1]),
            ("1-best with --fast", everything, 1, ["--jobs", 1, "--fast"]),
            ("1-best with the shipped model", everything, 1, ["--jobs", 1, "-m", "ja-en"]),
            ("10-best", terms, 10, ["--jobs", 1]),
            ("first answer", terms[:1], 1, ["--jobs", 1]),
        ]:
            path = self.listing(items)
            decode = [*GAIRAI, "decode", "-i", path, "-m", model, "-n", n, *flags]
            ratios = [peer.decode(path, n) / run(decode).seconds for _ in range(3)]
            yield f"{label}: {statistics.median(ratios):.1f} x"
        for items in everything, list(dict.fromkeys(row[0] for row in self.rows("names", "train"))):
            decode = [*GAIRAI, "decode", "-i", self.listing(items), "-m", model, "--jobs"]
            ratios = [run([*decode, 1]).seconds / run([*decode, 2]).seconds for _ in range(3)]
            yield f"two threads against one, on {len(items):,} lines: {statistics.median(ratios):.2f} x"

    def beams(self):
        """Top-1 on the loanwords against the speed of the 1-best job, which includes them."""
        peer, model, printed = Phonetisaurus(self.work), self.model("terms"), self.work / "printed.tsv"
        if not (self.work / "peer.fst").exists():
            peer.train(self.rows("terms", "train"))
        path, right = self.listing(self.timed_items()), {}
        for source, target in self.rows("terms", "dev"):
            right.setdefault(source, set()).add(fold(target))

        def top_1(spelling):
            rows = (line.split("\t") for line in printed.read_text("utf-8").splitlines())
            return (
                100
                * len({row[0] for row in rows if fold(spelling(row)) in right.get(row[0], ())})
                / len(right)
            )

        seconds, accuracies = {name: [] for name in (peer, *BEAMS)}, {}
        for _ in range(5):
            seconds[peer].append(peer.decode(path, 1, printed))
            accuracies[peer] = top_1(lambda row: row[2].replace(" ", "").replace("~", " "))
            for beam in BEAMS:
                decode = [sys.executable, "-c", WITH_BEAM.format(beam), "decode", "-i", path, "-m", model]
                seconds[beam].append(run([*decode, "--jobs", 1, "--format", "tsv"], printed).seconds)
                accuracies[beam] = top_1(lambda row: row[2])
        ratios = {
            name: statistics.median(map(truediv, seconds[peer], each)) for name, each in seconds.items()
        }
        points = {name: (ratios[name], accuracies[name]) for name in seconds}
        for name, (ratio, accuracy) in points.items():
            yield f"{'Phonetisaurus' if name is peer else tuple(name)}: {ratio:.1f} x, top-1 {accuracy:.1f}%"
        plot(points.pop(peer), points)

    def memory(self):
        yield f"first answer: {run([*GAIRAI, 'decode', 'ホテル']).megabytes:.0f} MB"
        # A number makes every line differ. Few words keep the run short.
        short = [word for word in self.sources("names") if len(word) <= 3][:30]
        for count in 10_000, 1_000_000:
            path = self.listing(f"{word}{number}" for number, word in enumerate(islice(cycle(short), count)))
            yield f"{count:,} lines: {run([*GAIRAI, 'decode', '-i', path, '--fast']).megabytes:.0f} MB"


def plot(peer, points):
    """Each point is a speed and an accuracy."""
    from matplotlib.figure import Figure
    from plots import save

    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.plot(*zip(*points.values(), strict=True), "o-")
    axes.plot(*peer, "s")
    for label, point in ("Phonetisaurus", peer), *((BEAMS[beam], point) for beam, point in points.items()):
        axes.annotate(label, point, xytext=(4, 6), textcoords="offset points")
    axes.set(xlabel="times as fast as Phonetisaurus", ylabel="top-1 on new loanwords, %", xlim=0)
    axes.margins(0.1)
    save(figure, "beams")


def main():
    # Memory comes first, since a child process's peak starts from this one's.
    parts = "memory", "accuracy", "engines", "doubt", "speed", "beams"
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

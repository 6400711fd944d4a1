"""Redraw Figure 2 of Brill et al. 2001: accuracy as a model learns from what it has mined in noisy lists.

    python benchmarks/harvest_loop.py --data FOLDER

Half of the sources are loanwords whose originals are among the targets, and half are names whose originals
are not. Every loop runs all its rounds. The paper's loop has our model and miner, so only the loop differs:
one model judges the sources that are left, and a pair that once passes the threshold stays, in full.
"""

import argparse
import random
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure
from plots import save
from workshop import Workshop, rows, weighted

import gairai
from gairai._harvest.run import Settings
from gairai._harvest.strategies import to_learn
from gairai._harvest.verdicts import key_of
from gairai._model.labels import fold
from gairai._text.pairs import Pair
from gairai._train.language import Language

SEED_PAIRS = 1_000
THRESHOLDS = (0.8, 0.3, 0.02)
TARGETS, WORDS, TEST = "mining/queries.english.txt", "words/english.tsv.gz", "ja-en/terms.dev.tsv"


class Point(NamedTuple):
    pairs: int
    wrong: int
    accuracy: float


class Experiment:
    def __init__(self, data, size, work, jobs):
        self.data, self.work, self.jobs = data, work, jobs
        terms, rng = rows(data / "ja-en/terms.train.tsv"), random.Random(0)
        self.seeds, self.hidden = terms[:SEED_PAIRS], terms[SEED_PAIRS:]
        listed = set((data / TARGETS).read_text("utf-8").splitlines())
        names = rows(data / "ja-en/names.train.tsv")
        taken = {source for source, target in [*terms, *names] if target.lower() in listed}
        matched = sorted({source for source, _ in self.hidden} - {source for source, _ in self.seeds})
        unmatched = sorted({source for source, _ in names} - taken)
        self.sources = rng.sample(matched, size // 2) + rng.sample(unmatched, size // 2)
        self.script, self.answers = Language.load("ja-en").script, defaultdict(set)
        self.right = {key_of(Pair(*pair), self.script) for pair in self.hidden}
        for source, target in rows(data / TEST):
            self.answers[self.script.key_of(source)].add(fold(target))

    def harvest(self, name, seeds, rounds):
        inputs, start = (self.sources, self.data / TARGETS), {"lang": "ja-en", "words": [self.data / WORDS]}
        return gairai.harvest(
            "queries",
            *inputs,
            output=self.work / name,
            seed_pairs=seeds,
            rounds=rounds,
            jobs=self.jobs,
            **start,
        )

    def point(self, model, pairs):
        wrong = sum(key_of(pair, self.script) not in self.right for pair in pairs)
        return Point(len(pairs), wrong, 100 * model.check(self.answers, self.jobs).accuracy)

    def ours(self, result):
        workshop, settings = Workshop(result.run, self.jobs), Settings()
        for each in result.rounds:
            pairs = to_learn(workshop.run.found(each.number), settings.learn_from, settings.min_confidence)
            yield self.point(workshop.model(weighted(pairs)), pairs)

    def plain(self, result, threshold):
        workshop, kept = Workshop(result.run, self.jobs), {}
        for number in range(len(result.rounds)):
            model = workshop.model(kept.values())
            yield self.point(model, kept.values())
            for pair in workshop.mine([model]) if number + 1 < len(result.rounds) else ():
                if pair.confidence >= threshold:
                    kept.setdefault(pair.source, Pair(pair.source, pair.target, 1.0))

    def delivered(self, result):
        """Top-1 of the starting model and of the one that the run leaves, whose scales are tuned afresh."""
        models = result.run / "start", result.run
        return [100 * gairai.evaluate(self.data / TEST, each, k=1, jobs=self.jobs).top_1 for each in models]


def plot(curves):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    by_pairs, by_round = figure.subplots(1, 2, sharey=True)
    for name, points in curves.items():
        pairs, _, accuracies = zip(*points, strict=True)
        by_pairs.plot(pairs, accuracies, ".-")
        by_round.plot(accuracies, ".-", label=name)
    by_pairs.set(xlabel="harvested pairs", ylabel="top-1, %")
    by_round.set(xlabel="round")
    by_round.legend(frameon=False, loc="lower right")
    save(figure, "harvest-loop")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--sources", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--jobs", type=int, default=0)
    options = parser.parse_args()

    curves = {}

    def record(name, points):
        first, *later = curves[name] = list(points)
        accuracies = [each.accuracy for each in later]
        shown = (f"{each:.1f}" for each in (first.accuracy, min(accuracies), max(accuracies), accuracies[-1]))
        pairs, wrong, _ = later[-1]
        print(
            f"| {name} | {len(later)} | {' | '.join(shown)} | {pairs:,} | {wrong / pairs:.1%} |", flush=True
        )

    print("| loop | rounds | start | lowest | highest | last | pairs | wrong |\n" + "|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as work:
        experiment = Experiment(options.data, options.sources, Path(work), options.jobs)
        seeded = experiment.harvest("seeded", experiment.seeds, options.rounds)
        record("gairai", experiment.ours(seeded))
        for threshold in THRESHOLDS:
            record(f"plain, from {threshold}", experiment.plain(seeded, threshold))
        unseeded = experiment.harvest("unseeded", (), None)
        record("gairai, rules alone", experiment.ours(unseeded))
        plot(curves)
        for name, result in ("seed pairs", seeded), ("rules alone", unseeded):
            before, after = experiment.delivered(result)
            print(f"\nFrom {name} it kept round {result.best.number}: {before:.1f} → {after:.1f}.")


if __name__ == "__main__":
    main()

"""Plot what reviewing teaches the model, for the product's ways of choosing pairs and for a random choice.

    python benchmarks/harvest_review.py --data FOLDER

Each seed draws its own seed pairs, logs and test pairs from the training loanwords. After a round of harvest
the gold answers for the first pairs of the queue, in the reviewer's place: it accepts, corrects or rejects.
"""

import argparse
import random
import tempfile
from collections import defaultdict
from itertools import islice
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from plots import save
from scipy.stats import t as student
from workshop import Workshop, rows, weighted

import gairai
from gairai._harvest.queue import review_queue
from gairai._harvest.review.decisions import Decision, correction
from gairai._harvest.strategies import to_learn
from gairai._harvest.verdicts import Verdicts
from gairai._mine.comparable import solid, target_key
from gairai._model.labels import fold
from gairai._text.words import read_words

STRATEGIES = ("instructive", "uncertain", "random")
LABELS = (0, 100, 300)
MEASURES = ("top-1 on new pairs", "F1 of the lexicon")
SEED_PAIRS, MATCHED, UNMATCHED, UNBORROWED, TESTED = 100, 900, 300, 150, 2_000
WORDS = 30_000
MIN_CONFIDENCE, LISTED = 0.8, 0.5


def letters(target):
    return solid(target_key(target))


class Simulation:
    """Of the sources in the log, some have their target in the other log, some do not, and some have none."""

    def __init__(self, data, words, folder, seed):
        self.gold = defaultdict(list)
        for source, target in rows(data / "ja-en/terms.train.tsv"):
            self.gold[source].append(target)
        # One source for each target, so that no test pair is a variant spelling of one that is learned.
        sources = list({letters(targets[0]): source for source, targets in self.gold.items()}.values())
        random.Random(seed).shuffle(sources)
        drawn = iter(sources)
        seeds, matched, unmatched, others, tested = (
            list(islice(drawn, size)) for size in (SEED_PAIRS, MATCHED, UNMATCHED, UNBORROWED, TESTED)
        )
        absent = {letters(target) for source in unmatched for target in self.gold[source]}
        lines = [*words, *(self.gold[source][0] for source in matched)]
        self.loanwords = {*matched, *unmatched}
        self.tested = {source: set(map(fold, self.gold[source])) for source in tested}
        self.run = gairai.harvest(
            "queries",
            [*matched, *unmatched, *map(backwards, others)],
            [line for line in lines if letters(line) not in absent],
            output=folder,
            seed_pairs=[(source, self.gold[source][0]) for source in seeds],
            words=[words],
            rounds=1,
            jobs=1,
        ).run
        self.workshop = Workshop(self.run, 1)
        self.found = self.workshop.run.found(1)

    def quality(self, asked):
        verdicts = Verdicts([each for pair in asked for each in self._answer(pair)], self.workshop.script)
        unreviewed = to_learn(verdicts.undecided(self.found, one_target=True), "confident", MIN_CONFIDENCE)
        model = self.workshop.model([*verdicts.accepted, *weighted(unreviewed)])
        listed = verdicts.applied([pair for pair in self.found if pair.confidence >= LISTED], one_target=True)
        right = sum(map(self._is_right, listed))
        return 100 * model.check(self.tested, 1).accuracy, 200 * right / (len(listed) + len(self.loanwords))

    def _is_right(self, pair):
        return pair.source in self.loanwords and letters(pair.target) in map(letters, self.gold[pair.source])

    def _answer(self, pair):
        if pair.source in self.loanwords and not self._is_right(pair):
            return correction(pair.source, pair.target, self.gold[pair.source][0])
        return [Decision(pair.source, pair.target, self._is_right(pair))]


def backwards(source):
    """Stands in for a native word."""
    return (
        "".join(character for character in reversed(source) if character not in "ァィゥェォャュョッー・")
        or "ヌ"
    )


def interval(values):
    """The mean over seeds, and half the width of its 95% interval."""
    half = student.ppf(0.975, len(values) - 1) * np.std(values, axis=0, ddof=1) / np.sqrt(len(values))
    return np.mean(values, axis=0), half


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    words = dict(islice(read_words(options.data / "words/english.tsv.gz").items(), WORDS))

    curves = defaultdict(list)
    for seed in range(options.seeds):
        with tempfile.TemporaryDirectory() as work:
            simulation = Simulation(options.data, words, Path(work, "run"), seed)
            unreviewed = simulation.quality([])
            for strategy in STRATEGIES:
                queue = review_queue(simulation.run, strategy)
                curves[strategy].append([unreviewed, *(simulation.quality(queue[:n]) for n in LABELS[1:])])
                print(f"seed {seed}, {strategy}: {np.round(curves[strategy][-1], 1).tolist()}", flush=True)

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for column, (measure, axes) in enumerate(zip(MEASURES, figure.subplots(1, 2), strict=True)):
        print(f"\n| {measure} | at {LABELS} verdicts | lead over random |\n|---|---|---|")
        for strategy in STRATEGIES:
            ours, by_chance = (np.array(curves[each])[..., column] for each in (strategy, "random"))
            leads = (
                f"{lead:+.1f} ± {half:.1f}" for lead, half in zip(*interval(ours - by_chance), strict=True)
            )
            print(f"| {strategy} | {ours.mean(axis=0).round(1)} | {', '.join(list(leads)[1:])} |")
            gains = ours - ours[:, :1]
            (line,) = axes.plot(LABELS, gains.mean(axis=0), ".-", label=strategy)
            axes.fill_between(
                LABELS, gains.min(axis=0), gains.max(axis=0), color=line.get_color(), alpha=0.12
            )
        axes.set(title=measure, xlabel="verdicts", ylabel="points gained")
    figure.axes[0].legend(frameon=False)
    save(figure, "harvest-review")


if __name__ == "__main__":
    main()

"""Plot the quality of a harvest against the number of labels, for each of Kuo's strategies and for ours.

    python benchmarks/harvest_labels.py --data FOLDER

The gold file answers in the reviewer's place: it accepts, corrects or rejects. As in the paper, full
supervision takes a label for each line of the input. Two qualities are measured, both as F1 at a confidence
of 0.5. The model's is of pairs judged by a model that has no label of their source, so a label counts only
for what it teaches. The lexicon's also has the verdicts applied, as a run's lexicon has.
"""

import argparse
import random
import shutil
import tempfile
from collections import defaultdict
from functools import cache, partial
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from mining import Gold, bare
from plots import save
from workshop import Workshop, rows, weighted

import gairai
from gairai._decode.model import cascade_of
from gairai._harvest.lessons import lessons
from gairai._harvest.queue import disagreement
from gairai._harvest.review.decisions import Decision, correction
from gairai._harvest.strategies import to_ask, to_learn
from gairai._harvest.verdicts import Verdicts
from gairai._text.pairs import Pair
from gairai._text.words import read_words

GRAMMARS = Path(__file__).parents[1] / "grammars"
WORDS = 50_000
SHARES = (0.05, 0.1, 0.2)
TARGET_SHARE = 0.1
MIN_CONFIDENCE, LISTED = 0.8, 0.5
RESAMPLES = 2_000

# What to learn from without a label, and what to ask about.
STRATEGIES = (
    ("reviewed", "random"),
    ("reviewed", "rare"),
    ("reviewed", "disagreement"),
    ("reviewed", "union"),
    ("frequent", "union"),
    ("confident", "random"),
    ("confident", "uncertain"),
    ("confident", "instructive"),
)
DEFAULT, BASELINE = ("confident", "instructive"), ("confident", "random")


class Task(NamedTuple):
    miner: str
    inputs: tuple[str, ...]
    grammar: str
    seeds: str
    seed_pairs: int
    """Few leave most to learn, but with the harvest they must be enough for a phoneme model."""


TASKS = {
    "queries": Task(
        "queries", ("queries.dev.txt", "queries.english.txt"), "ja-en", "ja-en/terms.train.tsv", 100
    ),
    "snippets.zh": Task("snippets", ("snippets.zh.dev.txt",), "zh-en", "zh-en/names.train.tsv", 1_500),
}


class Quality(NamedTuple):
    """For each source: its pairs kept, those that are right, whether it is in the gold, and was found."""

    model: dict
    lexicon: dict


class Simulation:
    def __init__(self, name, data, work, jobs):
        task, folder = TASKS[name], data / "mining"
        self.one_target = task.miner == "queries"
        self.gold = Gold(folder / f"{name}.dev.gold.tsv", is_of_words=not self.one_target)
        self.gold_pairs = [Pair(*row) for row in rows(folder / f"{name}.dev.gold.tsv") if bare(row[1])]
        others = [row for row in rows(data / task.seeds) if bare(row[0]) not in self.gold.targets]
        gairai.harvest(
            task.miner,
            *(folder / each for each in task.inputs),
            output=work / name,
            seed_pairs=random.Random(0).sample(others, task.seed_pairs),
            lang=with_pronunciations(task.grammar, work),
            words=[dict(islice(read_words(data / "words/english.tsv.gz").items(), WORDS))],
            rounds=1,
            jobs=jobs,
        )
        self.workshop = Workshop(work / name, jobs)
        self.mined = cache(lambda pairs: self.workshop.mine(self.workshop.judges(pairs)))
        self.lines = len(rows(folder / task.inputs[0]))
        self.labels = [round(share * self.lines) for share in (0, *SHARES)]
        self._unlabelled, self._gaps = gairai.load(work / name), {}
        self._lessons = partial(lessons, cascade_of(self._unlabelled), min_confidence=MIN_CONFIDENCE)

    def supervised(self):
        """Every gold pair is known."""
        return self._tallies(self.mined(tuple(self.gold_pairs)))

    def curve(self, learn_from, strategy):
        """The quality with no labels, and after each batch of them."""
        found, decisions = self.mined(()), []
        for before, now in pairwise([0, *self.labels]):
            waiting = self._verdicts(decisions).undecided(found, one_target=self.one_target)
            for pair in to_ask(waiting, strategy, self._disagreement, self._lessons)[: now - before]:
                decisions += self._answer(pair)
            verdicts = self._verdicts(decisions)
            unlabelled = to_learn(verdicts.undecided(found, one_target=False), learn_from, MIN_CONFIDENCE)
            found = self.mined(tuple(filter(self._teaches, [*verdicts.accepted, *weighted(unlabelled)])))
            listed = verdicts.applied(found, one_target=self.one_target)
            yield Quality(self._tallies(found), self._tallies(listed))

    def _teaches(self, pair):
        """A phrase in running text would give its words' labels away to their judges."""
        return self.one_target or " " not in pair.target

    def _answer(self, pair):
        if self.gold.sources_in(bare(pair.source), bare(pair.target)):
            return [Decision(pair.source, pair.target, accepted=True)]
        if right := [each.target for each in self.gold_pairs if each.source == pair.source]:
            return correction(pair.source, pair.target, right[0])
        return [Decision(pair.source, pair.target, accepted=False)]

    def _verdicts(self, decisions):
        return Verdicts(decisions, self.workshop.script)

    def _disagreement(self, pairs):
        """By the model of a harvest without labels."""
        new = {
            (pair.source, pair.target): pair for pair in pairs if (pair.source, pair.target) not in self._gaps
        }
        if new:
            self._gaps |= zip(new, disagreement(self._unlabelled, list(new.values())), strict=True)
        return [self._gaps[pair.source, pair.target] for pair in pairs]

    def _tallies(self, pairs):
        tallies = defaultdict(lambda: np.zeros(4))
        for source in self.gold.targets:
            tallies[source][2] = 1
        for source, target in {(bare(p.source), bare(p.target)) for p in pairs if p.confidence >= LISTED}:
            found = self.gold.sources_in(source, target)
            tallies[source][:2] += 1, bool(found)
            for each in found:
                tallies[each][3] = 1
        return dict(tallies)


def with_pronunciations(name, work):
    """The grammar, with the pronouncing dictionary that a phoneme model needs."""
    dictionary = "pronunciations.tsv.gz"
    if (GRAMMARS / name / dictionary).exists():
        return name
    folder = shutil.copytree(GRAMMARS / name, work / "grammar")
    shutil.copy(GRAMMARS / "ja-en" / dictionary, folder)
    manifest = folder / "grammar.toml"
    manifest.write_text(f'pronunciations = "{dictionary}"\n{manifest.read_text("utf-8")}', "utf-8")
    return folder


def f1(totals):
    kept, right, gold, found = np.transpose(totals)
    return 200 / (kept / right + gold / found)


def score(tallies):
    return f1(sum(tallies.values()))


def lead(ours, theirs):
    """The difference in F1, with its 95% interval from a paired bootstrap over sources."""
    sources = sorted({*ours, *theirs})
    draws = np.random.default_rng(0).multinomial(len(sources), [1 / len(sources)] * len(sources), RESAMPLES)
    first, second = (f1(draws @ [each.get(s, np.zeros(4)) for s in sources]) for each in (ours, theirs))
    low, high = np.percentile(first - second, [2.5, 97.5])
    return f"{score(ours) - score(theirs):+.1f} ({low:+.1f} to {high:+.1f})"


def report(name, simulation, row_of_axes):
    labels = simulation.labels
    at, supervised = 1 + SHARES.index(TARGET_SHARE), simulation.supervised()
    print(f"\n{name}: {simulation.lines:,} lines; full supervision gives {score(supervised):.1f}\n")
    print(f"| learns from | asks | model at {labels} labels | lexicon |\n|---|---|---|---|")
    curves = {}
    for strategy in STRATEGIES:
        curves[strategy] = list(simulation.curve(*strategy))
        scores = [list(map(score, each)) for each in zip(*curves[strategy], strict=True)]
        cells = (", ".join(f"{value:.1f}" for value in each) for each in scores)
        print("|", " | ".join([*strategy, *cells]), "|", flush=True)
        for axes, each in zip(row_of_axes, scores, strict=True):
            axes.plot(labels, each, ".:" if "random" in strategy else ".-", label=", ".join(strategy))
    for axes, quality in zip(row_of_axes, Quality._fields, strict=True):
        axes.axhline(score(supervised), color="grey", linestyle="--", label="the fully supervised model")
        axes.set(title=f"{name}: the {quality}", xlabel="labels", ylabel="F1, %")
        ours, by_chance = (getattr(curves[each][at], quality) for each in (DEFAULT, BASELINE))
        print(f"\nThe default's {quality} at {labels[at]} labels: {lead(ours, supervised)} against full")
        print(f"supervision, and {lead(ours, by_chance)} against random.", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=0)
    options = parser.parse_args()

    figure = Figure(figsize=(9, 7), layout="constrained")
    with tempfile.TemporaryDirectory() as work:
        for name, row_of_axes in zip(TASKS, figure.subplots(2, 2), strict=True):
            report(name, Simulation(name, options.data, Path(work), options.jobs), row_of_axes)
    handles, names = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=4, frameon=False)
    save(figure, "harvest-labels")


if __name__ == "__main__":
    main()

"""Compare each miner's default scorer with its paper's, and print a Markdown table.

    python benchmarks/mining.py --data FOLDER [--terms-model MODEL]

The shipped ja-en model has seen the dictionary behind the queries and the candidates, so those two are mined
with a model of ja-en/terms.train.tsv alone. It is trained here unless --terms-model names one.
"""

import argparse
import re
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import gairai
from gairai._mine.api import DEFAULT_SCORER, PAPERS, mine

PRECISIONS = (0.8, 0.975, 0.99)
CALIBRATION_BINS = 10
LEAST_CALIBRATED = 0.1  # the many hopeless pairs below this would hide any error above it
LINKING_WORDS = ("", "de", "des", "du", "à", "en", "la", "le", "d'", "l'", "dela", "del'")
PLURALS = (("'s", ""), ("s", ""), ("x", ""), ("es", ""), ("ies", "y"))


class Task(NamedTuple):
    miner: str
    stem: str
    inputs: tuple[str, ...]
    model: str | None = None
    """A shipped model. Its task's gold lists single words, of which a right phrase may be made."""


TASKS = (
    Task("queries", "queries", ("queries.dev.txt", "queries.english.txt")),
    Task("candidates", "candidates", ("candidates.dev.tsv",)),
    Task("parallel", "parallel.ja-en", ("parallel.ja-en.dev.tsv",), "ja-en"),
    Task("parallel", "parallel.ja-fr", ("parallel.ja-fr.dev.tsv",), "ja-fr"),
    Task("snippets", "snippets.ja", ("snippets.ja.dev.txt",), "ja-en"),
    Task("snippets", "snippets.zh", ("snippets.zh.dev.txt",), "zh-en"),
)


def bare(text):
    return re.sub(r"[\s\-・·•‧．.＝゠=]", "", text.lower().replace("’", "'"))


class Gold:
    def __init__(self, path, *, is_of_words):
        self.is_of_words, self.targets = is_of_words, defaultdict(set)
        for line in path.read_text("utf-8").splitlines():
            source, target = map(bare, line.split("\t"))
            if target:
                singulars = (target.removesuffix(a) + b for a, b in PLURALS if target.endswith(a))
                self.targets[source] |= {target, *(singulars if is_of_words else ())}

    def sources_in(self, source, target):
        """The gold sources that make up a right pair; none if it is wrong."""
        if target in self.targets.get(source, ()):
            return [source]
        for cut in range(1, len(source)) if self.is_of_words else ():
            for word in self.targets.get(source[:cut], ()):
                for link in LINKING_WORDS:
                    for rest in {target.removeprefix(word + link), target.removesuffix(link + word)} - {
                        target
                    }:
                        if others := self.sources_in(source[cut:], rest):
                            return [source[:cut], *others]
        return []


def figures(pairs, gold):
    """The figures of a row that are shares, in order, and the number of pairs kept at 97.5% precision."""
    confidences = {(bare(pair.source), bare(pair.target)): pair.confidence for pair in reversed(pairs)}
    found, right, points, gaps = set(), 0, {}, Counter()
    for kept, (pair, confidence) in enumerate(sorted(confidences.items(), key=lambda item: -item[1]), 1):
        sources = gold.sources_in(*pair)
        found.update(sources)
        right += bool(sources)
        points[confidence] = right / kept, len(found) / len(gold.targets), kept
        if confidence >= LEAST_CALIBRATED:
            gaps[min(int(confidence * CALIBRATION_BINS), CALIBRATION_BINS - 1)] += confidence - bool(sources)
    f1 = {confidence: 2 * p * r / (p + r or 1) for confidence, (p, r, _) in points.items()}
    calibrated = sum(confidence >= LEAST_CALIBRATED for confidence in confidences.values())
    shares = [
        f1.get(min((confidence for confidence in f1 if confidence >= 0.5), default=None), 0),
        max(f1.values(), default=0),
        *(max((r for p, r, _ in points.values() if p >= least), default=0) for least in PRECISIONS),
        sum(map(abs, gaps.values())) / max(calibrated, 1),
    ]
    return shares, max((kept for p, _, kept in points.values() if p >= 0.975), default=0)


def row(task, scorer, model, folder):
    inputs, start = [folder / name for name in task.inputs], time.process_time()
    pairs = mine(task.miner, *inputs, model=model, scorer=scorer, min_confidence=0)
    seconds = time.process_time() - start
    shares, kept = figures(pairs, Gold(folder / f"{task.stem}.dev.gold.tsv", is_of_words=bool(task.model)))
    sources = len(inputs[0].read_text("utf-8").splitlines())
    harvest = f"{100 * kept / sources:.1f}" if task.miner == "queries" else ""
    return [task.stem, scorer, *(f"{100 * share:.1f}" for share in shares), harvest, f"{seconds:.0f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--terms-model", type=Path)
    parser.add_argument("--only", nargs="+", choices=[task.stem for task in TASKS], help="default: all")
    options = parser.parse_args()

    recalls = [f"recall at {100 * precision:g}%" for precision in PRECISIONS]
    header = ["data", "scorer", "F1", "best F1", *recalls, "calibration error", "yield", "CPU s"]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    with tempfile.TemporaryDirectory() as work:
        terms = options.terms_model or Path(work, "terms")
        for task in (task for task in TASKS if not options.only or task.stem in options.only):
            if not task.model and not terms.exists():
                words = [options.data / "words/english.tsv.gz"]
                gairai.train(options.data / "ja-en/terms.train.tsv", terms, lang="ja-en", words=words)
            for scorer in (DEFAULT_SCORER, PAPERS[task.miner]):
                cells = row(task, scorer, task.model or terms, options.data / "mining")
                print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()

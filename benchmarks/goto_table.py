"""Reproduce Table 1 of Goto et al. (2004) on personal names, beside Brill's model.

    python benchmarks/goto_table.py --data FOLDER [--names N] [--pairs N]

FOLDER holds ja-en/names.train.tsv, ja-en/names.dev.tsv and words/latin.tsv.gz. Prints a Markdown table.
"""

import argparse
import random
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from gairai._decode.engine import N_BEST
from gairai._model.labels import fold
from gairai._papers.goto.training import GotoModels
from gairai._papers.goto.units import counted_unit_words
from gairai._papers.training import brill_files
from gairai._text.inputs import given_pairs, given_words
from gairai._text.options import DETECT
from gairai._train import corpus
from gairai._train.budget import Files
from gairai._train.language import Language
from gairai._train.vocabulary import Vocabulary

RANKS = (1, 2, 3, 5, 10)
SEED = 2004


def report(step: str) -> None:
    print(step, file=sys.stderr, flush=True)


def sample(items: list, size: int | None) -> list:
    return items if size is None or size >= len(items) else random.Random(SEED).sample(items, size)


def paper_models(language: Language, pairs: list, words: Path, jobs: int) -> Iterator[tuple[str, str, Files]]:
    """Each column's heading, method and files. A to E share their alignment and common parts."""
    examples = [each for each in corpus.prepare(pairs, language.script) if each.readings]
    letters = language.letters(each.target for each in examples)
    corpus.align(examples, language.seeds(letters), jobs, report)
    # The paper's letter model learns from names, so it is not given the list of general words.
    goto = GotoModels(counted_unit_words(examples, language.script))
    for letter in "abcde":
        yield letter.upper(), f"goto-{letter}", goto.files(f"goto-{letter}")
    yield "Brill", "brill", brill_files(examples, Vocabulary([given_words(words, DETECT)], (), letters).words)


def accuracies(answers: Iterable[list[str]], expected: Iterable[set[str]]) -> list[float]:
    """The percentage of names that have a right answer within each of RANKS."""
    found = [(list(map(fold, each)), right) for each, right in zip(answers, expected, strict=True)]
    return [100 * sum(not right.isdisjoint(each[:k]) for each, right in found) / len(found) for k in RANKS]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--names", type=int, help="test on a seeded sample of this many names")
    parser.add_argument("--pairs", type=int, help="train on a seeded sample of this many pairs")
    parser.add_argument("--jobs", type=int, default=0, help="threads; 0 means one for each core")
    options = parser.parse_args()

    language = Language.load("ja-en")
    script, words = language.script, options.data / "words/latin.tsv.gz"
    train, dev = (
        given_pairs(options.data / f"ja-en/names.{part}.tsv", DETECT, script.occurs_in)
        for part in ("train", "dev")
    )
    train = sample(train, options.pairs)
    # The paper's methods read one word in katakana, so other sources are not asked of any column.
    targets = defaultdict(set)
    for example in corpus.prepare(dev, script):
        if example.readings:
            targets[example.key].add(example.target)
    names = sample(sorted(targets), options.names)
    romanized, expected = [script.readings(name)[0][0] for name in names], [targets[name] for name in names]

    columns = {}
    for heading, method, files in paper_models(language, train, words, options.jobs):
        spelled = language.cascade(files).replace(method=method).engine.spell(romanized, max(RANKS), N_BEST)
        columns[heading] = accuracies(([text for text, _ in each] for each in spelled), expected)
        report(f"{heading}: {' '.join(f'{share:.1f}' for share in columns[heading])}")

    print(f"{len(train):,} training pairs; {len(names):,} of {len(targets):,} test names\n")
    print(f"| Method | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for rank, row in zip(RANKS, zip(*columns.values(), strict=True), strict=True):
        print(f"| Top {rank} | {' | '.join(f'{share:.1f}' for share in row)} |")


if __name__ == "__main__":
    main()

"""Fit the scorer's weights, on wrong pairs that are built from training pairs.

    python benchmarks/mining_weights.py --data FOLDER --work FOLDER

Models of different sizes and languages are each trained without some of their pairs, or with none. Those
pairs are the true ones. Prints the tables of src/gairai/_mine/weights.py. No dev file is read.
"""

import argparse
import math
import random
import unicodedata
import zlib
from collections import defaultdict
from functools import partial
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

import gairai
from gairai._mine.api import PAPERS, open_scorer
from gairai._mine.comparable import comparable, solid, target_key
from gairai._mine.queries import ENTRIES, SEARCH
from gairai._mine.scorer import Against, Scorer
from gairai._text.words import read_words

LIST_SIZE = 100_000
LEAST_CUT = 2  # characters, since one may be silent or may only lengthen a vowel
CHANCE_WORDS = 10
PAPER_CHOICES = 4_000
PULL_TO_ZERO = 0.3
# Every other measure may only count against a pair, so that nothing far from the data scores well.
FAVOURABLE = ("likeness", "log_likeness", "trust", "sounds", "score")
FREE = ("bias", "strain", "log_length", "more_words")


class PaperMeasures(NamedTuple):
    bias: float
    score: float


class Choice(NamedTuple):
    """A source, its targets or their measures, and which of them are right."""

    source: str
    targets: list
    labels: list[bool]
    is_usual: bool = True
    """Otherwise it is far rarer than its share here, so it teaches the weights and not the prior."""


class Corpus(NamedTuple):
    pairs: str
    lang: str
    words: str
    trained: int
    tested: int
    papers: tuple[str, ...] = ()
    natives: int = 0
    aside: int = 12
    """One target in this many is set aside."""
    listed: int = 400_000
    """The commonest words that the model knows."""


CORPORA = {
    "terms": Corpus(
        "ja-en/terms", "ja-en", "english", 40_000, 2_000, ("brill", "richardson", "kuo"), natives=500
    ),
    "zh": Corpus("zh-en/names", "zh-en", "latin", 40_000, 700, ("kuo",)),
    "seed": Corpus("ja-en/terms", "ja-en", "english", 1_000, 500),
    "fr": Corpus("ja-fr/terms", "ja-fr", "latin", 40_000, 400, ("tsuji",), aside=5),
    "names": Corpus("ja-en/names", "ja-en", "latin", 25_000, 700),
    "rules": Corpus("ja-en/terms", "ja-en", "english", 0, 500),
    "rules-few-words": Corpus("ja-en/terms", "ja-en", "english", 0, 300, listed=5_000),
}


def prepared(name, corpus, data, work):
    """A model, the pairs that it has not seen, and its word list, commonest first."""
    lines = (data / f"{corpus.pairs}.train.tsv").read_text("utf-8").splitlines()
    rows = [tuple(line.split("\t")[:2]) for line in lines]
    aside = [row for row in rows if zlib.crc32(row[1].replace(" ", "").encode()) % corpus.aside == 0]
    counts = read_words(data / f"words/{corpus.words}.tsv.gz")
    words = sorted(counts, key=counts.get, reverse=True)[: corpus.listed]
    if not (work / name).exists():
        unseen = {side for row in aside for side in row}
        kept = [row for row in rows if unseen.isdisjoint(row)][: corpus.trained]
        gairai.train(kept, work / name, lang=corpus.lang, words=[{word: counts[word] for word in words}])
    return gairai.load(work / name), aside[: corpus.tested], rows, words


def near_miss(target, neighbours, words, rng):
    """The target with a word added, dropped, or swapped for one that is spelled or sounds like it."""
    parts, kind = target.split(), rng.random()
    place = rng.randrange(len(parts))
    if kind < 0.3:
        parts.insert(rng.randrange(len(parts) + 1), rng.choice(words[: rng.choice([100, 100, 5000])]))
    elif kind < 0.55 and len(parts) > 1:
        del parts[place]
    elif kind > 0.9:
        return rng.choice(words[:5000])
    elif kind > 0.8 and neighbours:
        return rng.choice(neighbours)
    else:
        word = parts[place]
        sample = rng.sample(words[:30_000], 3000)
        parts[place] = max(sample, key=lambda other: (other != word) * _overlap(word, other))
    return " ".join(parts)


def cut_short(source, target, others, rng):
    """The pair with one end of one side missing, so that all the rest still matches."""
    kind, at_start = rng.randrange(4), rng.random() < 0.5
    if kind < 2:
        sides = [source, target]
        text = sides[kind]
        size = rng.randint(LEAST_CUT + kind, max(LEAST_CUT + kind, len(text) // 2))
        sides[kind] = (text[size:] if at_start else text[:-size]).strip()
        return tuple(sides)
    # The same from the other side: the first or last word of a compound has no counterpart.
    more_source, more_target = min(rng.sample(others, 4), key=lambda pair: len(pair[0]))
    if kind == 2:
        return more_source + source if at_start else source + more_source, target
    return source, f"{more_target} {target}" if at_start else f"{target} {more_target}"


def _overlap(a, b):
    bigrams = [set(zip(f"^{word}", f"{word}$", strict=True)) for word in (a, b)]
    return len(bigrams[0] & bigrams[1]) / len(bigrams[0] | bigrams[1])


def choices(model, pairs, rows, words, natives):
    """For each setting, the choices to learn from."""
    rng, right = random.Random(0), {}
    for source, target in rows:
        right.setdefault(source, set()).add(solid(target_key(target)))
    scorer = Scorer(model, Against.NEIGHBOURS)
    pairs = [
        (source, each) for source, target in pairs if (each := comparable(source, target, scorer.script))
    ]
    absent = {solid(each.key) for _, each in pairs if rng.random() < 0.5}
    keys = {target_key(target) for target in [*words[:LIST_SIZE], *(target for _, target in rows)]}
    listed = scorer.target_list(key for key in keys if solid(key) not in absent)
    found = listed.closest([each.word for _, each in pairs], ENTRIES, SEARCH)

    settings, words_and_keys = {against: [] for against in Against}, [each for _, each in pairs]
    for (source, (word, key)), closest in zip(pairs, found, strict=True):
        entries = [entry for entry, _ in closest]
        wrong = [entry for entry in entries if solid(entry) not in right[source]]
        by_chance = [rng.choice(words[: rng.choice([300, 5000, 50_000])]) for _ in range(CHANCE_WORDS)]
        groups = {
            Against.NEAR_MISSES: [[key], [near_miss(key, wrong[1:], words, rng)]],
            Against.NEIGHBOURS: [entries] if entries else [],
            Against.CHANCE: [[key], *([other] for other in by_chance)],
        }
        for against, each in groups.items():
            settings[against] += [
                Choice(source, group, [solid(t) in right[source] for t in group]) for group in each
            ]
            cut_source, cut_target = cut_short(word, key, words_and_keys, rng)
            if solid(cut_target) not in right.get(cut_source, ()):
                settings[against].append(Choice(cut_source, [cut_target], [False], is_usual=False))
    settings[Against.NEIGHBOURS] += unborrowed([word for _, (word, _) in pairs[:natives]], listed)
    return settings


def unborrowed(words, listed):
    """Choices with no right answer. A source written backwards stands in for a native word."""
    backwards = ["".join(filter(_is_full_letter, reversed(word))) for word in words]
    backwards = [word for word in backwards if len(word) > 2]
    found = zip(backwards, listed.closest(backwards, ENTRIES, SEARCH), strict=True)
    return [Choice(word, [entry for entry, _ in each], [False] * len(each)) for word, each in found if each]


def _is_full_letter(character):
    return unicodedata.category(character) == "Lo" and "SMALL" not in unicodedata.name(character)


def measured(scorer, choices, measure):
    """Each choice with measures for targets, without those that no rules reach."""
    for choice in choices:
        pairs = [comparable(choice.source, target, scorer.script) for target in choice.targets]
        measures = measure([pair for pair in pairs if pair])
        labels = compress(compress(choice.labels, pairs), measures)
        if any(measures):
            yield choice._replace(targets=list(filter(None, measures)), labels=list(labels))


def paper_measures(scorer, pairs):
    return [PaperMeasures(1.0, score) if math.isfinite(score) else None for score in scorer.scores(pairs)]


def pools(model, settings, corpus):
    """The measured choices of one model, under the name of each table of weights that they serve."""
    found = {}
    for against, each in settings.items():
        scorer = Scorer(model, against)
        found[against.value] = list(measured(scorer, each, scorer.measurer.measure))
    for miner, paper in PAPERS.items():
        if paper in corpus.papers:
            scorer = open_scorer(paper, miner, model)
            usual = [each for each in settings[scorer.against] if each.is_usual][:PAPER_CHOICES]
            found[paper] = list(measured(scorer, usual, partial(paper_measures, scorer)))
    return found


def fit(choices):
    """Maximum likelihood weights for a softmax over each choice's targets and "none of them"."""
    fields = choices[0].targets[0]._fields
    features = np.array([row for each in choices for row in each.targets])
    right = np.array([label for each in choices for label in each.labels])
    group = np.repeat(np.arange(len(choices)), [len(each.labels) for each in choices])
    unmatched = np.bincount(group, right) == 0
    unit = np.where(features.std(axis=0) > 0, features.std(axis=0), 0.1)  # the bias is hardly pulled

    def loss(weights):
        odds = np.exp(np.clip(features @ (weights / unit), -200, 200))
        total, wanted = 1 + np.bincount(group, odds), unmatched + np.bincount(group, odds * right)
        slope = odds / total[group] - odds * right / wanted[group]
        value = np.log(total / wanted).sum() + PULL_TO_ZERO * weights @ weights
        return value, slope @ features / unit + 2 * PULL_TO_ZERO * weights

    bounds = [
        (None, None) if name in FREE else (0, None) if name in FAVOURABLE else (None, 0) for name in fields
    ]
    weights = minimize(loss, np.zeros(len(fields)), jac=True, method="L-BFGS-B", bounds=bounds).x / unit
    usual = unmatched[[each.is_usual for each in choices]]
    weights[0] -= np.log((~usual).sum() / usual.sum())  # evidence carries no prior
    return {name: weight for name, weight in zip(fields, weights.round(3).tolist(), strict=True) if weight}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="where the models are kept")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)

    pooled = defaultdict(list)
    for name, corpus in CORPORA.items():
        model, pairs, rows, words = prepared(name, corpus, options.data, options.work)
        for table, each in pools(model, choices(model, pairs, rows, words, corpus.natives), corpus).items():
            pooled[table] += each
    print("WEIGHTS =", {table: fit(each) for table, each in pooled.items()})


if __name__ == "__main__":
    main()

"""Remake the figures of docs/train.md.

    python benchmarks/training.py --data FOLDER [update] [pronunciations] [million]

`update` and `pronunciations` score on pairs that they set aside from the training files. `million` trains on
made-up pairs, and takes about a quarter of an hour.
"""

import argparse
import random
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from scale import usage_of

import gairai
from gairai._model.data import stored_word_lists
from gairai._model.folder import ModelFolder
from gairai._shipped import GRAMMARS
from gairai._text.pairs import read_pairs
from gairai._train import corpus
from gairai._train.language import Language

SET_ASIDE = 4000
SHARE_ADDED = 0.09  # of all the pairs: about the most that one update takes
SIZES = 1_000_000, 100_000
LONGEST_PART = 4  # letters, so that made-up targets are as long as real ones
CMUDICT = "ja-en/pronunciations.tsv.gz"


class Figures:
    def __init__(self, data, work):
        self.data, self.work = data, work
        self.english = data / "words/english.tsv.gz"

    def update(self):
        """A base, that base updated with the rest of the pairs, and a model of them all."""
        kept, aside = self._split("ja-en", "terms")
        random.Random(0).shuffle(kept)
        cut = int(SHARE_ADDED * len(kept))
        added, base = self._file("added", kept[:cut]), self.work / "base"
        commands = {
            "base": (self._file("first", kept[cut:]), "--words", self.english),
            "updated": (added, "--base", base),
            "afresh": (self._file("all", kept), "--words", self.english),
        }
        yield f"{len(kept) - cut:,} pairs, {cut:,} added, {len(aside):,} set aside"
        for name, arguments in commands.items():
            usage = usage_of("train", *arguments, "-o", self.work / name)
            yield f"{name}: {_accuracy(aside, self.work / name)}, {usage.cpu_seconds:.1f} CPU s"
        usage = usage_of(
            "train", self._file("few", aside[:100]), "--base", "ja-en", "-o", self.work / "shipped"
        )
        yield f"100 pairs added to ja-en: {usage.cpu_seconds:.1f} CPU s, {usage.megabytes:.0f} MB"

    def pronunciations(self):
        """Names, with the word lists of the shipped zh-en."""
        lists = stored_word_lists(ModelFolder("zh-en"))
        for lang in "zh-en", "ko-en":
            kept, aside = self._split(lang, "names")
            grammar = shutil.copytree(GRAMMARS / lang, self.work / lang)
            settings = (grammar / "grammar.toml").read_text("utf-8").splitlines(keepends=True)
            others = "".join(line for line in settings if not line.startswith("pronunciations"))
            for name, setting in ("without", ""), ("with", f'pronunciations = "{CMUDICT}"\n'):
                (grammar / "grammar.toml").write_text(setting + others, "utf-8")
                model = gairai.train(kept, self.work / name, lang=grammar, words=lists).model
                yield f"{lang} {name}: {_accuracy(aside, model)}"

    def million(self):
        for size in SIZES:
            # A child starts with its parent's peak memory, so the input is made in another process.
            with ProcessPoolExecutor(1) as elsewhere:
                pairs = elsewhere.submit(self._made_up, size).result()
            model = self.work / "made-up"
            for job, arguments in {
                "train": (pairs, "--words", self.english),
                "add 100": (self._file("few", self._pairs("ja-en", "terms")[:100]), "--base", model),
            }.items():
                usage = usage_of("train", *arguments, "-o", model)
                stored = sum(gairai.info(model).files.values()) / 1e6
                yield (
                    f"{size:,} pairs, {job}: {usage.cpu_seconds:.0f} CPU s, {usage.elapsed_seconds:.0f} s, "
                    f"{usage.megabytes:,.0f} MB, a model of {stored:.0f} MB"
                )

    def _made_up(self, size):
        """Two short real pairs end to end: by turns a phrase, and a word that no list has."""
        real = self._pairs("ja-en", "terms") + self._pairs("ja-en", "names")
        parts = [pair for pair in real if len(pair.target) <= LONGEST_PART and pair.target.isalpha()]
        rng, pairs = random.Random(0), {}
        while len(pairs) < size:
            first, second = rng.choices(parts, k=2)
            pairs[first.source + second.source] = first.target + " " * (len(pairs) % 2) + second.target
        return self._file("made-up", pairs.items())

    def _pairs(self, lang, name):
        return read_pairs(self.data / lang / f"{name}.train.tsv")

    def _split(self, lang, name):
        """No side of a pair that is set aside is in a pair that is kept."""
        examples = corpus.prepare(self._pairs(lang, name), Language.load(lang).script)
        parts = corpus.split([each for each in examples if each.readings], 1, SET_ASIDE)
        return [[each.pair for each in part] for part in parts]

    def _file(self, name, rows):
        path = self.work / f"{name}.tsv"
        path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
        return path


def _accuracy(pairs, model):
    result = gairai.evaluate(pairs, model)
    return f"top-1 {100 * result.top_1:.1f}, top-10 {100 * result.top_k:.1f}"


def main():
    names = [name for name in vars(Figures) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("figures", nargs="*", metavar="FIGURE", help=f"of {', '.join(names)}; default: all")
    parser.add_argument("--data", type=Path, required=True)
    options = parser.parse_args()
    if unknown := set(options.figures) - set(names):
        parser.error(f"no such figure: {', '.join(sorted(unknown))}")
    for name in options.figures or names:
        # Each has a process of its own, for the same reason of memory.
        with tempfile.TemporaryDirectory() as work, ProcessPoolExecutor(1) as elsewhere:
            elsewhere.submit(_show, name, Figures(options.data, Path(work))).result()


def _show(name, figures):
    for line in getattr(figures, name)():
        print(line, flush=True)


if __name__ == "__main__":
    main()

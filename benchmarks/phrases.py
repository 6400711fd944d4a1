"""Remake the shipped model's figures on phrases, in docs/performance.md.

    python benchmarks/phrases.py --data FOLDER [accuracy] [stages] [sentences] [names] [agreement]

FOLDER/phrases holds a file DOMAIN.dev.tsv of sources and their originals for each domain. FOLDER/text holds
sentences.dev.txt, and sentences.dev.gold.tsv with the originals of its terms, or - for a native word.
"""

import argparse
import re
import subprocess
import tempfile
import unicodedata
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import gairai
from gairai._decode.evaluation import calibration_error
from gairai._decode.model import cascade_of, transliterator_of
from gairai._model import data
from gairai._model.labels import fold
from gairai._model.parts import Part
from gairai._parallel import ordered_map

DOMAINS = "people", "titles", "brands", "places", "tech"
# The gold's terms, which do not depend on where `annotate` draws their bounds.
TERM = re.compile("[ァ-ヴ][ァ-ヴー]+(?:[・＝][ァ-ヴ][ァ-ヴー]*)*")
# What is taken out of the model to see what it gains. Without its own Kinds, a model has the default one.
STAGES = {
    "Phrases": [Part.PHRASES],
    "Kinds and Tags": [Part.KINDS, Part.TAGS, data.KINDS],
    "Dictionary": [Part.DICTIONARY],
    "Clippings": [Part.CLIPPINGS],
}


def plain(text):
    """Case, hyphens and accents do not count."""
    return "".join(c for c in unicodedata.normalize("NFD", fold(text)) if not unicodedata.combining(c))


def originals(path):
    gold = defaultdict(set)
    for source, target, *_ in (line.split("\t") for line in path.read_text("utf-8").splitlines()):
        gold[source].add(target)
    return gold


class Benchmark:
    def __init__(self, options):
        self.options, self.model = options, gairai.load(options.model)
        self.gold = {
            name: originals(options.data / f"phrases/{name}.dev.tsv") for name in (*DOMAINS, "clippings")
        }

    def accuracy(self):
        rows, judged = {}, []
        for name, gold in self.gold.items():
            found = list(self.model.decode_all(gold, 10))
            exact = fmean(any(c.target in gold[each.source] for c in each.candidates[:1]) for each in found)
            rows[name] = share(found, gold, 1), share(found, gold, 10), 100 * exact
            judged += outcomes(found, gold) if name in DOMAINS else []
        rows["mean of the five"] = [fmean(column) for column in zip(*map(rows.get, DOMAINS), strict=True)]
        for name, row in rows.items():
            yield "{}: top-1 {:.1f}, top-10 {:.1f}, exact {:.1f}".format(name, *row)
        yield f"calibration error {100 * calibration_error(judged):.1f}"

    def stages(self):
        cascade = cascade_of(self.model)
        for name, parts in STAGES.items():
            files = {part: content for part, content in cascade.files.items() if part not in parts}
            model = gairai.load(self.options.model)
            transliterator_of(model).cascade = cascade.replace(files=files)
            shares = (
                f"{d} {share(model.decode_all(gold, 10), gold, 1):.1f}" for d, gold in self.gold.items()
            )
            yield f"without {name}: {', '.join(shares)}"

    def sentences(self):
        """`annotate` with its defaults. Accents count, and a term that the gold omits is not scored."""
        text = (self.options.data / "text/sentences.dev.txt").read_text("utf-8")
        gold = originals(self.options.data / "text/sentences.dev.gold.tsv")
        targets = {span.start: span.target for span in gairai.annotate(text, self.model)}
        terms = [term for term in TERM.finditer(text) if term[0] in gold]
        answers = [(term[0], " ".join(filter(None, map(targets.get, range(*term.span()))))) for term in terms]
        right = [fold(answer) in map(fold, gold[source] - {"-"}) for source, answer in answers if answer]
        loans = sum(gold[source] != {"-"} for source, _ in answers)
        yield f"precision {fmean(right):.1%} of {len(right):,} annotations"
        yield f"recall {sum(right) / loans:.1%} of {loans:,} loanwords"

    def names(self):
        """Single names that the model has not learned from, where its dictionary is most often wrong."""
        gold = dict(list(originals(self.options.data / "ja-en/names.dev.tsv").items())[:2000])
        for fast in False, True:
            found = outcomes(gairai.load(self.options.model, fast=fast).decode_all(gold), gold)
            sure = [each for each in found if each[0] > 0.85]
            said, right = (fmean(column) for column in zip(*sure, strict=True))
            error = 100 * calibration_error(found)
            over = f"{len(sure)} over 0.85 average {said:.2f}, right {right:.2f}"
            yield f"fast={fast}: calibration error {error:.1f}; {over}"

    def agreement(self):
        """The other engine and the exported script against `decode`, on a sample of every domain."""
        sources = [source for gold in self.gold.values() for source in gold]
        some = sources[:: max(len(sources) // self.options.sample, 1)]
        ours = firsts(self.model, some)
        composed = firsts(gairai.load(self.options.model, engine="openfst"), some)
        yield f"--engine openfst: {sum(map(str.__eq__, ours, composed))} of {len(some)}"
        with tempfile.TemporaryDirectory() as folder:
            script = (
                gairai.export(Path(folder, "cascade"), to="openfst", model=self.options.model).path
                / "decode.sh"
            )

            def run(source):
                return subprocess.run(["bash", script, source], capture_output=True, text=True).stdout.strip(
                    "\n"
                )

            scripted = list(ordered_map(run, some[:: self.options.script_step], 0))
        same = sum(map(str.__eq__, ours[:: self.options.script_step], scripted))
        yield f"decode.sh: {same} of {len(scripted)}"


def firsts(model, sources):
    return [
        each.candidates[0].target if each.candidates else "" for each in model.decode_all(sources, jobs=1)
    ]


def is_right(candidate, targets):
    return plain(candidate.target) in map(plain, targets)


def share(decodings, gold, k):
    return 100 * fmean(any(is_right(c, gold[each.source]) for c in each.candidates[:k]) for each in decodings)


def outcomes(decodings, gold):
    return [
        (c.probability, is_right(c, gold[each.source])) for each in decodings for c in each.candidates[:1]
    ]


def main():
    parts = "accuracy", "stages", "sentences", "names", "agreement"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--model", default="ja-en")
    parser.add_argument(
        "--sample", type=int, default=400, help="about how many items the engines are compared on"
    )
    parser.add_argument("--script-step", type=int, default=4, help="decode.sh gets one in so many of those")
    options = parser.parse_args()
    benchmark = Benchmark(options)
    for part in options.parts or parts:
        for line in getattr(benchmark, part)():
            print(f"{part}: {line}", flush=True)


if __name__ == "__main__":
    main()

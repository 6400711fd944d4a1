"""Compare the one FST of `export --to kaldifst`, as kaldifst runs it, with the model that it came from.

    python benchmarks/distilled.py --data FOLDER [--terms-model MODEL]

The model is of ja-en/terms.train.tsv. It is trained here unless --terms-model names one.
"""

import argparse
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import kaldifst
from scale import usage_of
from workshop import rows

import gairai
from gairai._model.labels import fold

TERMS = 300


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--terms-model", type=Path)
    options = parser.parse_args()

    gold = defaultdict(set)
    for source, target in rows(options.data / "ja-en/terms.dev.tsv"):
        gold[source].add(fold(target))
    sources = list(gold)[:TERMS]
    with tempfile.TemporaryDirectory() as work:
        model, path = options.terms_model or Path(work, "terms"), Path(work, "rule.fst")
        if not options.terms_model:
            words = options.data / "words/english.tsv.gz"
            usage_of("train", options.data / "ja-en/terms.train.tsv", "--words", words, "-o", model, "-q")
        seconds, _, peak = usage_of("export", "-m", model, "--to", "kaldifst", "-o", path, "-q")
        decoded = gairai.load(model).decode_all(sources)
        full = [fold(each.candidates[0].target) if each.candidates else "" for each in decoded]
        rule, megabytes = kaldifst.TextNormalizer(str(path)), path.stat().st_size / 1e6

    start = time.process_time()
    distilled = [fold(rule.normalize(source)) for source in sources]
    milliseconds = 1000 * (time.process_time() - start) / len(sources)
    for name, answers in ("full model", full), ("in kaldifst", distilled):
        right = fmean(answer in gold[source] for source, answer in zip(sources, answers, strict=True))
        print(f"{name}: {right:.1%} right")
    print(f"They agree on {fmean(map(str.__eq__, full, distilled)):.1%}.")
    print(f"The FST has {megabytes:.0f} MB and takes {milliseconds:.1f} ms a term.")
    print(f"The export took {seconds:.0f} s of CPU time and {peak:,.0f} MB.")


if __name__ == "__main__":
    main()

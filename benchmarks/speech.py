"""Remake the figures of docs/speech.md: gairai beside kanalizer, e2k and alkana.

    pip install kanalizer e2k alkana
    python benchmarks/speech.py --data FOLDER [-m MODEL]

FOLDER holds phrases/DOMAIN.dev.tsv and text/latin.dev.tsv. The peers take one lower-case word at a time, so
they get each run of letters by itself. Speed is in CPU time on one thread, after loading.
"""

import argparse
import os
import re
import statistics
import time
from collections import defaultdict
from functools import partial
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import alkana
import e2k
import kanalizer

import gairai

DOMAINS = ("brands", "people", "places", "tech", "titles")
PHRASES = 300
RUNS = 3
HEARD = {"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴ": "ブ"}


def spoken(kana):
    """Spellings that a listener takes for one."""
    return re.sub(r"[\s・＝=ー-]", "", re.sub("|".join(HEARD), lambda found: HEARD[found[0]], kana))


def gold(pairs):
    readings = defaultdict(set)
    for latin, kana in pairs:
        readings[latin].add(spoken(kana))
    return readings


def test_sets(data):
    def rows(name):
        return [line.split("\t")[:2] for line in (data / name).read_text("utf-8").splitlines()]

    sets = {}
    for domain in DOMAINS:
        pairs = [row[::-1] for row in rows(f"phrases/{domain}.dev.tsv") if re.fullmatch("[A-Za-z ]+", row[1])]
        sets[domain] = dict(list(gold(pairs).items())[:PHRASES])
    return sets | {"tokens": gold(rows("text/latin.dev.tsv"))}


def by_words(read):
    return lambda text: re.sub("[A-Za-z]+", lambda word: read(word[0].lower()) or word[0], text)


def ours(model, **settings):
    loaded = gairai.load(model, **settings)
    return lambda text: "".join(each.target for each in loaded.decode(text, reverse=True))


def words_a_second(load, words):
    """Each run has a model of its own, so that none remembers the words of the last."""
    read = load()
    read("warming")
    start = time.process_time()
    for word in words:
        read(word)
    return len(words) / (time.process_time() - start)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("-m", "--model", default="ja-en")
    options = parser.parse_args()
    sets = test_sets(options.data)
    words = sorted({word for domain in DOMAINS for text in sets[domain] for word in text.lower().split()})
    systems = {
        "gairai": lambda: ours(options.model),
        "gairai --fast": lambda: ours(options.model, fast=True),
        "kanalizer": lambda: partial(
            kanalizer.convert, max_length=32
        ),  # its default cuts long readings short
        "e2k": e2k.C2K,
        "alkana": lambda: alkana.get_kana,
    }

    print(f"| | {' | '.join(DOMAINS)} | mean | tokens | words a second | × kanalizer |")
    print(f"|---|{'--:|' * (len(DOMAINS) + 4)}")
    runs = [{name: words_a_second(load, words) for name, load in systems.items()} for _ in range(RUNS)]
    for name, load in systems.items():
        read = load() if name.startswith("gairai") else by_words(load())
        *domains, tokens = (
            100 * statistics.mean(spoken(read(text)) in readings for text, readings in each.items())
            for each in sets.values()
        )
        shares = " | ".join(f"{share:.1f}" for share in (*domains, statistics.mean(domains), tokens))
        speed = statistics.median(run[name] for run in runs)
        ratio = statistics.median(run[name] / run["kanalizer"] for run in runs)
        print(f"| {name} | {shares} | {float(f'{speed:.2g}'):,.0f} | {ratio:,.1f} |")
    known = sum(alkana.get_kana(word) is not None for word in words)
    print(
        f"\nSpeed is over {len(words):,} distinct words. alkana has a reading for {known / len(words):.0%}."
    )


if __name__ == "__main__":
    main()

"""A made-up source of loanwords, whose spelling habits only pairs can teach."""

import random
import shutil
from dataclasses import dataclass

import pytest

import gairai

# The seed pairs have only the common syllables, so the habits of the new ones must come from the harvest.
COMMON = {"バ": "ba", "ベ": "be", "ボ": "bo", "ダ": "da", "デ": "de", "マ": "ma", "ミ": "mi", "モ": "mo"}
COMMON |= {"ナ": "na", "ニ": "ni", "ネ": "ne", "ノ": "no", "パ": "pa", "ペ": "pe", "ポ": "po"}
NEW = {"ラ": "lla", "リ": "rhy", "カ": "kha", "タ": "tha", "テ": "tte", "サ": "ssa"}


@dataclass(frozen=True)
class Corpus:
    seeds: dict
    hidden: dict
    """The pairs whose sides are in the two logs."""
    unmatched: list
    unseen: dict
    words: list

    @property
    def logs(self):
        return [*self.hidden, *self.unmatched], sorted(self.hidden.values())

    def harvest(self, output, *logs, **options):
        start = {"seed_pairs": list(self.seeds.items()), "words": [self.words], "jobs": 1}
        return gairai.harvest("queries", *(logs or self.logs), output=output, **start | options)


@pytest.fixture(scope="session")
def corpus():
    rng, syllables = random.Random(0), COMMON | NEW

    def pairs(count, new):
        kana = ([*rng.choices(list(COMMON), k=5 - new), *rng.choices(list(NEW), k=new)] for _ in range(count))
        sources = ["".join(rng.sample(each, len(each))) for each in kana]
        return {source: "".join(map(syllables.get, source)) for source in sources}

    seeds, hidden = pairs(220, 0), pairs(150, 1)
    return Corpus(seeds, hidden, list(pairs(40, 1)), pairs(40, 1), [*seeds.values(), *pairs(300, 1).values()])


@pytest.fixture(scope="session")
def finished(corpus, tmp_path_factory):
    """A run of two rounds. Tests must not change it."""
    return corpus.harvest(tmp_path_factory.mktemp("harvest") / "run", rounds=2)


@pytest.fixture
def copied(finished, tmp_path):
    return shutil.copytree(finished.run, tmp_path / "run")

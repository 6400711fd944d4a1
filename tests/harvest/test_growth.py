"""Inputs that have changed since the last run."""

import gzip
import random
from collections import Counter

import pytest

import gairai
from gairai._harvest.inputs import SOURCES, Intake, stored_counts, stored_rows
from gairai._harvest.run import Run, RunManifest
from gairai._mine.counting import SourceCounter
from gairai._mine.inputs import Reader

WORDS = ["ホテル", "カメラ", "ピアノ", "バナナ", "コンピュータ", "チョコレートケーキ"]


def queries(count, seed=0):
    return random.Random(seed).choices(WORDS, k=count)


def text(lines):
    return "".join(f"{line}\n" for line in lines).encode()


class Days:
    """Gives inputs to one run, saving and reopening its manifest each time."""

    def __init__(self, model, folder):
        self.run, self.folder, self.warnings = Run(folder / "run"), folder, []
        self.intake = Intake(self.run, Reader(gairai.load(model), warn=self.warnings.append), map, print)
        self.run.scratch.mkdir(parents=True)
        self.run.save(RunManifest("queries"))

    def give(self, files, miner="queries"):
        for name, content in files.items():
            (self.folder / name).write_bytes(content)
        inputs = self.intake.added(self.run.manifest().inputs, miner, [self.folder / name for name in files])
        self.run.save(RunManifest(miner, inputs=inputs))
        self.run.remove_other_inputs(inputs)
        return inputs

    @property
    def counts(self):
        return stored_counts(self.run, self.run.manifest().inputs, SOURCES).terms


@pytest.fixture
def days(small_model, tmp_path):
    return Days(small_model, tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932"])
@pytest.mark.parametrize(
    ("name", "header", "row"), [("ja.log", "", "{}\n"), ("ja.csv", "count,query\r\n", '1,"{}"\r\n')]
)
def test_a_log_that_is_read_as_it_is_written_counts_each_line_once(days, encoding, name, header, row):
    lines = queries(9000)
    content = (header + "".join(map(row.format, lines))).encode(encoding)
    for size in [150, *sorted(random.Random(0).sample(range(150, len(content)), 6)), len(content)]:
        days.give({name: content[:size]})
    assert days.counts == Counter(lines)
    assert len(list(days.run.path.glob("inputs/*"))) == 1


def test_only_the_new_lines_are_counted(days, monkeypatch):
    days.give({"ja.log": text(queries(20_000))})
    counted, count = [], SourceCounter.__call__
    monkeypatch.setattr(SourceCounter, "__call__", lambda *given: counted.extend(given[1]) or count(*given))
    days.give({"ja.log": text(queries(20_010))})
    assert 10 <= len(counted) <= 12
    assert not days.warnings


def test_a_rotated_log_is_noticed_and_its_last_lines_can_still_be_taken_in(days):
    old, new = queries(500), queries(400, seed=1)
    days.give({"ja.log": text(old[:300])})
    days.give({"ja.log": text(new)})
    assert days.counts == Counter(old[:300] + new)
    assert "if it was rotated" in days.warnings.pop()

    days.give({"ja.log.1.gz": gzip.compress(text(old))})
    assert days.counts == Counter(old + new)
    assert not days.warnings


@pytest.mark.parametrize("rewritten", [queries(300), [*queries(200), *queries(600, seed=1)]])
def test_a_log_that_was_cut_short_or_edited_replaces_its_counts(days, rewritten):
    days.give({"ja.log": text(queries(500))})
    days.give({"ja.log": text(rewritten)})
    assert days.counts == Counter(rewritten)
    assert "cut short or edited" in days.warnings.pop()


def test_a_copy_of_what_was_read_adds_nothing(days):
    days.give({"ja.log": text(queries(300))})
    inputs = days.give({"ja.log": text(queries(500))})
    assert days.give({"backup.log": text(queries(300))}) == inputs
    assert days.give({"ja.log.gz": gzip.compress(text(queries(500)))}) == inputs


def test_two_aligned_files_that_have_grown_give_each_sentence_once(days):
    sources, targets = ["ホテルを探す", "カメラを買う"], ["Find a hotel", "Buy a camera"]
    for size in 1, 2:
        inputs = days.give({"ja.txt": text(sources[:size]), "en.txt": text(targets[:size])}, "parallel")
    assert [row[0] for row in stored_rows(days.run, inputs, "parallel")] == sources

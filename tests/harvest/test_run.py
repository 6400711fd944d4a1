"""The run's folder: resuming, locking, and adding to it."""

import multiprocessing
import os
import signal

import pytest

import gairai
from gairai._harvest import inputs
from gairai._harvest.run import Run


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def harvest_until_killed(corpus, folder, renames):
    """Every write ends in a rename, so dying before each in turn covers every state of the folder."""
    remaining = iter(range(renames))

    def fatal(rename):
        def guarded(source, *rest, **options):
            if ".scratch" not in str(rest[0]) and next(remaining, None) is None:
                os.kill(os.getpid(), signal.SIGKILL)
            return rename(source, *rest, **options)

        return guarded

    os.replace, os.rename = fatal(os.replace), fatal(os.rename)
    corpus.harvest(folder, rounds=2)


def test_a_run_that_is_killed_again_and_again_ends_with_the_same_result(corpus, finished, tmp_path):
    folder, kills = tmp_path / "run", 0
    while True:
        process = multiprocessing.get_context("fork").Process(
            target=harvest_until_killed, args=(corpus, folder, kills)
        )
        process.start()
        process.join()
        if process.exitcode != -signal.SIGKILL:
            break
        kills += 1
    assert process.exitcode == 0
    assert kills > 5
    assert contents(folder) == contents(finished.run)


def test_a_finished_run_is_not_redone(corpus, finished, copied):
    steps = []
    corpus.harvest(copied, rounds=2, progress=steps.append)
    assert not [step for step in steps if "round" in step]
    assert contents(copied) == contents(finished.run)


def test_two_runs_cannot_write_one_folder(copied, spawn):
    with Run(copied).claimed():
        second = spawn("harvest", "queries", "-o", copied)
        assert "another harvest is writing here" in second.communicate()[1]
    assert second.returncode == 1


def test_next_weeks_log_is_added_without_reading_the_old_ones_again(corpus, monkeypatch, tmp_path):
    sources, targets = list(corpus.hidden), corpus.logs[1]
    logs = {"first": sources[:100], "second": sources[100:], "english": targets}
    for name, lines in logs.items():
        (tmp_path / name).write_text("\n".join(lines), "utf-8")
    earlier = corpus.harvest(tmp_path / "run", tmp_path / "first", tmp_path / "english", rounds=1)
    rounds = contents(earlier.run / "rounds")
    (tmp_path / "first").unlink()
    counted, count = [], inputs.count_terms
    monkeypatch.setattr(inputs, "count_terms", lambda *given: counted.append(given) or count(*given))

    later = gairai.harvest("queries", tmp_path / "second", tmp_path / "english", output=earlier.run, jobs=1)
    assert len(counted) == 1
    assert rounds.items() < contents(later.run / "rounds").items()
    assert later.rounds[2].pairs == earlier.best.pairs
    found = {pair.source for pair in gairai.lexicon(later.lexicon)}
    assert all(len(found & set(logs[name])) > 0.7 * len(logs[name]) for name in ("first", "second"))


def test_a_run_refuses_other_seed_pairs_and_another_miner(finished, copied):
    with pytest.raises(gairai.GairaiError, match="--seed-pairs differs"):
        gairai.harvest("queries", output=copied, seed_pairs=[("ホテル", "hotel")])
    with pytest.raises(gairai.GairaiError, match="mines queries"):
        gairai.harvest("snippets", ["ホテル hotel"], output=copied)
    assert contents(copied) == contents(finished.run)


def test_a_folder_of_other_files_is_left_alone(corpus, tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(gairai.GairaiError, match="not a harvest"):
        corpus.harvest(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]


@pytest.mark.parametrize("pattern", ["run.json", "rounds/02/figures.json", "rounds/02/found.*", "inputs/*"])
def test_a_damaged_file_is_named(copied, pattern):
    damaged = next(copied.glob(pattern))
    damaged.write_bytes(damaged.read_bytes()[:40])
    with pytest.raises(gairai.GairaiError, match=f"{damaged.name}: missing or damaged"):
        gairai.harvest("queries", output=copied, rounds=3, jobs=1)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("run.json", '"min_confidence": 0.8', '"min_confidence": "high"'),
        ("run.json", '"learn_from": "confident"', '"learn_from": 3'),
        ("run.json", '"role": "sources"', '"role": null'),
        ("rounds/02/figures.json", '"number": 2', '"number": "2"'),
    ],
)
def test_a_value_of_the_wrong_kind_is_damage(copied, file, old, new):
    (copied / file).write_text((copied / file).read_text().replace(old, new))
    with pytest.raises(gairai.GairaiError, match="missing or damaged"):
        gairai.harvest("queries", output=copied, rounds=3, jobs=1)

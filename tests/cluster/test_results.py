"""Jobs on a real cluster of processes give what they give here."""

import gc
import itertools
import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import gairai
from gairai._decode.model import transliterator_of
from gairai._errors import ClusterError, InputError
from gairai._mine.api import PAPERS
from gairai._parallel import open_executor
from gairai._version import VERSION

TEXTS = [
    "".join(each) for each in itertools.product("アカサタナハマラ", "イクスツルレロン", "トルプクスムンド")
] * 4


@pytest.fixture(scope="module")
def model(small_model):
    return gairai.load(small_model)


def models_received(cluster, model):
    size = sum(each.size for each in transliterator_of(model).folder.manifest.files.values())
    received = cluster.on_workers(lambda dask_worker: dask_worker.received)
    return [sum(sizes) // size for sizes in received]


def test_decoding_prints_the_same_bytes_though_no_worker_can_see_the_model(cluster, small_model, model, run):
    with pytest.raises(FileNotFoundError):
        cluster.on_workers((small_model / "manifest.json").read_bytes)
    command = "decode", "-m", small_model, "-n", 3, "--format", "jsonl", *TEXTS, "", "no script"
    here, there = run(*command), run(*command, "--scheduler", cluster.address)
    assert (there.exit_code, there.stdout_bytes) == (0, here.stdout_bytes)
    assert len(here.stdout.splitlines()) > len(TEXTS)
    assert models_received(cluster, model) == [1, 1]


@pytest.mark.parametrize("miner", PAPERS)
def test_each_miner_prints_the_same_bytes(cluster, small_model, model, run, data, tmp_path, miner):
    pairs = [line.split("\t")[:2] for line in (data / "pairs.tsv").read_text("utf-8").splitlines()] * 2
    layouts = {"queries": ["{0}", "{1}"], "snippets": ["その{0}（{1}）は"]}.get(miner, ["{0}\t{1}"])
    files = [tmp_path / f"{number}.txt" for number in range(len(layouts))]
    for file, layout in zip(files, layouts, strict=True):
        file.write_text("".join(layout.format(*pair) + "\n" for pair in pairs), "utf-8")
    command = "mine", miner, *files, "-m", small_model, "--format", "jsonl"
    here, there = run(*command), run(*command, "--scheduler", cluster.address)
    assert (there.exit_code, there.stdout_bytes) == (0, here.stdout_bytes)
    assert '"hotel"' in here.stdout
    assert models_received(cluster, model) == [1, 1]


def test_a_harvest_writes_the_same_files(cluster, small_model, tmp_path):
    def files(scheduler):
        run = tmp_path / str(bool(scheduler)) / "run"
        logs = ["チョコレートケーキ", "ゴールドホテル"], ["chocolate cake", "gold hotel"]
        gairai.harvest("queries", *logs, base=small_model, output=run, rounds=1, scheduler=scheduler)
        assert gairai.lexicon(run / "lexicon.tsv")
        return {path.relative_to(run): path.read_bytes() for path in run.rglob("*") if path.is_file()}

    assert files(cluster.address) == files(None)


def test_a_dead_worker_loses_nothing_and_a_late_one_gets_the_model(cluster, model):
    def texts():
        yield from TEXTS[:256]
        waiting_shards = cluster.freeze_worker()
        yield from TEXTS[256:1280]
        cluster.until(waiting_shards)
        cluster.kill_worker()
        cluster.add_workers(1)
        yield from TEXTS[1280:]
        assert models_received(cluster, model) == [1, 1]

    assert list(model.decode_all(texts(), scheduler=cluster.address)) == list(model.decode_all(TEXTS))


def test_a_worker_may_die_while_the_model_is_being_sent(cluster, model):
    def kill():
        cluster.until(lambda: len(cluster.on_scheduler()) > 1)  # the cleanup, and now the model
        cluster.kill_worker()

    with open_executor(1, cluster.address) as executor, ThreadPoolExecutor(1) as meanwhile:
        cluster.freeze_worker()
        killing = meanwhile.submit(kill)
        assert list(executor(model.decode, ["ホテル"])) == [model.decode("ホテル")]
        killing.result()


def test_a_model_stays_on_the_workers_for_as_long_as_it_is_open(cluster, small_model, tmp_path):
    model = gairai.load(shutil.copytree(small_model, tmp_path / "model"), lexicon=["HOTEL"])
    shutil.rmtree(tmp_path / "model")
    with open_executor(1, cluster.address) as executor:
        for n in 1, 2:
            [answers] = executor(partial(model.decode, n=n), ["ホテル"])
            assert answers == model.decode("ホテル", n) != []
        assert models_received(cluster, model) == [1, 1]
        del model
        gc.collect()
        cluster.until(lambda: len(cluster.leftovers()) == 1)  # the cleanup


def test_endless_input_is_read_only_a_little_ahead(cluster):
    numbers = itertools.count()
    with open_executor(1, cluster.address) as executor:
        assert list(itertools.islice(executor(str, numbers), 50)) == list(map(str, range(50)))
    assert next(numbers) < 70


def test_errors_on_a_worker_arrive_as_they_were_raised(cluster, model):
    with pytest.raises(InputError, match="1 to 1000"):
        list(model.decode_all(["ホテル"], n=0, scheduler=cluster.address))
    with open_executor(1, cluster.address) as executor:
        with pytest.raises(ValueError, match="On the worker tcp://"):
            list(executor(math.sqrt, [4, -1]))
        assert list(executor(math.sqrt, [4])) == [2]


def test_a_killed_client_leaves_nothing_behind(cluster, small_model, spawn):
    client = spawn("decode", "-m", small_model, "--scheduler", cluster.address)
    print("ホテル", file=client.stdin, flush=True)
    assert "hotel" in client.stdout.readline()
    assert cluster.leftovers()
    client.kill()
    cluster.until(lambda: not cluster.leftovers())


@pytest.mark.parametrize("is_late", [False, True])
def test_a_worker_with_another_version_is_named(cluster, is_late):
    def set_version(version):
        from gairai import _version
        from gairai._cluster import payloads

        _version.VERSION = payloads.VERSION = version

    def shards():
        cluster.on_workers(partial(set_version, "0.0.1"))
        yield 1

    try:
        with pytest.raises(ClusterError, match=r"tcp://.* has gairai 0\.0\.1; install gairai"):  # noqa: PT012
            given = shards() if is_late else list(shards())
            with open_executor(1, cluster.address) as executor:
                list(executor(str, given))
    finally:
        cluster.on_workers(partial(set_version, VERSION))

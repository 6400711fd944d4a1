"""A cluster that cannot do the job gets a clear message, and no hang."""

import signal
import socket
import sys
import threading

import pytest

from gairai._cluster import connection
from gairai._errors import ClusterError, MissingDependencyError
from gairai._parallel import open_executor


def work(address, shards=(1,)):
    with open_executor(1, address) as executor:
        return list(executor(str, shards))


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(connection, "PATIENCE_AT_START", 1)


@pytest.mark.parametrize("is_listening", [False, True])
def test_a_scheduler_that_does_not_answer(impatient, run, small_model, is_listening):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if is_listening:
            port.listen()
        address = f"127.0.0.1:{port.getsockname()[1]}"
        done = run("decode", "ホテル", "-m", small_model, "--format", "tsv", "--scheduler", address)
    assert (done.exit_code, done.stdout) == (1, "")
    assert f"{address}: no Dask scheduler answers" in done.stderr


def test_a_server_of_another_kind():
    def greet():
        with server.accept()[0] as client:
            client.sendall(b"SSH-2.0-Mock\r\n")
            while client.recv(4096):
                pass

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=greet, daemon=True).start()
        with pytest.raises(ClusterError, match="no Dask scheduler answers"):
            work(f"127.0.0.1:{server.getsockname()[1]}")


@pytest.mark.parametrize(
    "address", ["", "127.0.0.1", "127.0.0.1:port", "http://127.0.0.1:0", "tls://127.0.0.1:0"]
)
def test_what_is_no_address(address):
    with pytest.raises(ClusterError, match="such as tcp://"):
        work(address)


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "gairai._cluster.client", raising=False)
    with pytest.raises(MissingDependencyError, match=r"gairai\[cluster\]"):
        work("127.0.0.1:0")


def test_workers_that_lack_gairai_or_are_gone(empty_cluster, monkeypatch):
    cluster = empty_cluster
    cluster.add_workers(1)

    def shards():
        cluster.kill_worker()
        cluster.add_workers(1, gairai=False)
        yield 1

    for given in shards(), [1]:  # it joins during one job, and is there before the next
        with pytest.raises(ClusterError, match=r"tcp://.* has no gairai; install gairai"):
            work(cluster.address, given)
    cluster.until(lambda: not cluster.leftovers())
    cluster.kill_worker()
    monkeypatch.setattr(connection, "PATIENCE_AT_START", 3)
    with pytest.raises(ClusterError, match=r"no workers.*dask worker tcp://"):
        work(cluster.address)


def test_a_scheduler_that_freezes_or_dies_during_a_job(empty_cluster, monkeypatch):
    cluster = empty_cluster
    cluster.add_workers(1)

    def shards(fault):
        yield 1
        cluster.scheduler.send_signal(fault)
        yield from range(100)

    monkeypatch.setattr(connection, "PATIENCE_AT_WORK", 3)
    for fault in signal.SIGSTOP, signal.SIGKILL:
        with pytest.raises(ClusterError, match="the scheduler stopped answering"):
            work(cluster.address, shards(fault))
        cluster.scheduler.send_signal(signal.SIGCONT)

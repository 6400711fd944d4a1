import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from distributed import Client

from gairai._cluster import connection

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
WITHOUT_GAIRAI = "import sys; sys.modules['gairai'] = None"
# Hides a folder from a worker, and notes the size of each plugin that it is sent.
WATCHED = """
import sys

def hide(event, arguments):
    if event == "open" and str(arguments[0]).startswith({hidden!r}):
        raise FileNotFoundError(arguments[0])

def dask_setup(worker):
    sys.addaudithook(hide)
    worker.received, add = [], worker.plugin_add

    async def noting(plugin, name=None):
        worker.received.append(len(plugin))
        return await add(plugin, name)

    worker.plugin_add = worker.handlers["plugin-add"] = noting
"""


class Processes:
    """A real scheduler, which has no gairai, and its workers. Leaving `stack` kills them."""

    def __init__(self, folder, hidden, stack):
        self.folder, self.hidden, self.stack, self.workers = folder, hidden, stack, []
        contact = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", WITHOUT_GAIRAI, "--port", "0", "--scheduler-file", contact)
        self.until(lambda: contact.exists() and contact.read_text().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def add_workers(self, number, *, gairai=True):
        expected = len(self.on_workers(lambda: None)) + number
        preload = WATCHED.format(hidden=str(self.hidden)) if gairai else WITHOUT_GAIRAI
        for _ in range(number):
            self.workers.append(self._start("worker", preload, self.address, "--no-nanny", "--nthreads", "2"))
        self.until(lambda: len(self.on_workers(lambda: None)) == expected)

    def kill_worker(self):
        self.workers.pop().kill()
        with self._client() as client:
            self.until(lambda: len(client.nthreads()) == len(self.workers))

    def freeze_worker(self):
        """Stop the next worker to be killed. This gives a way to count the shards that wait on it."""
        with self._client() as client:
            address = {pid: address for address, pid in client.run(os.getpid).items()}[self.workers[-1].pid]
        self.workers[-1].send_signal(signal.SIGSTOP)

        def shards():
            with self._client() as client:
                return len(client.processing()[address])

        return shards

    def on_workers(self, function):
        with self._client() as client:
            return list(client.run(function).values())

    def on_scheduler(self):
        """The names of gairai's tasks and plugins."""

        def names(dask_scheduler):
            return [*dask_scheduler.tasks, *dask_scheduler.plugins, *dask_scheduler.worker_plugins]

        with self._client() as client:
            return [name for name in client.run_on_scheduler(names) if "gairai" in name]

    def leftovers(self):
        """Those, and gairai's results and plugins on the workers."""
        held = self.on_workers(lambda dask_worker: [*dask_worker.data, *dask_worker.plugins])
        return self.on_scheduler() + [name for names in held for name in names if "gairai" in name]

    @staticmethod
    def until(holds):
        deadline = time.monotonic() + 120
        while not holds():
            assert time.monotonic() < deadline
            time.sleep(0.2)

    def _client(self):
        return Client(self.address, set_as_default=False)

    def _start(self, role, preload, *arguments):
        command = [sys.executable, "-m", "dask", role, *map(str, arguments), *LOOPBACK, "--preload", preload]
        if role == "worker":
            command += ["--local-directory", str(self.folder)]
        process = self.stack.enter_context(subprocess.Popen(command, cwd=self.folder))
        self.stack.callback(process.kill)
        return process


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory, small_model):
    with ExitStack() as stack:
        yield Processes(tmp_path_factory.mktemp("cluster"), small_model, stack)


@pytest.fixture
def cluster(shared_cluster, monkeypatch):
    """Two workers that cannot open `small_model`. A test must leave nothing of gairai's on them."""
    monkeypatch.setattr(connection, "PATIENCE_AT_START", 60)  # the machine may be busy
    shared_cluster.add_workers(2 - len(shared_cluster.workers))
    shared_cluster.on_workers(lambda dask_worker: dask_worker.received.clear())
    yield shared_cluster
    shared_cluster.until(lambda: not shared_cluster.leftovers())


@pytest.fixture
def empty_cluster(tmp_path, small_model):
    """A scheduler without workers, for a test to break."""
    with ExitStack() as stack:
        yield Processes(tmp_path, small_model, stack)

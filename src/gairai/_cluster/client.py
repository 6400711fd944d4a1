"""Send a function and its models to every worker once, and then give them shards."""

import logging
import pickle
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from itertools import count
from typing import Any
from uuid import uuid4

import cloudpickle
from distributed import WorkerPlugin
from distributed.utils import silence_logging_cmgr

from gairai._cluster import cleanup
from gairai._cluster.connection import Connection
from gairai._cluster.payloads import Task, pack
from gairai._model.folder import ModelFolder
from gairai._model.portable import CopiedFolder

_SENDINGS = 3


@contextmanager
def open_cluster(address: str) -> Iterator["Cluster"]:
    # Dask logs each fault that it recovers from, with a traceback. The rest become our errors.
    with silence_logging_cmgr(logging.CRITICAL), closing(Connection(address)) as connection:
        connection.open()
        cloudpickle.register_pickle_by_value(cleanup)
        connection.call(connection.client.register_plugin, cleanup.CleanupPlugin(connection.client.id))
        yield Cluster(connection)


class Cluster:
    """Dask does the scheduling, and runs a shard again if its worker dies."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._client = connection, connection.client
        self._names = (f"{self._client.id}-{number}" for number in count())
        self._models: dict[int, str] = {}

    @property
    def threads(self) -> int:
        return self._connection.threads

    @contextmanager
    def holding(self, function: Callable[[Any], object]) -> Iterator[Callable[[Any], Future[bytes]]]:
        """Keep `function` on the workers. This gives a way to start it on a shard."""
        name = self._send(pack(function, self._payload_of))
        try:
            yield lambda shard: self._connection.start(self._run, pickle.dumps(Task(name, shard)))
        finally:
            self._recall(name)

    def result(self, started: Future[bytes]) -> Any:
        result, error = pickle.loads(self._connection.result(started))
        if error is not None:
            raise error
        return result

    async def _run(self, task: bytes) -> bytes:
        future = self._client.submit(pickle.loads, task, key=f"gairai-{uuid4().hex}")
        try:
            outcome: bytes = await future
            return outcome
        finally:
            future.release()

    def _payload_of(self, folder: ModelFolder) -> str:
        """A model stays on the workers for as long as it is open here, so later functions share it."""
        if id(folder) not in self._models:
            self._models[id(folder)] = self._send(pack(CopiedFolder.of(folder)))
            weakref.finalize(folder, self._forget, id(folder))
        return self._models[id(folder)]

    def _forget(self, model: int) -> None:
        self._recall(self._models.pop(model))

    def _send(self, payload: WorkerPlugin) -> str:
        name = next(self._names)
        # A worker that dies now cuts the sending short, and others may then be without the payload.
        for _ in range(_SENDINGS):
            sending = self._connection.start(self._client.register_plugin, payload, name)
            self._connection.wait(sending)
            if sending.cancelled() or not isinstance(sending.exception(), OSError):
                break
        self._connection.result(sending)
        return name

    def _recall(self, name: str) -> None:
        """Nothing waits for this. Whatever it misses, the cleanup plugin removes."""
        if self._client.status == "running":
            self._connection.start(self._client.unregister_worker_plugin, name)

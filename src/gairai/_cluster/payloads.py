"""What travels to the workers, and what they do with it.

A payload is a pickle that each worker needs once: a function, or a model's files. It travels as a worker
plugin, which the scheduler also hands to any worker that joins later. Scattered data would not do, as it dies
with its workers, and Dask drops spare copies of it.

Payloads and tasks are plain bytes to Dask, since a worker shuts down on a message that it cannot unpickle.
"""

import gc
import io
import pickle
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from distributed import WorkerPlugin, get_worker

from gairai._errors import ClusterError
from gairai._model.folder import ModelFolder
from gairai._version import VERSION

_OPENING = threading.RLock()


def pack(content: object, payload_of: Callable[[ModelFolder], str] | None = None) -> WorkerPlugin:
    """A payload. In place of each model's files it holds the name that `payload_of` gives them."""

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: object) -> str | None:
            return payload_of(value) if payload_of and isinstance(value, ModelFolder) else None

    buffer, payload = io.BytesIO(), WorkerPlugin()
    Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(content)
    vars(payload)["pickled"] = buffer.getvalue()
    return payload


@dataclass(frozen=True)
class Task:
    """Unpickling it runs a payload's function on a shard, so a worker only ever calls `pickle.loads`."""

    function: str
    shard: object

    def __reduce__(self) -> tuple[Any, ...]:
        return _run, (VERSION, self.function, pickle.dumps(self.shard))


def _run(version: str, function: str, shard: bytes) -> bytes:
    """The pickled result and error. Every release must keep this name and its first argument."""
    if version != VERSION:
        raise ImportError(f"gairai {version} is needed, and {VERSION} is installed")
    try:
        return pickle.dumps((_opened(function)(pickle.loads(shard)), None))
    except Exception as error:
        error.add_note(f"On the worker {get_worker().address}:\n{traceback.format_exc()}")
        return pickle.dumps((None, error))


def _opened(name: str) -> Any:
    """A payload's content, unpickled once for all of this worker's threads."""
    if (plugin := get_worker().plugins.get(name)) is None:
        raise ClusterError("the cluster lost this job's model, as in a restart; run the job again")
    payload = vars(plugin)
    with _OPENING:
        if "content" not in payload:
            payload["content"] = _Unpickler(io.BytesIO(payload["pickled"])).load()
            payload["teardown"] = partial(_discard, payload)
            del payload["pickled"]
        return payload["content"]


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, name: str) -> Any:
        return _opened(name)


def _discard(payload: dict[str, Any], worker: object) -> None:
    """Miners refer to themselves through their caches, and an idle worker would never collect them."""
    payload.clear()
    gc.collect()

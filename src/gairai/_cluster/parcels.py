"""What travels to the workers, and what they do with it.

A parcel is a pickle that each worker needs once: a function, or a model's files. It travels as a worker
plugin, which the scheduler also hands to any worker that joins later. Scattered data would not do, as it dies
with its workers, and Dask drops spare copies of it.

Parcels and tasks are plain bytes to Dask, since a worker shuts down on a message that it cannot unpickle.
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


def pack(content: object, parcel_of: Callable[[ModelFolder], str] | None = None) -> WorkerPlugin:
    """A parcel. In place of each model's files it holds the name that `parcel_of` gives them."""

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: object) -> str | None:
            return parcel_of(value) if parcel_of and isinstance(value, ModelFolder) else None

    buffer, parcel = io.BytesIO(), WorkerPlugin()
    Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(content)
    vars(parcel)["pickled"] = buffer.getvalue()
    return parcel


@dataclass(frozen=True)
class Task:
    """Unpickling it runs a parcel's function on a shard, so a worker is only ever asked to `pickle.loads`."""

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
    """A parcel's content, unpickled once for all of this worker's threads."""
    if (plugin := get_worker().plugins.get(name)) is None:
        raise ClusterError("the cluster lost this job's model, as in a restart; run the job again")
    parcel = vars(plugin)
    with _OPENING:
        if "content" not in parcel:
            parcel["content"] = _Unpickler(io.BytesIO(parcel["pickled"])).load()
            parcel["teardown"] = partial(_discard, parcel)
            del parcel["pickled"]
        return parcel["content"]


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, name: str) -> Any:
        return _opened(name)


def _discard(parcel: dict[str, Any], worker: object) -> None:
    """Miners refer to themselves through their caches, and an idle worker would never collect them."""
    parcel.clear()
    gc.collect()

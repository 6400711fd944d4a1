"""A connection to a scheduler, on which no call waits for ever."""

import asyncio
import pkgutil
import platform
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from distributed import Client, KilledWorker

from gairai._errors import ClusterError
from gairai._version import VERSION

# In seconds. A job that has begun has more to lose, so it waits longer.
PATIENCE_AT_START = 5.0
PATIENCE_AT_WORK = 60.0
_POLL = 0.5

_INSTALL = f"install gairai {VERSION} with the extra cluster on every worker, and restart them"

_Result = TypeVar("_Result")


class Connection:
    """Calls run in an event loop of its own, while the thread that waits for them watches the cluster.

    Dask's blocking client would not do: its timeouts cover neither the handshake nor a request.
    """

    client: Any

    def __init__(self, address: str) -> None:
        self.address, self.threads = address, 0
        self._patience, self._polled = PATIENCE_AT_START, 0.0
        self._loop, self._closed = asyncio.new_event_loop(), asyncio.Event()
        self._thread = threading.Thread(target=self._run_loop, daemon=True)
        self._thread.start()

    def open(self) -> None:
        """Connect, and refuse a cluster that could not finish a job."""
        try:
            self.start(self._connect).result()
        except (OSError, MemoryError) as error:  # Dask takes another server's greeting for a vast length
            raise ClusterError(
                f"{self.address}: no Dask scheduler answers; check the address, or run dask scheduler there"
            ) from error
        except Exception as error:  # an address of no known form, a worker's, or TLS without its settings
            raise ClusterError(
                f"{self.address!r} cannot be used ({error}); give a scheduler, such as tcp://head:8786"
            ) from error
        self._check_python()
        self.call(self.client.wait_for_workers, 1)
        self._patience = PATIENCE_AT_WORK
        self._poll()
        self._check_workers()

    def start(self, function: Callable[..., Awaitable[_Result]], *arguments: Any) -> Future[_Result]:
        """Begin a call, such as to a method of the client."""

        async def call() -> _Result:
            return await function(*arguments)

        return asyncio.run_coroutine_threadsafe(call(), self._loop)

    def call(self, function: Callable[..., Awaitable[_Result]], *arguments: Any) -> _Result:
        return self.result(self.start(function, *arguments))

    def result(self, call: Future[_Result]) -> _Result:
        self.wait(call)
        try:
            return call.result()
        except ImportError as error:
            self._check_workers()
            raise ClusterError(f"{self.address}: a worker failed, as {error}; {_INSTALL}") from error
        except KilledWorker as error:
            raise ClusterError(
                f"{self.address}: one shard killed every worker that took it, the last being "
                f"{error.last_worker.address}; see their logs, and give them more memory"
            ) from error
        except (OSError, CancelledError) as error:
            self._poll()
            raise ClusterError(
                f"{self.address}: the scheduler dropped the job or cannot reach a worker; see its log"
            ) from error

    def wait(self, call: Future[Any]) -> None:
        """Wait for as long as the scheduler answers and has a worker."""
        had_workers = time.monotonic()
        while True:
            if time.monotonic() - self._polled > _POLL:
                self._poll()
            if wait([call], _POLL).done:
                return
            if self.threads:
                had_workers = time.monotonic()
            elif time.monotonic() - had_workers > self._patience:
                raise ClusterError(
                    f"{self.address}: the scheduler has had no workers for {self._patience:g} seconds; "
                    f"start some with dask worker {self.address}"
                )

    def close(self) -> None:
        if hasattr(self, "client"):
            with suppress(OSError, CancelledError):  # a scheduler that is gone cannot be told
                self.start(self.client.close, PATIENCE_AT_START).result()
        self._loop.call_soon_threadsafe(self._closed.set)
        self._thread.join(PATIENCE_AT_START)

    def _run_loop(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._closed.wait())

    async def _connect(self) -> None:
        self.client = Client(self.address, name="gairai", asynchronous=True, set_as_default=False)
        await asyncio.wait_for(self.client, self._patience)

    def _poll(self) -> None:
        lost = f"{self.address}: the scheduler stopped answering; see its log, and run the job again"
        if self.client.status != "running":
            raise ClusterError(lost)
        try:
            self.threads = sum(self.start(self.client.nthreads).result(self._patience).values())
        except (OSError, CancelledError) as error:
            raise ClusterError(lost) from error
        self._polled = time.monotonic()

    def _check_python(self) -> None:
        """The cleanup plugin travels as bytecode, which could crash another version."""
        theirs = self.call(self.client.run_on_scheduler, platform.python_version_tuple)
        if tuple(theirs[:2]) != platform.python_version_tuple()[:2]:
            raise ClusterError(
                f"{self.address}: the scheduler runs Python {'.'.join(theirs)}, and this is "
                f"{platform.python_version()}; use one version on every machine"
            )

    def _check_workers(self) -> None:
        ask = partial(self.client.run, pkgutil.resolve_name, "gairai._version:VERSION", on_error="return")
        for worker, version in self.call(ask).items():
            # One that cannot be reached is the scheduler's to drop.
            if version != VERSION and not isinstance(version, OSError):
                found = f"gairai {version}" if isinstance(version, str) else "no gairai"
                raise ClusterError(f"{worker}: this worker has {found}; {_INSTALL}")

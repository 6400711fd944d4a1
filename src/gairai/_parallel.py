"""Spread work over threads. The kernel releases the GIL, so they share one model and every core."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Protocol, TypeVar

from gairai._errors import InputError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Executor(Protocol):
    """Maps a function over shards, a few ahead, and gives the results in order.

    The function, the shards and the results must pickle. The function may hold models.
    """

    def __call__(
        self, function: Callable[[_Item], _Result], shards: Iterable[_Item], /
    ) -> Iterator[_Result]: ...


@contextmanager
def open_executor(jobs: int | None, scheduler: str | None = None) -> Iterator[Executor]:
    """An executor for any number of maps: `jobs` threads, or the Dask cluster at the address `scheduler`."""
    if scheduler is not None:
        raise InputError("this release cannot use a cluster; leave out the scheduler")
    yield partial(ordered_map, jobs=jobs)


def thread_count(jobs: int | None) -> int:
    """`jobs`, or for None and 0 the number of cores that this process may use."""
    if jobs is not None and jobs < 0:
        raise InputError(f"jobs is {jobs}; give a positive number, or 0 for every core")
    return jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def ordered_map(
    function: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int | None
) -> Iterator[_Result]:
    """Like `map`, a few items ahead. A result comes as soon as it is ready, even while `items` blocks."""
    threads = thread_count(jobs)
    if threads == 1:
        yield from map(function, items)
        return

    from concurrent.futures import Future, ThreadPoolExecutor
    from queue import SimpleQueue

    pending: SimpleQueue[Future[_Result] | BaseException | None] = SimpleQueue()
    room, pool = threading.Semaphore(2 * threads), ThreadPoolExecutor(threads)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(function, item))
                room.acquire()
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    threading.Thread(target=feed, daemon=True).start()
    try:
        while (head := pending.get()) is not None:
            if isinstance(head, BaseException):
                raise head
            yield head.result()
            room.release()
    finally:
        pool.shutdown(cancel_futures=True)
        room.release()  # so that the feeder meets the closed pool and ends


def in_shards(
    function: Callable[[Sequence[_Item]], Iterable[_Result]],
    items: Sequence[_Item],
    jobs: int | None,
    size: int = 256,
) -> list[_Result]:
    """The results of a function on lists, run on slices of `items` at once."""
    shards = (items[start : start + size] for start in range(0, len(items), size))
    return [result for shard in ordered_map(function, shards, jobs) for result in shard]

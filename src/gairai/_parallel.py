"""Spread work over threads or a cluster. The kernel releases the GIL, so threads share one model."""

import os
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar

from gairai._errors import InputError
from gairai._extras import needs_extra

if TYPE_CHECKING:
    from gairai._cluster.client import Cluster

# Shards under way for each thread. On a cluster, some are always in transit.
_AHEAD_HERE, _AHEAD_ON_CLUSTER = 2, 4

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
    if scheduler is None:
        yield partial(ordered_map, jobs=jobs)
        return
    with needs_extra("cluster", "a scheduler"):
        from gairai._cluster.client import open_cluster
    with open_cluster(scheduler) as cluster:
        yield partial(_cluster_map, cluster=cluster)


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

    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    started = _ahead(lambda item: pool.submit(function, item), items, lambda: _AHEAD_HERE * threads)
    try:
        yield from (each.result() for each in started)
    finally:
        started.close()
        pool.shutdown(cancel_futures=True)


def in_shards(
    function: Callable[[Sequence[_Item]], Iterable[_Result]],
    items: Sequence[_Item],
    jobs: int | None,
    size: int = 256,
) -> list[_Result]:
    """The results of a function on lists, run on slices of `items` at once."""
    shards = (items[start : start + size] for start in range(0, len(items), size))
    return [result for shard in ordered_map(function, shards, jobs) for result in shard]


def _cluster_map(
    function: Callable[[_Item], _Result], shards: Iterable[_Item], cluster: "Cluster"
) -> Iterator[_Result]:
    with (
        cluster.holding(function) as start,
        closing(_ahead(start, shards, lambda: _AHEAD_ON_CLUSTER * max(cluster.threads, 1))) as started,
    ):
        yield from map(cluster.result, started)


def _ahead(
    start: Callable[[_Item], _Result], items: Iterable[_Item], most: Callable[[], int]
) -> Generator[_Result, None, None]:
    """`map(start, items)`, run by another thread that leads by no more than `most()` items."""
    from queue import SimpleQueue

    pending: SimpleQueue[tuple[_Result] | BaseException | None] = SimpleQueue()
    taken, closed = threading.Condition(), threading.Event()

    def feed() -> None:
        try:
            for item in items:
                if closed.is_set():
                    return
                pending.put((start(item),))
                with taken:
                    taken.wait_for(lambda: closed.is_set() or pending.qsize() < most())
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    threading.Thread(target=feed, daemon=True).start()
    try:
        while (head := pending.get()) is not None:
            if isinstance(head, BaseException):
                raise head
            with taken:
                taken.notify()
            yield head[0]
    finally:
        with taken:
            closed.set()
            taken.notify()

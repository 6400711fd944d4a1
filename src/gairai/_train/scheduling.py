"""Keep the cores at work while training."""

import gc
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from gairai._parallel import thread_count

_Result = TypeVar("_Result")

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def meanwhile(step: Callable[[], _Result], jobs: int | None) -> Callable[[], _Result]:
    """Start `step` in another thread, and return the function that waits for its result.

    That pays where either thread is mostly in the kernel or in numpy. One job runs it when it is asked for.
    """
    if thread_count(jobs) == 1:
        return cache(step)
    pool = ThreadPoolExecutor(1)
    future = pool.submit(step)
    pool.shutdown(wait=False)
    return future.result


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Training keeps millions of tuples, which by default are searched for cycles over and over."""
    young, *older = gc.get_threshold()
    gc.set_threshold(young and max(young, _OBJECTS_BETWEEN_COLLECTIONS), *older)
    try:
        yield
    finally:
        gc.set_threshold(young, *older)

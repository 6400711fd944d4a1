"""Work through batches in sorted order, since the search shares the work on items that start alike."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from gairai._parallel import Executor

_SHARD = 256

_Result = TypeVar("_Result")


def joined(batches: Iterable[Sequence[str]], size: int) -> Iterator[Sequence[str]]:
    """The same items, in batches of at least `size` until they run out."""
    items: list[str] = []
    for batch in batches:
        items += batch
        if len(items) >= size:
            yield items
            items = []
    if items:
        yield items


def map_sorted(
    function: Callable[[Sequence[str]], list[_Result]], batches: Iterable[Sequence[str]], executor: Executor
) -> Iterator[list[_Result]]:
    """`map(function, batches)`, where `function` gives a result for each item. It gets sorted shards."""
    orders = deque[list[int]]()

    def shards() -> Iterator[list[str]]:
        for batch in filter(None, batches):
            orders.append(order := sorted(range(len(batch)), key=batch.__getitem__))
            for start in range(0, len(order), _SHARD):
                yield [batch[index] for index in order[start : start + _SHARD]]

    results: list[_Result] = []
    for shard in executor(function, shards()):
        results += shard
        if len(results) == len(orders[0]):
            by_index = dict(zip(orders.popleft(), results, strict=True))
            yield [by_index[index] for index in range(len(results))]
            results = []

"""Mining as a map over shards and a merge. A miner is a function of a shard, and it pickles."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from gairai._mine.tally import Tally
from gairai._parallel import Executor
from gairai._progress import Step

Report = Callable[[str], None]

SHARD_ITEMS = 256
SHARD_CHARACTERS = 100_000

_SECONDS_BETWEEN_REPORTS = 1.0

_Item = TypeVar("_Item")


def paced(report: Report) -> Report:
    """Drops the reports that come too soon after the last, as a log would get a line for each shard."""
    last = time.monotonic()

    def sometimes(step: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            report(step)

    return sometimes


def sharded(
    items: Iterable[_Item], size: Callable[[_Item], int] = lambda _: 0, most: int = SHARD_ITEMS
) -> Iterator[list[_Item]]:
    """Runs of at most `most` items, cut short where their `size` in characters is great."""
    shard: list[_Item] = []
    characters = 0
    for item in items:
        shard.append(item)
        characters += size(item)
        if len(shard) == most or characters > SHARD_CHARACTERS:
            yield shard
            shard, characters = [], 0
    if shard:
        yield shard


def tally_shards(
    miner: Callable[[Sequence[_Item]], Tally],
    shards: Iterable[Sequence[_Item]],
    executor: Executor,
    report: Report = lambda _: None,
    total: int | None = None,
) -> Tally:
    """All that `miner` finds. `total` is the number of sites to come, where that is known."""
    tally, of_total = Tally(), f" of {total:,}" if total else ""
    for each in executor(miner, shards):
        tally.merge(each)
        done = tally.sites.total()
        text = f"weighed {done:,}{of_total} terms, found {len(tally.sightings):,} pairs"
        report(Step(text, done / total if total else None))
    return tally

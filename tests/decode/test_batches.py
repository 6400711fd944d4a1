from random import Random

import pytest

from gairai._decode.batches import joined, map_sorted
from gairai._parallel import open_executor


@pytest.mark.parametrize("jobs", [1, 3])
def test_each_batch_comes_back_whole_and_in_its_own_order(jobs):
    random = Random(0)
    batches = [[str(random.randrange(500)) for _ in range(size)] for size in (700, 1, 256, 40)]

    def doubled(shard):
        assert shard == sorted(shard)
        return [item * 2 for item in shard]

    with open_executor(jobs) as executor:
        results = list(map_sorted(doubled, [*batches, []], executor))
    assert results == [[item * 2 for item in batch] for batch in batches]


def test_small_batches_are_joined():
    assert list(joined(["ab", "c", "defg", "h"], 3)) == [list("abc"), list("defg"), ["h"]]

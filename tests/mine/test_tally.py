import random

import pytest

from gairai._mine.shards import SHARD_CHARACTERS, sharded
from gairai._mine.tally import Sighting, Tally


@pytest.mark.parametrize("share", [0.05, 0.5, 0.9])
def test_the_prior_is_recovered_from_overlapping_evidence(share):
    rng, tally = random.Random(0), Tally()
    for _ in range(20_000):
        # The log likelihood ratio of two unit Gaussians that are two apart.
        tally.add_site(2 * rng.gauss(1 if rng.random() < share else -1, 1))
    assert tally.estimated_prior() == pytest.approx(share, abs=0.02)


def test_an_empty_tally_has_even_odds_and_no_pairs():
    assert (Tally().estimated_prior(), Tally().pairs()) == (0.5, [])


def test_a_pair_keeps_its_clearest_sighting_its_lower_case_and_its_whole_count():
    tally, other = Tally(), Tally()
    tally.add("バス", "bus", Sighting("bus", 0.0, 1.0, 2, "doubtful"))
    other.add("バス", "bus", Sighting("Bus", 30.0, 0.9, 1_000_000, "clear"))
    tally.merge(other)
    [pair] = tally.pairs(0.5)
    assert (pair.target, pair.count, pair.example) == ("bus", 1_000_002, "clear")
    assert pair.confidence == pytest.approx(0.9, abs=0.001)


def test_the_prior_shifts_a_doubtful_pair():
    tally = Tally()
    tally.add("バス", "bath", Sighting("bath", 0.0, 1.0, 1, ""))
    assert tally.pairs(0.2)[0].confidence == pytest.approx(0.2, abs=0.001)


def test_shards_are_cut_by_number_and_by_size():
    assert list(sharded(range(5), most=2)) == [[0, 1], [2, 3], [4]]
    assert list(map(len, sharded(["x" * (SHARD_CHARACTERS + 1), "y", "z"], len))) == [1, 2]

import pytest

from gairai._harvest.rounds import MOST_ROUNDS, HarvestRound, best_round, reason_to_stop

FLAT, WORSE = "neither the held-out pairs nor the harvest gained any more", "the held-out pairs did worse"


def checked(*shares, growth=0):
    """A stage whose pairs never settle."""
    return [HarvestRound(n, n == 0, 100 + growth * n, 50, 50, each, each) for n, each in enumerate(shares)]


def unchecked(*added):
    return [HarvestRound(n, n == 0, 100, new, 0, None, None) for n, new in enumerate([0, *added])]


@pytest.mark.parametrize(
    ("stage", "best", "reason"),
    [
        (checked(0.6), 0, ""),
        (checked(0.6, 0.7), 1, ""),
        (checked(0.6, 0.7, 0.65), 1, WORSE),
        (checked(0.6, 0.7, 0.695), 2, FLAT),
        (checked(0.6, 0.7, 0.695, growth=20), 2, ""),
        (checked(0.6, 0.7, 0.693, 0.686, growth=20), 2, WORSE),
        (checked(0.6, 0.5), 0, WORSE),
        (checked(*(n / 100 for n in range(MOST_ROUNDS + 1))), MOST_ROUNDS, "10 rounds had run"),
        (unchecked(100, 20), 2, ""),
        (unchecked(100, 20, 1), 3, "the pairs had settled"),
        (unchecked(100, 20, 30), 2, "the rounds agreed less than before"),
    ],
)
def test_when_a_run_stops_and_which_round_it_keeps(stage, best, reason):
    assert (best_round(stage).number, reason_to_stop(stage)) == (best, reason)

import pytest

from gairai._harvest.rounds import MOST_ROUNDS, HarvestRound, best_round, reason_to_stop


def checked(*shares):
    """A stage whose pairs never settle."""
    return [HarvestRound(n, n == 0, 100, 50, 50, share, share) for n, share in enumerate(shares)]


def unchecked(*added):
    return [HarvestRound(n, n == 0, 100, new, 0, None, None) for n, new in enumerate([0, *added])]


@pytest.mark.parametrize(
    ("stage", "best", "reason"),
    [
        (checked(0.6), 0, ""),
        (checked(0.6, 0.7), 1, ""),
        (checked(0.6, 0.7, 0.65), 1, "the held-out pairs gained no more"),
        (checked(0.6, 0.7, 0.7), 2, "the held-out pairs gained no more"),
        (checked(0.6, 0.595), 1, "the held-out pairs gained no more"),
        (checked(0.6, 0.5), 0, "the held-out pairs gained no more"),
        (checked(*(n / 100 for n in range(MOST_ROUNDS + 1))), MOST_ROUNDS, "10 rounds had run"),
        (unchecked(100, 20), 2, ""),
        (unchecked(100, 20, 1), 3, "the pairs had settled"),
        (unchecked(100, 20, 30), 2, "the rounds agreed less than before"),
    ],
)
def test_when_a_run_stops_and_which_round_it_keeps(stage, best, reason):
    assert (best_round(stage).number, reason_to_stop(stage)) == (best, reason)

from gairai import MinedPair
from gairai._harvest.review.decisions import Decision, read_decisions, save_decisions
from gairai._harvest.review.review_pass import ReviewPass

QUEUE = [
    MinedPair("バス", "bass"),
    MinedPair("バス", "bus"),
    MinedPair("ペン", "pen"),
    MinedPair("ピン", "pin"),
]


def test_undo_goes_back_through_every_step(tmp_path):
    review_pass = ReviewPass(tmp_path, QUEUE)
    states = []
    for step in (
        lambda: review_pass.correct("bath"),
        review_pass.skip,
        *[lambda: review_pass.judge(accepted=True)] * 2,
    ):
        states.append((review_pass.pair, read_decisions(tmp_path)))
        step()
    assert review_pass.is_finished
    assert len(read_decisions(tmp_path)) == 4
    for state in [*reversed(states), states[0]]:
        review_pass.undo()
        assert (review_pass.pair, read_decisions(tmp_path)) == state


def test_a_correction_that_changes_nothing_accepts(tmp_path):
    ReviewPass(tmp_path, QUEUE).correct("ｂａｓｓ")
    assert read_decisions(tmp_path) == [Decision("バス", "bass", True)]


def test_pairs_that_were_decided_meanwhile_are_not_asked(tmp_path):
    review_pass = ReviewPass(tmp_path, QUEUE)
    save_decisions(tmp_path, [Decision("ペン", "pen", True)])
    review_pass.correct("bus")
    assert review_pass.pair == QUEUE[3]

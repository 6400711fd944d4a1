import pytest

import gairai
from gairai._decode.model import cascade_of
from gairai._harvest.lessons import lessons, most_instructive
from gairai._harvest.queue import disagreement, review_queue
from gairai._harvest.strategies import STRATEGIES, to_ask, to_learn
from gairai._mine.tally import MinedPair

# Name: confidence, count, and how far the two models disagree.
PAIRS = {
    "sure and common": (0.99, 50, 0.0),
    "sure and rare": (0.98, 1, 0.1),
    "disputed": (0.85, 60, 0.9),
    "doubtful and rare": (0.6, 1, 0.2),
    "borderline": (0.45, 3, 0.0),
    "hopeless": (0.03, 1, 1.0),
}
FOUND = [MinedPair(name, "target", confidence, count) for name, (confidence, count, _) in PAIRS.items()]


def asked(strategy):
    def disagreement(pairs):
        return [PAIRS[pair.source][2] for pair in pairs]

    return [pair.source for pair in to_ask(FOUND, strategy, disagreement, lambda pairs: [{}] * len(pairs))]


@pytest.mark.parametrize(
    ("learn_from", "names"),
    [("confident", list(PAIRS)[:3]), ("frequent", ["sure and common"]), ("reviewed", [])],
)
def test_which_pairs_are_learned_unreviewed(learn_from, names):
    assert [pair.source for pair in to_learn(FOUND, learn_from, 0.8)] == names


@pytest.mark.parametrize(
    ("strategy", "first"),
    [
        ("uncertain", ["borderline"]),
        ("rare", ["doubtful and rare"]),
        ("disagreement", ["disputed"]),
        ("union", ["doubtful and rare", "disputed"]),
    ],
)
def test_which_pairs_are_asked_about_first(strategy, first):
    assert asked(strategy)[: len(first)] == first


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_pair_is_asked_about_once(strategy):
    assert sorted(asked(strategy)) == sorted(PAIRS)


def test_a_verdict_teaches_most_where_the_rules_are_rare_and_the_pair_is_not_yet_learned():
    pairs = [MinedPair("ホテル", *each) for each in (("whotelle", 0.6), ("hotel", 0.6), ("whotelle", 0.99))]
    rare, usual, learned = lessons(cascade_of(gairai.load()), pairs, 0.8)
    assert sum(rare.values()) > sum(usual.values()) > sum(learned.values()) > 0


def test_a_batch_does_not_ask_about_the_same_rules_twice():
    taught = [{(0, 1): 5.0}, {(0, 1): 4.9}, {(0, 2): 3.0}, {}]
    assert list(most_instructive(taught)) == [0, 2, 1, 3]


def test_the_models_disagree_where_spelling_and_sound_do():
    regular, irregular = disagreement(
        gairai.load(), [MinedPair("ホテル", "hotel"), MinedPair("カーネル", "colonel")]
    )
    assert 0 <= regular < irregular <= 1


def test_disagreement_needs_a_phoneme_model(finished):
    with pytest.raises(gairai.GairaiError, match="no phoneme model"):
        review_queue(finished.run, "disagreement")

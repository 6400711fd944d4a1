import pickle

import pytest

from gairai import GairaiError
from gairai._mine.api import PAPERS, Job, open_scorer
from gairai._mine.inputs import Reader

PAIRS = [("カメラケース", "camera case"), ("ホテル", "hotel"), ("テーブル", "chart"), ("レモン", "lemon")]
INPUTS = {
    "queries": [[source for source, _ in PAIRS], [target for _, target in PAIRS]],
    "parallel": [PAIRS],
    "snippets": [[f"その{source}（{target}）は" for source, target in PAIRS]],
    "candidates": [PAIRS],
}


@pytest.mark.parametrize("miner", PAPERS)
def test_the_paper_s_scorer_ranks_true_pairs_above_a_false_one(mined, miner):
    found = mined(miner, *INPUTS[miner], scorer=PAPERS[miner], min_confidence=0)
    false = max((pair.confidence for pair in found.values() if pair.source == "テーブル"), default=0)
    assert min(found["ホテル", "hotel"].confidence, found["レモン", "lemon"].confidence) > max(false, 0.5)


@pytest.mark.parametrize("miner", PAPERS)
def test_shards_of_one_item_on_pickled_miners_give_the_same_pairs(model, miner):
    def elsewhere(function, shards):
        return (pickle.loads(pickle.dumps(function))([item]) for shard in shards for item in shard)

    here, there = (
        getattr(Job(open_scorer("default", miner, model), Reader(model), executor, print), miner)(
            INPUTS[miner]
        )
        for executor in (map, elsewhere)
    )
    assert here.pairs()
    assert here == there


def test_candidates_keep_every_variant_and_drop_near_misses(mined):
    true = [("コンピューター", "computer"), ("コンピュータ", "computer"), ("メール サーバー", "mail server")]
    false = [("メール サーバー", "server"), ("メール サーバー", "mail server of"), ("の 測定", "measurement")]
    found = mined("candidates", true + false + true[:1])
    assert set(found) == set(true)
    assert found[true[0]].count == 2


def test_a_candidate_with_a_particle_is_passed_over(mined):
    assert not mined("candidates", [("サーバー を", "server")], min_confidence=0)


def test_a_doubtful_pair_fares_worse_among_false_ones(mined):
    doubtful = ("トラック", "trick")
    among_true, among_false = (
        mined("candidates", [doubtful, *[others] * 50], min_confidence=0)[doubtful].confidence
        for others in (("ホテル", "hotel"), ("ホテル", "inn"))
    )
    assert among_true > 10 * among_false


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("web", PAIRS), {}, "no miner is called 'web'"),
        (("queries", ["ホテル"]), {}, "needs the sources and the targets"),
        (("parallel",), {}, "needs an input"),
        (("parallel", PAIRS), {"scorer": "brill"}, "choose default or tsuji"),
        (("parallel", PAIRS), {"compounds": True}, "are for queries"),
        (("parallel", PAIRS), {"prior": 1}, "above 0 and below 1"),
        (("parallel", PAIRS), {"min_confidence": float("nan")}, "from 0 to 1"),
    ],
)
def test_a_wrong_argument_is_named(mined, arguments, options, message):
    with pytest.raises(GairaiError, match=message):
        mined(*arguments, **options)

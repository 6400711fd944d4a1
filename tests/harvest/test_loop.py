from dataclasses import astuple

import pytest

import gairai
from gairai._harvest import judges, loop, training
from gairai._harvest.queue import review_queue
from gairai._harvest.review.decisions import Decision, save_decisions
from gairai._harvest.run import Run
from gairai._mine.tally import MinedPair


def listed(path):
    return {pair.source: pair.target for pair in gairai.lexicon(path)}


def test_the_model_learns_habits_that_the_seed_pairs_lack(corpus, finished):
    before, after = (
        gairai.evaluate(list(corpus.unseen.items()), model).top_1
        for model in (finished.run / "start", finished.run)
    )
    assert before < 0.2
    assert after > 0.7


def test_the_lexicon_has_the_pairs_and_none_of_the_unmatched_sources(corpus, finished):
    lexicon = listed(finished.lexicon)
    assert lexicon.items() <= corpus.hidden.items()
    assert len(lexicon) > 0.7 * len(corpus.hidden)


def test_what_one_round_learns_finds_more_pairs_in_the_next(finished):
    assert finished.rounds[2].pairs > 1.3 * finished.rounds[1].pairs


def test_the_folder_holds_each_rounds_pairs(finished):
    assert [each.number for each in finished.rounds] == [0, 1, 2]
    for each in finished.rounds[1:]:
        assert len(listed(finished.run / f"rounds/{each.number:02}/pairs.tsv")) == each.pairs > 0


@pytest.fixture
def lessons(monkeypatch):
    """Each judge that a run trains, with the weight of each source that it learned from."""
    seen, train = [], judges.Panel.judge

    def spy(panel, trusted, pairs):
        seen.append((train(panel, trusted, pairs), {pair.source: pair.weight for pair in pairs}))
        return seen[-1][0]

    monkeypatch.setattr(judges.Panel, "judge", spy)
    return seen


def test_no_judge_has_learned_a_pair_that_it_judges(corpus, lessons, tmp_path):
    corpus.harvest(tmp_path / "run", rounds=1)
    for fold, (judge, learned) in enumerate(lessons[1:]):
        harvested = learned.keys() - corpus.seeds.keys()
        assert {judges.fold_of(source, judge.script) for source in harvested} == {1 - fold}
        assert not any(map(judge.attested, harvested))


def test_seed_pairs_count_in_full_and_harvested_ones_by_confidence(corpus, lessons, tmp_path):
    result = corpus.harvest(tmp_path / "run", rounds=1)
    confidences = {pair.source: pair.confidence for pair in Run(result.run).found(1)}
    _, learned = lessons[-1]
    assert learned == {source: 1 if source in corpus.seeds else confidences[source] for source in learned}
    assert min(learned.values()) < 0.99
    assert len(corpus.seeds.keys() - learned.keys()) == result.held_out >= 40


def test_an_early_mistake_drops_out(corpus, monkeypatch, tmp_path):
    source, target = corpus.unmatched[0], "bababa"
    mistakes, mine = [[], [MinedPair(source, target, 0.99)]], loop.Mining.pairs
    monkeypatch.setattr(loop.Mining, "pairs", lambda *given: mistakes.pop() + mine(*given))
    result = corpus.harvest(tmp_path / "run", [*corpus.hidden, source], [*corpus.logs[1], target], rounds=2)
    first, second = (listed(result.run / f"rounds/{number:02}/pairs.tsv") for number in (1, 2))
    assert source in first.keys() - second.keys()
    assert result.rounds[2].dropped >= 1


def test_a_harmful_harvest_is_not_kept(corpus, monkeypatch, tmp_path):
    garbled = {source: target.replace("a", "ah") for source, target in corpus.hidden.items()}
    pairs = [
        MinedPair(first + second, garbled[first] + garbled[second], 1.0)
        for first in garbled
        for second in list(garbled)[:8]
    ]
    monkeypatch.setattr(loop.Mining, "pairs", lambda *_: pairs)
    result = corpus.harvest(tmp_path / "run", words=[["ba"]])
    assert result.rounds[1].accuracy < result.rounds[0].accuracy
    assert (len(result.rounds), result.best.number) == (2, 0)
    assert gairai.info(result.run).counts["pairs"] == len(corpus.seeds)


def test_reviewed_pairs_overrule_the_miner_in_every_later_round(corpus, copied):
    (rejected, wrong), (accepted, _), *_ = listed(copied / "lexicon.tsv").items()
    save_decisions(copied, [Decision(rejected, wrong.upper(), False), Decision(accepted, "kept", True)])
    result = gairai.harvest("queries", output=copied, rounds=2, jobs=1)

    assert result.rounds[3].opening
    for number in 4, 5:
        assert (rejected, wrong) not in {astuple(pair)[:2] for pair in Run(copied).found(number)}
    lexicon = listed(result.lexicon)
    assert lexicon.get(rejected) != wrong
    assert lexicon[accepted] == gairai.load(copied).decode(accepted)[0].target == "kept"


def test_a_mined_pair_decodes_no_higher_than_it_was_mined_and_below_a_reviewed_one(corpus, copied):
    seed, source = next(iter(corpus.seeds)), next(iter(corpus.hidden))
    save_decisions(copied, [Decision(seed, "other", True), Decision(source, corpus.hidden[source], True)])
    result = gairai.harvest("queries", output=copied, rounds=1, jobs=1)
    model, learned = gairai.load(copied), gairai.lexicon(copied / f"rounds/{result.best.number:02}/pairs.tsv")
    decoded = {pair: model.decode(pair.source)[0] for pair in learned}
    assert all(best.target == pair.target for pair, best in decoded.items())
    assert all(best.probability <= pair.confidence + 1e-4 for pair, best in decoded.items())
    assert model.decode(source)[0].probability > max(best.probability for best in decoded.values())
    assert model.decode(seed)[0].target == "other"


def test_a_large_start_is_updated_and_learns_as_much(corpus, finished, monkeypatch, tmp_path):
    monkeypatch.setattr(training, "_LARGE", 0)
    monkeypatch.setattr(training.Base, "can_take", lambda *_: True)
    for afresh in "draft", "estimate":
        monkeypatch.delattr(training, afresh)
    result = corpus.harvest(tmp_path / "run", rounds=2)
    assert result.best.pairs > 0.8 * finished.best.pairs
    assert gairai.evaluate(list(corpus.unseen.items()), result.run).top_1 > 0.6


def test_one_verdict_covers_every_form_of_a_pair(small_model, tmp_path):
    forms, run = ["ピアノ・カメラ", "ピアノカメラ"], tmp_path / "run"
    gairai.harvest("queries", forms, ["piano camera"], base=small_model, output=run, jobs=1)
    (asked,) = review_queue(run)
    save_decisions(run, [Decision(asked.source, asked.target, True)])
    result = gairai.harvest("queries", output=run, jobs=1)
    assert {pair.source: pair.confidence for pair in gairai.lexicon(result.lexicon)} == dict.fromkeys(
        forms, 1
    )


def test_a_rejected_seed_pair_is_unlearned(corpus, copied):
    save_decisions(copied, [Decision(*next(iter(corpus.seeds.items())), False)])
    gairai.harvest("queries", output=copied, learn_from="reviewed", jobs=1)
    assert gairai.info(copied).counts["pairs"] == len(corpus.seeds) - 1

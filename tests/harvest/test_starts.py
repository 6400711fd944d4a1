"""Each way to start, and each miner."""

import pytest

import gairai

PAIRS = {"ホテル": "hotel", "カメラ": "camera", "ピアノ": "piano", "バナナ": "banana"}
INPUTS = {
    "queries": (list(PAIRS), list(PAIRS.values())),
    "parallel": ([(f"{source}を開く", f"Open the {target}") for source, target in PAIRS.items()],),
    "snippets": ([f"これは{source}（{target}）です。" for source, target in PAIRS.items()],),
    "candidates": ([*PAIRS.items(), ("ホテル", "piano")],),
}


def lexicon(result):
    return {(pair.source, pair.target) for pair in gairai.lexicon(result.lexicon)}


@pytest.mark.parametrize("miner", INPUTS)
def test_each_miner_harvests_from_a_base(miner, small_model, tmp_path):
    result = gairai.harvest(miner, *INPUTS[miner], base=small_model, output=tmp_path / "run", jobs=1)
    assert lexicon(result) == set(PAIRS.items())


def test_an_inflected_target_is_harvested_in_its_bare_form(small_model, tmp_path):
    messages = [(f"{source}を開く", f"Open the {target}s") for source, target in PAIRS.items()]
    words = [word + ending for word in (*PAIRS.values(), "window", "table") for ending in ("", "s")]
    result = gairai.harvest("parallel", messages, base=small_model, words=[words], output=tmp_path / "run")
    assert lexicon(result) == set(PAIRS.items())


def test_the_rules_alone_are_a_start_and_the_run_says_what_it_relies_on(corpus, tmp_path):
    targets = list(corpus.seeds.values())
    result = gairai.harvest("queries", list(corpus.seeds), targets, output=tmp_path / "run", jobs=1)
    assert len(lexicon(result) & corpus.seeds.items()) > 0.9 * len(corpus.seeds)
    assert (result.held_out, result.best.accuracy) == (0, None)
    assert "stable, not that they are right" in result.basis
    assert result.basis in result.report.read_text("utf-8")


@pytest.mark.parametrize(
    ("miner", "inputs", "options", "message"),
    [
        ("logs", (), {}, "no miner is called"),
        ("queries", (), {}, "no run here"),
        ("queries", (["ホテル"],), {}, "no run here"),
        ("queries", (["a"], ["b"], ["c"]), {}, "run it again"),
        ("queries", (["hotel"], ["ホテル"]), {}, "the order of the inputs"),
        ("queries", INPUTS["queries"], {"rounds": 0}, "1 or more"),
        ("queries", INPUTS["queries"], {"min_confidence": 0}, "above 0"),
        ("queries", INPUTS["queries"], {"learn_from": "all"}, "choose one of"),
        ("snippets", INPUTS["snippets"], {"min_count": 2}, "are for queries"),
    ],
)
def test_a_bad_request_is_refused(miner, inputs, options, message, small_model, tmp_path):
    with pytest.raises(gairai.GairaiError, match=message):
        gairai.harvest(miner, *inputs, base=small_model, output=tmp_path / "run", **options)


def test_a_failed_start_binds_the_folder_to_nothing(small_model, tmp_path):
    with pytest.raises(gairai.GairaiError, match=r"missing\.txt"):
        gairai.harvest("snippets", tmp_path / "missing.txt", base=small_model, output=tmp_path / "run")
    assert lexicon(gairai.harvest("queries", *INPUTS["queries"], base=small_model, output=tmp_path / "run"))

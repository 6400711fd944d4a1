import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gairai
from gairai import _kernel
from gairai._model.labels import read_rules
from gairai._train.reverse import _fit_choices
from gairai._train.rule_table import RuleTable

KEYS = st.text("ab :%é", min_size=1, max_size=5)
VALUES = st.dictionaries(
    st.text("アイ・ ", min_size=1, max_size=9), st.integers(-8, 8), min_size=1, max_size=3
)


@settings(max_examples=30)
@given(st.dictionaries(KEYS, VALUES, min_size=1, max_size=8), KEYS, st.booleans())
def test_a_table_of_rules_gives_back_its_entries_and_no_others(rows, other, aligned):
    entries = [[(key, *value) for value in values.items()] for key, values in rows.items()]
    fst, symbols = RuleTable(entries, aligned=aligned).files().values()
    table = _kernel.RuleTable(_kernel.Acceptor(fst), read_rules(symbols))
    for key in [*rows, other]:
        assert dict(table.look_up(key)) == rows.get(key, {})


def test_a_rule_that_reads_no_character_is_refused():
    with pytest.raises(_kernel.DamagedFstError):
        _kernel.RuleTable(_kernel.Acceptor(_kernel.build_trie([("\1", 0)])), [("", "a")])


def test_the_fit_finds_the_odds_of_a_feature():
    choices = [[([1.0], number % 4 > 0), ([0.0], number % 4 == 0)] for number in range(4000)]
    assert _fit_choices({"weight": 0.0}, choices)["weight"] == pytest.approx(1.0986, abs=0.02)


@pytest.mark.parametrize("max_size", [None, 5])
def test_training_lists_words_from_phrases_and_tells_capitals_apart(tmp_path, data, max_size):
    pairs = [line.split("\t")[:2] for line in (data / "pairs.tsv").read_text("utf-8").splitlines()]
    pairs += [("ホテルロビー", "hotel lobby"), ("ラン", "LAN"), ("ンジャメナ", "ndjamena"), ("カメラ", "qx")]
    model = gairai.load(
        gairai.train(list(map(tuple, pairs)), tmp_path / "m", lang="ja-en", max_size=max_size).model
    )
    expected = {"lobby": "ロビー", "LAN": "ラン", "lan": "ラン", "NHK": "エヌエイチケー", "qx": "カメラ"}
    for text, reading in (expected | {"ndjamena": "ヌジャメナ"}).items():
        assert model.decode(text, reverse=True)[0].target == reading


def test_pairs_added_to_a_base_overrule_its_readings_and_keep_the_rest(small_model, tmp_path):
    base = small_model
    for number, reading in enumerate(["ホッテル", "オテル"]):
        pairs = [(reading, "hotel"), (f"ゾー{reading}", f"zo{'ab'[number]}")]
        base = gairai.train(pairs, tmp_path / str(number), base=base).model
    model = gairai.load(base)
    found = [model.decode(text, reverse=True)[0].target for text in ("hotel", "zoa", "tennis")]
    assert found == ["オテル", "ゾーホッテル", "テニス"]

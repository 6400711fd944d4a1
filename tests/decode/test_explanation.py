import json
import shutil

import pytest

import gairai
from gairai._cli.answers import COLUMNS
from gairai._cli.explain import ExplainedTable
from gairai._decode.explanation import explain
from gairai._decode.model import cascade_of, transliterator_of
from gairai._shipped import GRAMMARS

CLOSE = 0.01


@pytest.fixture(scope="module")
def model(small_model):
    return gairai.load(small_model)


@pytest.mark.parametrize(
    "text",
    [
        "カメラケース",
        "ﾎﾃﾙ",
        "カメラ・ケース",
        "iPhoneケース 2",
        "エヌエイチケー",
        "ズバグロ",
        "・ホテル、テスト",
    ],
)
def test_explains_the_answers_of_decode_with_costs_that_sum(model, text):
    explanations = explain(text, model, 3)
    assert [(each.target, each.probability) for each in explanations] == [
        (each.target, each.probability) for each in model.decode(text, 3)
    ]
    for each in explanations:
        assert each.words
        assert sum(each.stages.values()) == pytest.approx(each.cost)
        rules = [rule for word in each.words for rule in word.rules]
        assert sum(rule.cost for rule in rules) == pytest.approx(each.stages["edits"])
        for word in each.words:
            assert "".join(rule.source for rule in word.rules) == word.romanized
            assert "".join(rule.target for rule in word.rules) == word.target


def test_the_stages_account_for_the_whole_cost_of_a_compound(model):
    [answer] = explain("ｶﾒﾗｹｰｽ", model)
    assert (answer.normalized, answer.romanized) == ("カメラケース", "kamerake-su")
    assert [(word.target, word.lexicon) for word in answer.words] == [("camera", "words"), ("case", "words")]
    assert answer.stages["other"] == pytest.approx(0, abs=CLOSE)
    assert answer.stages["dictionary"] == 0


def test_an_attested_pair_shows_what_the_dictionary_takes_off(model):
    [answer] = explain("ホテル", model)
    assert answer.stages["dictionary"] < 0
    assert answer.stages["other"] == pytest.approx(0, abs=CLOSE)


def test_names_the_lexicon_that_spelled_each_word(model):
    assert explain("エヌエイチケー", model)[0].words[0].lexicon == "acronyms"
    assert "letters" in {word.lexicon for each in explain("ズバグロ", model, 5) for word in each.words}


def test_an_answer_from_the_users_dictionary_has_no_rules(small_model):
    [answer] = explain("ネコ", gairai.load(small_model, dictionary=[("ネコ", "felis catus")]))
    assert (answer.target, answer.romanized, answer.words) == ("felis catus", "neko", [])


def test_text_without_the_script_has_nothing_to_explain(model):
    assert explain("plain", model) == []


def test_the_openfst_engine_is_explained_by_the_kernel(small_model, model):
    [composed], [searched] = (
        explain("カメラ", gairai.load(small_model, engine="openfst")),
        explain("カメラ", model),
    )
    assert composed.words == searched.words


def test_a_pinned_rule_shows_its_stated_cost(tmp_path, data):
    grammar = shutil.copytree(GRAMMARS / "ja-en", tmp_path / "pinned")
    rows = (grammar / "edits.tsv").read_text("utf-8").replace("from\tto\tcost\n", "from\tto\tcost\tstatus\n")
    (grammar / "edits.tsv").write_text(f"{rows}zuba\tqx\t0.25\tpinned\n", "utf-8")
    trained = gairai.train(data / "pairs.tsv", tmp_path / "model", lang=grammar, words=[{"qx": 1}]).model
    [answer] = [each for each in explain("ズバ", trained, 10) if each.target == "qx"]
    assert answer.words[0].rules[0].cost == pytest.approx(0.25, abs=CLOSE)


def test_a_papers_method_is_refused(small_model):
    model = gairai.load(small_model)
    transliterator_of(model).cascade = cascade_of(model).replace(method="brill")
    with pytest.raises(gairai.GairaiError, match="brill cannot be explained"):
        explain("ホテル", model)


def table_of(model, reverse=False):
    return ExplainedTable(model, 2, 0.0, reverse=reverse)


def test_tables_gain_columns_after_their_own(model):
    columns, rows = table_of(model).columns, table_of(model).rows
    table = [dict(zip(columns, row, strict=True)) for row in rows(["ホテル", "plain"])]
    assert columns[: len(COLUMNS)] == COLUMNS
    assert table[0]["rules"].startswith("hotel (words ")
    assert (table[-1]["source"], table[-1]["cost"]) == ("plain", None)
    json.dumps(table, allow_nan=False)


def test_text_has_a_line_for_each_word(model):
    table = table_of(model)
    lines = table.as_text(table.rows(["カメラケース"])).splitlines()
    labels = ["カメラケース", "normalized", "romanized", "kind", "word", "word", "cost"]
    assert [line.split()[0] for line in lines[:7]] == labels


def test_reverse_is_refused(model):
    with pytest.raises(gairai.GairaiError, match="--reverse"):
        table_of(model, reverse=True)

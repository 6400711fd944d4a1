"""The two miners that read sentences."""

import math
from itertools import pairwise, product

import pytest

import gairai
from gairai._mine import lattice
from gairai._mine.endings import Endings
from gairai._mine.function_words import function_word_costs
from gairai._mine.markup import GAP, plain_message
from gairai._mine.scorer import Against, Scorer


def test_a_compound_gives_its_words_and_its_phrase(mined):
    found = mined("parallel", [("カメラケースを買う", "Buy a camera case")])
    assert set(found) == {("カメラ", "camera"), ("ケース", "case"), ("カメラケース", "camera case")}
    assert found["カメラ", "camera"].example == "カメラケースを買う = Buy a camera case"


def test_a_phrase_may_be_reversed_but_not_scattered(mined):
    assert ("カメラケース", "case camera") in mined("parallel", [("カメラケース", "case camera")])
    assert len(mined("parallel", [("カメラケース", "a case for the camera")])) == 2


def test_a_word_is_not_found_inside_a_longer_one_that_has_its_own_match(mined):
    found = mined("parallel", [("インターネットに接続", "Connect the net to the internet")])
    assert set(found) == {("インターネット", "internet")}


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("トークナイザーを選ぶ", "Choose according to the language"),
        ("ディスプレイの設定", "Settings of this screen"),
        ("ユーザーの名前", "Enter your name"),
        ("プリセットを選ぶ", "Choose what to reset"),
        ("テーマを選ぶ", "Choose the look"),
    ],
)
def test_a_piece_of_a_word_or_a_function_word_is_not_matched_by_chance(source, target):
    assert gairai.mine("parallel", [(source, target)], prior=0.8) == []


def test_a_piece_counts_where_the_rest_is_a_word_and_a_function_word_where_it_is_borrowed():
    rows = [("レイヤーマスクを追加", "Add a mask"), ("オンにする", "Turn it on")]
    assert {(pair.source, pair.target) for pair in gairai.mine("parallel", rows)} == {
        ("マスク", "mask"),
        ("オン", "on"),
    }


def test_a_pair_is_doubted_if_its_source_mostly_stands_without_it(mined):
    def confidence(*others):
        rows = [("テーブルを消す", "Remove the table"), *others * 200]
        return mined("parallel", rows, prior=0.5, min_confidence=0)["テーブル", "table"].confidence

    assert (
        confidence(("テーブルを消す", "Remove a chart"))
        < confidence()
        == confidence(("テーブル", "Remove the table"))
    )


def test_a_listed_source_needs_more_evidence_for_a_target_that_its_entry_lacks(model):
    listed, unaided = (
        Scorer(model, Against.CHANCE, dictionary=each).evidence([("ホテル", "hotter")])
        for each in (True, False)
    )
    assert listed < unaided


def test_only_words_far_commoner_than_the_rest_are_function_words():
    rare = dict.fromkeys(map(str, range(30)), 1.0)
    costs = function_word_costs([{"The": 1000, "of": 100, "new": 10, "cell": 10} | rare, rare, {}])
    assert costs["the"] > costs["of"] > 0
    assert not any(costs.get(word) for word in ("new", "cell", *rare))


def test_a_translated_term_has_no_match(mined):
    assert not mined("parallel", [("テーブルを消す", "Remove the chart")])


def test_spelling_variants_are_all_kept_and_counted(mined):
    document = "コンピューターとコンピュータとコンピューター", "Computer after computer"
    counts = {pair: each.count for pair, each in mined("parallel", [document] * 2).items()}
    assert counts == {("コンピューター", "computer"): 4, ("コンピュータ", "computer"): 2}


def test_an_elided_article_is_left_out(mined):
    assert set(mined("parallel", [("アルバムを開く", "Ouvrir l'album")])) == {("アルバム", "album")}


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("_File", "File"),
        ("~Open", "Open"),
        ("E&xit", "Exit"),
        ("ファイル(_F)", "ファイル"),
        ("<b>C</b>opy &amp; paste", "Copy & paste"),
        ("&notes", "notes"),
        ("%s and %1$d or %(name)s, %.2f %2", "and or ,"),
        ("{0} ${dir} $(ARG1) %PRODUCTNAME<br/>page", "page"),
        (r"one\ntwo https://example.org/menu", "one two"),
        ("100% sure", "100% sure"),
        ("my_file_name", "my_file_name"),
    ],
)
def test_markup_is_taken_out(message, words):
    assert " ".join(plain_message(message).replace(GAP, " ").split()) == words


def test_markup_offers_no_targets(mined):
    assert set(mined("parallel", [("テーブルのメニュー(_M)", "<table>{table} Me_nu")])) == {
        ("メニュー", "Menu")
    }


def test_a_snippet_pairs_a_word_with_the_term_beside_it(mined):
    found = mined("snippets", ["駅のホテル（Ｈｏｔｅｌ）でテニスとサラダ（lunch）を楽しんだ。"])
    assert set(found) == {("ホテル", "Hotel")}


def test_a_nearer_term_is_likelier(mined):
    near, far = (
        mined("snippets", [f"トラック{'の' * gap}trick"], prior=0.5, min_confidence=0).get(
            ("トラック", "trick")
        )
        for gap in (0, 30)
    )
    assert near.confidence > (far.confidence if far else 0)


def test_a_very_long_line_is_mined_to_its_end(mined):
    line = "これは長い文です。" * 20_000 + "<a" * 20_000 + "。ホテル（hotel）"
    assert set(mined("snippets", [line])) == {("ホテル", "hotel")}
    [pair] = mined("parallel", [(line, "word " * 20_000 + "hotel")]).values()
    assert len(pair.example) < 200


def test_endings_are_learned_from_words():
    words = {"window", "windows", "button", "buttons", "library", "libraries", "country", "countries"}
    endings = Endings(words)
    assert "cell" in dict(endings.bare_forms("cells"))
    assert "copy" in dict(endings.bare_forms("copies"))
    assert not dict(endings.bare_forms("gas"))


def test_a_character_that_no_known_source_has_does_not_rule_out_its_word():
    def costs(texts):
        return [math.inf if "華" in text else 4.0 * len(text) for text in texts]

    spans = {span[:2]: span.cost for span in lattice.likely_spans("霍華德華斯。", costs)}
    unseen = spans[1, 2]
    assert (spans[0, 3], spans[0, 5]) == (8 + unseen, 12 + 2 * unseen)


def test_span_posteriors_agree_with_listing_every_segmentation():
    size = 4
    spans = [lattice.Span(i, j, 2.0 * (j - i) + i) for i in range(size) for j in range(i + 1, size + 1)]
    gains = [0.7 * (index % 3) for index in range(len(spans))]
    weights = {
        span[:2]: gain - span.cost - lattice.ENTRY_COST / 2 * ((span.start > 0) + (span.end < size))
        for span, gain in zip(spans, gains, strict=True)
    }
    total, through = 0.0, dict.fromkeys(weights, 0.0)
    for is_cut in product([False, True], repeat=size - 1):
        parts = list(pairwise([0, *(place for place, cut in enumerate(is_cut, 1) if cut), size]))
        for are_words in product(*([True, False][: 1 + (j - i == 1)] for i, j in parts)):
            words = [part for part, is_word in zip(parts, are_words, strict=True) if is_word]
            weight = math.exp(sum(map(weights.get, words)) - lattice.PLAIN_COST * (len(parts) - len(words)))
            total += weight
            for word in words:
                through[word] += weight
    posteriors, log_total = lattice.log_posteriors(size, spans, gains)
    assert log_total == pytest.approx(math.log(total))
    assert posteriors == pytest.approx([math.log(each / total) for each in through.values()])

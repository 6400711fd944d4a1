import math
import random
from collections import Counter
from functools import cache
from itertools import product

import pytest

from gairai._mine.comparable import Comparable
from gairai._mine.scorer import Against
from gairai._papers.kuo import Kuo
from gairai._papers.richardson import phrase_pairs
from gairai._papers.rules import by_unit, conditional_costs, context_free, log_probability
from gairai._papers.tsuji import Tsuji, best_dice


@cache
def common_subsequence(a, b):
    if not a or not b:
        return 0
    if a[0] == b[0]:
        return 1 + common_subsequence(a[1:], b[1:])
    return max(common_subsequence(a[1:], b), common_subsequence(a, b[1:]))


def test_tsuji_s_example_scores_as_in_the_paper():
    assert best_dice([["g"], ["ra"], ["f"]], "graphe") == pytest.approx(0.6)
    assert (
        best_dice([["g", "gue", "gu"], ["ra", "la", "l", "lu", "r"], ["f", "phe", "ff", "fe"]], "graphe") == 1
    )


def test_the_best_dice_score_is_that_of_listing_every_spelling():
    rng = random.Random(0)

    def letters(most):
        return "".join(rng.choices("abc", k=rng.randint(0, most)))

    for _ in range(200):
        spellings, target = [[letters(3) for _ in range(3)] for _ in range(3)], "a" + letters(6)
        listed = map("".join, product(*spellings))
        expected = max(2 * common_subsequence(each, target) / (len(each) + len(target)) for each in listed)
        assert best_dice(spellings, target) == pytest.approx(expected)


def test_a_small_kana_belongs_to_the_mora_before_it(model):
    tsuji = Tsuji(model, Against.CHANCE)
    assert len(tsuji.units("キャンプ", tsuji.readings("キャンプ")[0])) == 3


def test_a_rule_belongs_to_the_unit_in_which_it_starts():
    alignment = [("t", "t"), ("a", "a"), ("kushi", "xi"), ("", "e")]
    assert by_unit(["ta", "ku", "shi"], alignment) == [("ta", "ta"), ("ku", "xie"), ("shi", "")]


def test_richardson_s_score_is_the_product_over_the_best_segmentation():
    alignments = [[("ka", "ca"), ("ru", "r")], [("ka", "ca")], [("kya", "ca")], [("-", "r")]]
    table = context_free(conditional_costs(Counter(p for each in alignments for p in phrase_pairs(each)), 1))
    assert log_probability(table, ["karu"], "car") == pytest.approx(0)
    assert log_probability(table, ["kya-"], "car") == pytest.approx(math.log(1 / 3 * 1 / 2))
    assert log_probability(table, ["ka"], "car") == -math.inf


def test_kuo_s_grapheme_model_stands_alone_where_the_target_has_no_pronunciation(model):
    kuo, pair = Kuo(model, Against.CHANCE), Comparable("レモン", "lemmonn")
    assert kuo.opinions(pair) == (kuo.scores([pair])[0], None)

import math
from random import Random

import pynini
import pytest
import pywrapfst
from small_fsts import random_ngram, strings

from gairai import _kernel
from gairai._decode.engine import ONE_BEST


def const(fst):
    return pywrapfst.convert(fst.arcsort(), "const").write_to_string()


def test_openfst_reads_a_trie_with_the_same_costs():
    costs = {"a": 2.0, "ab": 0.5, "abc": 3.0, "b": -1.0}
    file = _kernel.build_trie(list(costs.items()))
    fst = pynini.Fst.read_from_string(file)
    assert fst.verify()
    assert {text: float(cost) for text, _, cost in fst.paths().items()} == costs
    assert _kernel.Acceptor(file).costs([*costs, "c", ""]) == [*costs.values(), math.inf, math.inf]


def test_a_guide_adds_its_scaled_cost_to_each_word_of_an_entry():
    guide = _kernel.Acceptor(random_ngram(Random(0), list(map(ord, "xy")), 3).arcs().to_bytes())
    entries = [*strings("xy", 1, 3), "xy yx"]
    trie = _kernel.Acceptor(_kernel.build_trie([(entry, 1.0) for entry in entries], [(guide, -0.5)], 0.25))
    expected = [1 - sum(guide.costs(each.split())) / 2 + len(each.replace(" ", "")) / 4 for each in entries]
    assert trie.costs(entries) == pytest.approx(expected, abs=1e-4)


def test_a_table_gives_its_values_cheapest_first():
    table = _kernel.Acceptor(_kernel.build_trie([("a\tx", 2.0), ("a\txy", 1.0), ("ab\tz", 0.0)]))
    assert (table.look_up("a"), table.look_up("b")) == ([("xy", 1.0), ("x", 2.0)], [])


def test_a_transducer_gives_its_n_best_distinct_outputs_both_ways():
    fst = _kernel.Transducer(
        const(pynini.string_map([("a", "x", "1"), ("a", "yy", "2"), ("b", "", "0")]).star)
    )
    assert fst.transduce("aba", 2) == [("xx", 2.0), ("xyy", 3.0)]
    assert fst.transduce("c") == fst.transduce("\0") == []
    assert _kernel.Transducer(const(pynini.cross("ab", "x"))).transduce("x", 1, True) == [("ab", 0.0)]


@pytest.mark.parametrize("n", [1, 1000])
def test_a_cycle_that_reads_nothing_ends(n):
    fst = _kernel.Transducer(const(pynini.cross("", pynini.accep("x", -1)).star))
    with pytest.raises(_kernel.DamagedFstError):
        fst.transduce("", n)


def test_every_truncation_is_refused():
    file = _kernel.build_trie([("ab", 1.0)])
    for size in range(len(file)):
        with pytest.raises(_kernel.DamagedFstError):
            _kernel.Acceptor(file[:size])


def test_corrupted_files_give_answers_or_an_error():
    random, refused = Random(0), 0
    rules = [("a", "x"), ("a", ""), ("b", "y")]
    files = [random_ngram(random, labels, 3).arcs().to_bytes() for labels in ([1, 2, 3], list(b"xy"))]
    for _ in range(1500):
        damaged = [bytearray(file) for file in files]
        for file in random.choices(damaged, k=3):
            file[random.randrange(len(file))] = random.choice([0, 0x7F, 0xFF, random.randrange(256)])
        try:
            ngram, letters = (_kernel.Acceptor(bytes(file)) for file in damaged)
            model = _kernel.PairModel(ngram, rules)
            _kernel.Decoder(model, ((letters, True),), (model, letters)).decode(["abab"], 3, ONE_BEST)
        except _kernel.DamagedFstError:
            refused += 1
    assert 0 < refused < 1500


def test_a_table_with_countless_values_is_refused():
    values = pynini.accep("a\t") + pynini.union("x", "y") ** 40
    file = pywrapfst.convert(values.optimize().arcsort(), "compact_acceptor").write_to_string()
    with pytest.raises(_kernel.DamagedFstError):
        _kernel.Acceptor(file).look_up("a")

import gzip
import math

import numpy as np
import pynini
import pytest

import gairai
from gairai import _kernel
from gairai._export.api import export
from gairai._model.acceptors import FINAL
from gairai._train.letter_models import _costs, read_letter_model
from gairai._train.ngram import letter_ngram

ARPA = """made by a test
\\data\\
ngram 1=5
ngram 2=2

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-2\t<unk>
-0.3\ta\t-0.2
-0.6 b

\\2-grams:
-0.1\t<s> a
-0.4\ta b

\\end\\
"""
WORDS = ["hotel", "motel", "hostel", "total", "letter", "settle"]


def costs(model, words):
    return _kernel.Acceptor(model.arcs().to_bytes()).costs(words)


def read(tmp_path, content):
    (tmp_path / "letters").write_bytes(content)
    return read_letter_model(tmp_path / "letters")


@pytest.mark.parametrize(
    "content",
    [
        ARPA.encode(),
        gzip.compress(ARPA.replace("\n", "\r\n").encode()),
        ARPA.replace("\ta", "\tA").replace(" a\n", " A\n").replace(" b", " B").encode(),
        ARPA.encode("utf-16"),
    ],
    ids=["plain", "gzip", "capitals", "utf-16"],
)
def test_arpa_is_scored_with_back_off(tmp_path, content):
    expected = np.array([0.1 + 0.4 + 1, 0.5 + 0.6 + 0.3 + 0.2 + 1, math.inf]) * math.log(10)
    assert costs(read(tmp_path, content), ["ab", "ba", "c"]) == pytest.approx(expected)


def test_an_fst_is_read_by_its_code_points_or_by_its_symbols(tmp_path):
    ngram = letter_ngram(dict.fromkeys(WORDS, 1.0), 3, {})
    assert costs(read(tmp_path, ngram.arcs().to_bytes()), WORDS) == pytest.approx(costs(ngram, WORDS))

    symbols = pynini.SymbolTable()
    symbols.add_symbol("<epsilon>")
    numbers = [(ord(letter), symbols.add_symbol(letter)) for letter in sorted(set("".join(WORDS)))]
    fst = pynini.Fst.read_from_string(ngram.arcs().to_bytes()).relabel_pairs(numbers, numbers)
    named = fst.set_input_symbols(symbols).write_to_string()
    assert costs(read(tmp_path, named), WORDS) == pytest.approx(costs(ngram, WORDS))


def test_a_pruned_model_is_smaller_and_each_state_still_sums_to_one(tmp_path):
    model = read(tmp_path, letter_ngram(dict.fromkeys(WORDS, 1.0), 4, {}).arcs().to_bytes())
    model.prune(25)
    assert 10 < model.size <= 25
    arcs, labels = model.arcs(), np.array([FINAL, *map(ord, set("".join(WORDS)))])
    for state in range(arcs.states):
        assert np.exp(-_costs(arcs, np.full(len(labels), state), labels)).sum() == pytest.approx(1, 1e-4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "neither ARPA"),
        (b"\xff\x00 hotel", "give ARPA text in UTF-8"),
        (ARPA.replace("-0.4\ta b\n", "").encode(), "fewer 2-grams"),
        (ARPA.replace("-0.4", "0.4").encode(), "line 15"),
        (ARPA.replace("-0.4", "nan").encode(), "line 15"),
        (ARPA.replace("-0.2", "1e300").encode(), "too large"),
        (ARPA.replace("\\2-", "\\900-").encode(), "order is over"),
        (ARPA[:-8].encode(), "cut short"),
        (ARPA.replace("-0.4", "x").encode(), "line 15"),
        (b"\\1-grams:\n-1 the\n-1 of\n-1 and\n-1 a\n-1 </s>\n\\end\\", "are not letters"),
        (pynini.cross("a", "b").write_to_string(), "not an acceptor"),
        (pynini.union("ab", "ac", "ad").write_to_string(), "make it deterministic"),
        (pynini.accep("abc").write_to_string()[:70], "cannot read"),
    ],
    ids=range(13),
)
def test_a_file_that_is_no_letter_model_is_refused(tmp_path, content, message):
    with pytest.raises(gairai.GairaiError, match=message):
        read(tmp_path, content)


def test_pruning_ends_though_backing_off_gains_probability(tmp_path):
    model = read(tmp_path, ARPA.replace("-0.2", "50").encode())
    model.prune(4)
    assert model.size <= 4


def test_training_spells_new_words_with_an_exported_model(small_model, tmp_path):
    letters = export(tmp_path / "letters.arpa", to="arpa", model=small_model).path
    model = gairai.train([("ホテル", "hotel")], tmp_path / "model", letters=letters).model
    ours, theirs = (_kernel.Acceptor((each / "letters.fst").read_bytes()) for each in (model, small_model))
    assert ours.costs(WORDS) == pytest.approx(theirs.costs(WORDS), abs=1e-3)

import math
import random
import subprocess
import sys

import numpy as np
import pynini
import pytest
from small_fsts import cascade_of_files

import gairai
from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Beam
from gairai._model.acceptors import FINAL, fst_file
from gairai._model.folder import ModelFolder
from gairai._model.labels import JOIN, TAB, character_symbols, rule_symbols
from gairai._train.acceptors import Arcs

EXHAUSTIVE = Beam(2000, 2000, 1000.0, 1000.0, 1000.0)
SOURCES, LETTERS, PHONES = "abc", "xyz", "\ue000\ue001"


def text(rng, alphabet, shortest, longest):
    return "".join(rng.choices(alphabet, k=rng.randint(shortest, longest)))


def random_rules(rng, alphabet):
    every = {(source, target) for source in SOURCES for target in alphabet}
    return sorted(every | {(text(rng, SOURCES, 1, 2), text(rng, alphabet, 1, 2)) for _ in range(6)})


def random_acceptor(rng, ahead):
    """Three states that each take every label to its state `ahead`. None backs off, so failure is exact."""
    rows = [(state, label, rng.uniform(0.5, 4), ahead[label]) for state in range(3) for label in ahead]
    rows += [(state, FINAL, rng.uniform(0, 2), FINAL) for state in range(3)]
    return Arcs(3, 0, *map(np.array, zip(*rows, strict=True))).to_bytes()


def random_channel(rng, rules):
    """The kernel merges paths with the same text, which is exact if the text decides the state."""
    ahead = {label: (ord(read[-1]) + ord(written[-1])) % 3 for label, (read, written) in enumerate(rules, 1)}
    return random_acceptor(rng, ahead)


def random_model(seed):
    """Every other model has a second pass."""
    rng = random.Random(seed)
    rules, words = random_rules(rng, LETTERS), sorted({text(rng, LETTERS, 1, 3) for _ in range(12)})
    entries = [*words, words[0] + JOIN]
    files = {
        "characters.syms": character_symbols(SOURCES + LETTERS + PHONES),
        "edits.fst": random_channel(rng, rules),
        "edits.syms": rule_symbols(rules),
        "words.fst": _kernel.build_trie([(entry, rng.uniform(0, 3)) for entry in entries]),
        "letters.fst": random_acceptor(rng, {ord(letter): rng.randrange(3) for letter in LETTERS}),
        "acronyms.fst": _kernel.build_trie([("XY", 1.0)]),
        "romanized.fst": fst_file(pynini.union(*SOURCES).star.optimize()),
    }
    if seed % 2:
        rules = random_rules(rng, PHONES)
        rows = [(word + TAB + text(rng, PHONES, 1, 3), rng.uniform(-2, 1)) for word in words]
        files["sounds.fst"] = random_channel(rng, rules)
        files |= {"sounds.syms": rule_symbols(rules), "pronunciations.fst": _kernel.build_trie(rows)}
    return files, rng


def assert_same(found, expected):
    """`found` opens `expected`, but for the order of ties."""
    assert found
    assert dict(found) == pytest.approx({text: dict(expected).get(text) for text, _ in found}, abs=1e-3)
    assert [cost for _, cost in found] == pytest.approx(
        [cost for _, cost in expected[: len(found)]], abs=1e-3
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_engines_spell_alike_on_random_models(seed):
    files, rng = random_model(seed)
    sources = [text(rng, SOURCES, 1, 3) for _ in range(3)]
    native = cascade_of_files(files).native.spell(sources, 3, EXHAUSTIVE)
    reference = cascade_of_files(files).openfst.spell(sources, 8, EXHAUSTIVE)
    for found, expected in zip(native, reference, strict=True):
        assert_same(found, expected)


@pytest.mark.parametrize("seed", range(12))
def test_the_engines_read_back_alike_on_random_models(seed):
    files, rng = random_model(seed)
    native, reference = cascade_of_files(files).native, cascade_of_files(files).openfst
    for channel, alphabet in ("edits", LETTERS), ("sounds", PHONES):
        if f"{channel}.fst" in files:
            word = text(rng, alphabet, 2, 4)
            found = native.read_back(channel, word, 3, EXHAUSTIVE)
            assert_same(found, reference.read_back(channel, word, 8, EXHAUSTIVE))


def test_the_engines_read_stages_and_tables_alike(small_model):
    native, reference = (Cascade.of(ModelFolder(small_model), name).engine for name in ("native", "openfst"))
    assert_same(reference.transduce("normalize.fst", "ｶﾞｲﾄﾞ"), native.transduce("normalize.fst", "ｶﾞｲﾄﾞ"))
    assert reference.transduce("romanize.fst", "hoteru", inverse=True) == [("ホテル", 0)]
    assert_same(reference.look_up("dictionary.fst", "アイス"), native.look_up("dictionary.fst", "アイス"))
    assert reference.look_up("dictionary.fst", "アイ") == reference.look_up("dictionary.fst", "[\0") == []
    assert reference.look_up("absent.fst", "アイス") == []
    assert reference.costs("words.fst", ["ice", "qqq"]) == pytest.approx(
        [*native.costs("words.fst", ["ice"]), math.inf]
    )


@pytest.mark.parametrize(
    ("items", "reverse"),
    [
        (["アスペンホテル", "アイス・クリーム", "ﾒｰﾙ", "Tシャツ", "[]"], False),
        (["mail server", "golf"], True),
    ],
)
def test_the_engines_give_the_same_answers_on_a_trained_model(small_model, items, reverse):
    def answers(engine):
        decoded = gairai.load(small_model, engine=engine).decode_all(items, reverse=reverse)
        return [[candidate.target for candidate in each.candidates] for each in decoded]

    assert answers("openfst") == answers("native")


def test_decoding_falls_back_to_openfst_without_the_kernel(small_model):
    program = "import sys; sys.modules['gairai._kernel'] = None; from gairai._cli import main; main()"
    command = [sys.executable, "-c", program, "decode", "-m", small_model, "アイスホテル"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "ice hotel" in result.stdout
    assert result.stderr.startswith("warning: the native kernel is not built")

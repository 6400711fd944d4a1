import itertools
import math
import random
from types import SimpleNamespace

import pytest

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._grammar.rules import EditRule, Status, merge_edits
from gairai._model.labels import read_rules
from gairai._model.parts import Part
from gairai._train.edits import Edits
from gairai._trial.edits import edit_files

RULES = [("a", "x"), ("a", "y"), ("b", "z")]
WORDS = [word for length in (1, 2, 3, 4) for word in itertools.product(RULES, repeat=length)]
PAIRS = [tuple(map("".join, zip(*word, strict=True))) for word in WORDS]
SCALE = 0.7


def language(rules, spelled=()):
    return SimpleNamespace(grammar=SimpleNamespace(edits=merge_edits(rules)), spelled_rules=lambda: spelled)


def trained(old):
    words = dict.fromkeys(WORDS[::3], 1.0)
    edits = Edits(words, dict.fromkeys(RULES, 1 / 3), old.grammar.edits, old.spelled_rules())
    return {Part.EDITS: edits.acceptor(SCALE), Part.EDIT_RULES: edits.symbols()}


def tried(old, new):
    return edit_files(Cascade(trained(old), None, {"edits": SCALE}), old, new)


def costs(files, pairs=PAIRS):
    return _kernel.PairModel(_kernel.Acceptor(files[Part.EDITS]), read_rules(files[Part.EDIT_RULES])).costs(
        pairs
    )


def random_language(rng, statuses=tuple(Status)):
    def side():
        return tuple(map(frozenset, rng.choices(["a", "b", " ", "a "], k=rng.choice([0, 0, 1, 2]))))

    rules = [EditRule(*rng.choice(RULES), 0.5, rng.choice(statuses), side(), side()) for _ in range(3)]
    return language([*(EditRule(*rule, 1) for rule in RULES), *rules], rng.choice([[], [("ab", "Q")]]))


@pytest.mark.parametrize("seed", range(40))
def test_taking_edits_apart_and_putting_it_together_changes_no_cost(seed):
    old = random_language(random.Random(seed))
    pairs = [*PAIRS, ("abab", "QQ")]
    assert costs(tried(old, old), pairs) == pytest.approx(costs(trained(old), pairs), abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_a_trial_allows_what_training_allows(seed):
    rng = random.Random(seed)
    old, new = random_language(rng), random_language(rng)
    assert list(map(math.isfinite, costs(tried(old, new)))) == list(map(math.isfinite, costs(trained(new))))


def test_a_new_cost_moves_each_use_of_the_rule_by_the_difference():
    old, new = language([EditRule("a", "y", 1)]), language([EditRule("a", "y", 3)])
    moved = [
        cost + 2 * SCALE * target.count("y")
        for cost, (_, target) in zip(costs(trained(old)), PAIRS, strict=True)
    ]
    assert costs(tried(old, new)) == pytest.approx(moved, abs=1e-4)


def test_a_deleted_rule_is_gone_and_a_new_one_costs_what_it_states():
    old, pairs = language([EditRule("a", "y", 1)]), [("a", "y"), ("b", "x")]
    cheap, dear = (costs(tried(old, language([EditRule("b", "x", cost)])), pairs) for cost in (0, 2))
    assert cheap[0] == math.inf
    assert dear[1] - cheap[1] == pytest.approx(2 * SCALE)

import itertools
import math
import random

import pytest

import gairai
from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._decode.engine import N_BEST
from gairai._grammar.rules import EditRule, Status, merge_edits
from gairai._grammar.scaffold import new_grammar
from gairai._model.folder import ModelFolder
from gairai._train import pipeline
from gairai._train.edits import Edits
from gairai._train.learned_rules import rules

PRIOR = dict.fromkeys([("a", "x"), ("a", "y"), ("b", "z"), ("ab", "xz"), ("b", "")], 0.2)
WORDS = {(("a", "x"), ("b", "z")): 1.0, (("b", "z"), ("a", "x"), ("a", "y")): 1.0, (("ab", "xz"),): 1.0}


def pair_model(*authored, scale=0.7):
    edits = Edits(WORDS, PRIOR, authored)
    return _kernel.PairModel(_kernel.Acceptor(edits.acceptor(scale)), edits.rules), edits.rules


def context(*slots):
    return tuple(map(frozenset, slots))


@pytest.mark.parametrize("scale", [0.3, 1.0])
def test_a_pinned_rule_keeps_its_cost_whatever_the_history_and_the_scale(scale):
    model, labelled = pair_model(EditRule("a", "y", 0.25, Status.PINNED), scale=scale)
    for pair in ("a", "y"), ("baa", "zxy"), ("aab", "yyz"):
        costs = [cost for label, cost in model.steps(*pair) if label and labelled[label - 1] == ("a", "y")]
        assert costs == pytest.approx([0.25] * pair[1].count("y"))


def test_a_forbidden_rule_does_not_return_inside_a_longer_one():
    model, _ = pair_model(EditRule("a", "x", 1, Status.FORBIDDEN))
    assert [cost < math.inf for cost in model.costs([("a", "x"), ("ab", "xz"), ("ab", "yz")])] == [0, 0, 1]


def test_the_narrower_of_two_pins_holds_though_it_is_dearer():
    model, _ = pair_model(
        EditRule("a", "y", 0.25, Status.PINNED), EditRule("a", "y", 4, Status.PINNED, context("b"))
    )
    assert [cost for _, cost in model.steps("aba", "yzy")[::2]] == pytest.approx([0.25, 4])


def test_a_rule_with_a_context_is_still_learned_where_the_pairs_use_it_outside_that():
    model, _ = pair_model(EditRule("a", "x", 0.25, Status.PINNED, context("b")))
    assert model.steps("ba", "zx")[1][1] == pytest.approx(0.25)
    assert model.steps("a", "x")[0][1] != pytest.approx(0.25)


def test_a_seed_that_no_pair_uses_is_not_drowned_by_the_pairs():
    words = dict.fromkeys(itertools.product(list(PRIOR)[:3], repeat=4), 1.0)

    def cost(stated):
        edits = Edits(words, PRIOR | {("a", "q"): 1e-12}, [EditRule("a", "q", stated)])
        return _kernel.PairModel(_kernel.Acceptor(edits.acceptor(1)), edits.rules).steps("a", "q")[0][1]

    assert cost(0) < 10
    assert cost(3) == pytest.approx(cost(0) + 3, abs=0.2)


def random_rule(rng):
    def side():
        return context(*rng.choices(["a", "b", " ", "a "], k=rng.choice([0, 0, 1, 2])))

    return EditRule(
        *rng.choice([("a", "x"), ("a", "y"), ("b", "z")]), 0.5, rng.choice(list(Status)), side(), side()
    )


@pytest.mark.parametrize("seed", range(60))
def test_rules_fire_only_where_the_author_allows_at_the_costs_that_the_author_pins(seed):
    rng = random.Random(seed)
    authored = merge_edits(random_rule(rng) for _ in range(3))
    edits = Edits(
        {(("c", "w"), ("c", "w")): 1.0}, dict.fromkeys([*list(PRIOR)[:3], ("c", "w")], 0.25), authored
    )
    model = _kernel.PairModel(_kernel.Acceptor(edits.acceptor(1)), edits.rules)
    for word in itertools.chain.from_iterable(
        itertools.product(list(PRIOR)[:3], repeat=n) for n in (1, 2, 3)
    ):
        source, target = map("".join, zip(*word, strict=True))
        allowed, pinned = True, []
        for at, rule in enumerate(word):
            written = [each for each in authored if (each.source, each.target) == rule]
            fitting = {each.status for each in written if each.fits(source, at)}
            confined = any(each.status is not Status.FORBIDDEN for each in written)
            allowed &= Status.FORBIDDEN not in fitting and bool(fitting or not confined)
            pinned += [at] if Status.PINNED in fitting else []
        steps = model.steps(source, target)
        assert bool(steps) == allowed, (source, target)
        assert not steps or [steps[at][1] for at in pinned] == pytest.approx([0.5] * len(pinned))


@pytest.fixture(scope="module")
def corrected(small_model, tmp_path_factory):
    """A copy of the shipped grammar with a few rules added, trained from a base model and no pairs."""
    folder = tmp_path_factory.mktemp("authored")
    new_grammar(folder / "grammar", "ja-en")
    (folder / "grammar/mine.tsv").write_text(
        "from\tto\tcost\tstatus\tleft\tright\n"
        "zo\tqq\t0.1\tpinned\n"
        "r\tl\t\tforbidden\t#\n"
        "pu\tpf\t0\tpinned\t\t#\n"
        "gi\tdi\t0\n"
        "d\tq\t0\tpinned\n"
        "d\tq\t\tforbidden\n",
        encoding="utf-8",
    )
    manifest = folder / "grammar/grammar.toml"
    text = manifest.read_text(encoding="utf-8").replace('"edits.tsv"', '["edits.tsv", "mine.tsv"]')
    manifest.write_text(text, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "FEWEST_WORDS", 10)
        words = [{"dipsum": 5, "pfan": 5}]
        return gairai.train(
            [], folder / "model", lang=folder / "grammar", base=small_model, words=words
        ).model


@pytest.fixture(scope="module", params=["native", "openfst"])
def spell(request, corrected):
    engine = Cascade.of(ModelFolder(corrected), request.param).engine
    return lambda romanized: [text for text, _ in engine.spell([romanized], 10, N_BEST)[0]]


def test_a_pinned_rule_added_to_a_copy_takes_effect_through_the_base(spell):
    assert spell("zoN")[0] == "qqn"


def test_an_ordinary_rule_added_to_a_copy_takes_effect_through_the_base(spell):
    assert "dipsum" in spell("gipusamu")[:3]


def test_a_rule_keeps_to_its_context(spell):
    assert "tapf" in spell("tapu")
    assert not any(text.startswith("pf") and " " not in text for text in spell("puaN"))


def test_a_forbidden_rule_never_fires_in_its_context_though_the_pairs_teach_it(spell):
    assert not any(word.startswith("l") for text in spell("raito") + spell("remoN") for word in text.split())
    assert spell("hoteru")[0] == "hotel"


def test_forbidden_beats_pinned(spell):
    assert not any("q" in text for text in spell("doa"))


def test_a_pinned_cost_is_shared_between_the_two_passes(corrected):
    engine = Cascade.of(ModelFolder(corrected)).native
    assert engine.sounds
    assert 2 * engine.edits.steps("azo", "aqq")[1][1] == pytest.approx(0.1)


def test_the_listed_rules_keep_what_the_author_wrote(corrected):
    listed = {
        (each.source, each.target, each.status, each.left, each.right): each for each in rules(corrected)
    }
    assert listed["zo", "qq", "pinned", "", ""].cost == 0.1
    assert listed["r", "l", "forbidden", "#", ""].count == 0
    assert ("pu", "pf", "pinned", "", "#") in listed

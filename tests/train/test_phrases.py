"""Kinds, Phrases and Clippings, from training to both engines."""

import math
import random
from dataclasses import replace

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai import Pair
from gairai._decode.model import cascade_of
from gairai._decode.pieces import marked_pieces
from gairai._grammar.algebra import literal
from gairai._model import kinds, marks
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.word_ngrams import WordNgram, ngram_counts
from gairai._text.pairs import read_pairs
from gairai._text.words import read_words
from gairai._train.language import Language
from gairai._train.material import HeldOut, KindLists, Material
from gairai._train.pipeline import estimate

ENGINES = ["native", "openfst"]
SENSES = [("ボール", "ball", 1.5), ("ボール", "bowl", 1), ("サラダ", "salad"), ("テニス", "tennis")]
WHOLE_WORDS = [
    Pair(source, target, 6.0)
    for source, target in [
        ("パーソナル", "personal"),
        ("コンピューター", "computer"),
        ("デジタル", "digital"),
        ("カメラ", "camera"),
        ("ケース", "case"),
        ("ポケット", "pocket"),
    ]
]
CLIPPINGS = [("パソコン", "personal computer", 4), ("デジカメ", "digital camera", 4)]
NAMES = [("ジョン", "John"), ("アン", "Ann"), ("ポール", "Paul"), ("ピーター", "Peter"), ("トム", "Tom")]
TRADES = [("クック", "cook"), ("ベイカー", "baker"), ("ハンター", "hunter"), ("ポーター", "porter")]


def best(model, text, **options):
    return gairai.load(model, **options).decode(text)[0].target


@pytest.fixture(scope="module")
def with_text(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    text = (
        "Toss it in a salad bowl.\n" * 9
        + "Hit the tennis ball, hard.\n" * 9
        + "One of many other words.\n" * 50
    )
    (folder / "text.txt").write_text(text, "utf-8")
    return gairai.train(SENSES, folder / "model", text=[folder / "text.txt"]).model


@pytest.mark.parametrize("engine", ENGINES)
def test_text_teaches_which_word_follows(with_text, engine):
    answers = [best(with_text, text, engine=engine) for text in ("サラダボール", "テニス・ボール", "ボール")]
    assert answers == ["salad bowl", "tennis ball", "ball"]


def test_a_base_keeps_its_word_context(with_text, tmp_path):
    assert (
        best(gairai.train([("ロック", "rock")], tmp_path / "new", base=with_text).model, "サラダボール")
        == "salad bowl"
    )


def test_phrases_in_a_word_list_are_text(tmp_path):
    words = {"salad bowl": 20, "tennis ball": 20, "other": 1000}
    assert best(gairai.train(SENSES, tmp_path / "model", words=[words]).model, "サラダボール") == "salad bowl"


def test_a_file_without_phrases_is_no_text(tmp_path):
    (tmp_path / "list.txt").write_text("salad\nbowl\n", "utf-8")
    with pytest.raises(gairai.GairaiError, match="no two words follow"):
        gairai.train(SENSES, tmp_path / "model", text=[tmp_path / "list.txt"])


@pytest.mark.parametrize("size", [None, 5])
def test_the_words_after_a_history_have_probabilities_that_sum_to_one_at_most(size):
    chance = random.Random(0)
    counts = ngram_counts((" ".join(chance.choices("abcd", [8, 4, 2, 1], k=6)), 1) for _ in range(60))
    ngram = WordNgram.estimated(counts, size)

    def cost(history, word):
        if (gram := " ".join([*history, word])) in ngram.costs or not history:
            return ngram.costs.get(gram, math.inf)
        return ngram.backoffs.get(" ".join(history), 0) + cost(history[1:], word)

    for history in ngram.backoffs:
        total = sum(math.exp(-cost(history.split(), word)) for word in "abcd")
        assert total == pytest.approx(1) if size is None else 0.8 < total < 1 + 1e-9


@pytest.fixture(scope="module")
def clipping(tmp_path_factory, small_model):
    folder = tmp_path_factory.mktemp("clip") / "model"
    return gairai.train(WHOLE_WORDS, folder, clippings=CLIPPINGS, base=small_model).model


@pytest.mark.parametrize("engine", ENGINES)
def test_a_clipping_is_read_alone_and_in_a_compound_and_says_so(clipping, engine):
    model = gairai.load(clipping, engine=engine)
    answers = [model.decode(text)[0] for text in ("パソコン", "デジカメケース", "カメラ")]
    assert [(each.target, each.is_clipping) for each in answers] == [
        ("personal computer", True),
        ("digital camera case", True),
        ("camera", False),
    ]


def test_an_unlisted_clipping_is_made_of_stems(clipping):
    assert "pocket computer" in [each.target for each in gairai.load(clipping).decode("ポケコン", 500)]


def test_the_command_notes_a_clipping_and_explains_its_full_form(clipping, run):
    printed = run("decode", "-m", clipping, "--explain", "パソコン").stdout
    assert "(a clipping)" in printed
    assert "short for パーソナルコンピューター" in printed


def test_a_native_word_with_a_count_weighs_against_its_pair(tmp_path):
    model = gairai.train(
        [("スイカ", "Suica", 1), ("バス", "bus", 9)], tmp_path / "m", native={"スイカ": 9, "バス": 1}
    )
    rare, usual = (gairai.load(model.model).decode(text)[0].probability for text in ("スイカ", "バス"))
    assert rare < 0.2 < 0.85 < usual


@pytest.fixture(scope="module")
def with_kinds(tmp_path_factory, data):
    """Tuned on names whose family names are also trades, and on terms that end in those trades."""
    pairs = [*read_pairs(data / "pairs.tsv"), *(Pair(*each) for each in [*NAMES, *TRADES, ("ド", "de")])]
    people = [("person", Pair(f"{a}・{b}", f"{x} {y}")) for a, x in NAMES[1:] for b, y in TRADES[1:]]
    terms = [("term", Pair(f"{a}・{b}", f"{x} {y}")) for a, x, _ in pairs[:8] for b, y in TRADES[1:]]
    lists = {"given": {name: 9.0 for _, name in NAMES}, "origin.english": {"john": 1.0, "cook": 1.0}}
    kind_lists = KindLists(["person", "brand"], lists, [("person", "Anne de Vries")] * 3)
    material = Material(pairs, [read_words(data / "words.tsv")], kinds=kind_lists)
    language, folder = Language.load("ja-en"), tmp_path_factory.mktemp("kinds") / "model"
    material = replace(material, held_out=HeldOut(people + terms, pairs, []))
    estimate(language, material).write(folder, language, DEFAULT_METHOD, [])
    return folder


@pytest.mark.parametrize("engine", ENGINES)
def test_tuning_learns_the_kind_from_the_tags(with_kinds, engine):
    model = gairai.load(with_kinds, engine=engine)
    answers = [
        model.decode(text)[0].target for text in ("ジョン・クック", "ホテル・クック", "ジョン・ド・クック")
    ]
    assert answers == ["John Cook", "hotel cook", "John de Cook"]


def test_the_engines_agree_on_the_costs_of_phrases(with_kinds):
    native, reference = (gairai.load(with_kinds, engine=engine, kind="brand") for engine in ENGINES)
    for text in "ホテルカメラ", "(ジョン・クック) 2", "アイス・クリームケース":
        ours, theirs = (model.decode(text, 2) for model in (native, reference))
        assert [each.target for each in ours] == [each.target for each in theirs]
        assert [each.probability for each in ours] == pytest.approx([e.probability for e in theirs], abs=0.02)


def test_the_features_that_tuning_counts_are_those_that_the_acceptor_charges():
    chance, tags = random.Random(0), ["given:1", "family:0", "origin.x", "origin.y"]

    class Weights(dict):
        def get(self, name, default=None):
            return self.setdefault(name, -1.5 if name == kinds.AGREEMENT else chance.uniform(-2, 2))

    def entry():
        words = (chance.choice(marks.CASES) + "".join(sorted(chance.sample(labels, 2))) for _ in range(2))
        spelled = " ".join(list(words)[: chance.randint(1, 2)]) + marks.OVERRULING * chance.randint(0, 1)
        return marks.OTHER if chance.random() < 0.2 else spelled + chance.choice(marks.ENTRIES[1:])

    weights, labels = Weights(), [chr(marks.FIRST_TAG + number) for number in range(len(tags))]
    acceptor = pynini.Fst.read_from_string(kinds.kinds_file(["term", "person"], tags, weights))
    for _ in range(200):
        kind = chance.choice(["term", "person"])
        tokens = "".join(entry() + chance.choice(marks.GAPS[1:]) for _ in range(chance.randint(0, 3)))
        tokens += entry() + marks.END
        charged = list(pynini.shortestpath(literal(marks.KINDS[kind] + tokens) @ acceptor).paths().weights())
        names = [name for event in kinds.events(tokens, tags) for name in kinds.features(kind, event)]
        expected = [sum(map(weights.get, names))] if kinds.may_read(kind, tokens) else []
        assert list(map(float, charged)) == pytest.approx(expected, abs=1e-3)


@pytest.fixture(scope="module")
def split(small_model):
    model = gairai.load(small_model)
    return cascade_of(model).script, model.stages["split"]


@given(st.text("アル・ a1%$([.", max_size=9))
def test_the_exported_stage_cuts_an_item_as_decoding_does(split, text):
    script, stage = split
    cuts = set((literal(text) @ stage).paths(output_token_type="utf8").ostrings())
    assert cuts == {marked_pieces(text, script)} - {""}

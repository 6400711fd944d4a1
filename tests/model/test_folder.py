import gzip
import json
import os
import random
import shutil
import sys
import zlib
from pathlib import Path

import pytest
import pywrapfst
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._model import data as stored
from gairai._model import folder
from gairai._model.folder import ModelFolder
from gairai._model.labels import read_rules, rule_symbols
from gairai._model.manifest import Checksum
from gairai._text import atomic, compression


@pytest.fixture
def model(small_model, tmp_path):
    return shutil.copytree(small_model, tmp_path / "model")


def change_manifest(model, **fields):
    manifest = json.loads((model / "manifest.json").read_bytes())
    merged = {
        key: manifest[key] | value if isinstance(value, dict) else value for key, value in fields.items()
    }
    (model / "manifest.json").write_text(json.dumps(manifest | merged))


def replace_part(model, name, content):
    """As another program would: with a checksum that fits."""
    (model / name).write_bytes(content)
    change_manifest(model, files={name: {"size": len(content), "crc32": zlib.crc32(content)}})


def test_every_part_is_an_ordinary_openfst_file(small_model):
    names = gairai.info(small_model).files
    assert {"edits.fst", "edits.syms", "words.fst", "characters.syms"} < set(names)
    for name in names:
        if name.endswith(".fst"):
            assert pywrapfst.Fst.read(str(small_model / name)).verify()
        if name.endswith(".syms"):
            assert pywrapfst.SymbolTable.read_text(str(small_model / name)).num_symbols() > 20


@given(st.lists(st.tuples(*[st.text("a:%/ \t\n<0;", max_size=3)] * 2)))
def test_no_character_is_reserved_in_a_rule(rules):
    assert read_rules(rule_symbols(rules)) == rules


@pytest.mark.parametrize("name", ["words.fst", "edits.syms", "normalize.fst", "manifest.json"])
@pytest.mark.parametrize("damage", ["missing", "empty", "cut", "flipped"])
def test_a_damaged_file_is_named_with_the_remedy(model, name, damage):
    content = (model / name).read_bytes()
    (model / name).unlink()
    if damage != "missing":
        flipped = content[:-1] + bytes([content[-1] ^ 1])
        (model / name).write_bytes({"empty": b"", "cut": content[:-9], "flipped": flipped}[damage])
    with pytest.raises(gairai.GairaiError, match=rf"{name}.*train"):
        gairai.load(model).decode("ホテル")


def test_a_cut_file_is_noticed_even_by_a_command_that_does_not_use_it(model):
    (model / stored.PAIRS).write_bytes(b"\x1f")
    with pytest.raises(gairai.GairaiError, match=r"pairs\.json\.gz: damaged"):
        gairai.load(model)


@pytest.mark.parametrize(
    "use",
    [
        lambda model: gairai.export(model.parent / "edits.arpa", to="arpa", stage="edits", model=model),
        lambda model: gairai.train([("ホテル", "inn")], model.parent / "new", base=model),
        gairai.rules,
    ],
    ids=["export", "train", "rules"],
)
def test_the_copy_of_the_grammar_is_checked_before_it_is_read(model, use):
    table = model / "grammar/edits.tsv"
    table.write_bytes(table.read_bytes().replace(b"\tk\t", b"\tq\t"))
    with pytest.raises(gairai.GairaiError, match=r"edits\.tsv: damaged"):
        use(model)


def test_a_model_from_a_newer_release_says_so_and_is_not_replaced(model):
    change_manifest(model, format=99, scales=None)
    for use in gairai.load, gairai.info, lambda model: gairai.train([], model):
        with pytest.raises(gairai.GairaiError, match=r"newer.*upgrade"):
            use(model)


@pytest.mark.parametrize(
    "fields",
    [
        {"format": "1"},
        {"method": "unheard-of"},
        {"scales": {"edits": 0}},
        {"confidence": {"bias": float("nan")}},
        {"counts": {"words": 10**400}},
        {"alphabets": {"script": "ア]+)+(["}},
        {"alphabets": {"readings": 10**12}},
        {"sources": [{"name": None, "licence": "", "url": ""}]},
        {"files": {"../other": {"size": 1, "crc32": 0}}},
        {"files": {"a" * 300: {"size": 1, "crc32": 0}}},
    ],
    ids=lambda fields: str(fields)[:30],
)
def test_a_manifest_that_training_could_not_have_written_is_refused(model, fields):
    (model.parent / "other").write_text("x")
    change_manifest(model, **fields)
    with pytest.raises(gairai.GairaiError, match="train or install"):
        gairai.load(model)


@pytest.mark.parametrize("table", [b"", b"\xff", b"<eps>\t0\na:b\tone\n", b"<eps>\t0\na:b\t1"])
def test_a_foreign_symbol_table_is_refused(table):
    with pytest.raises(gairai.GairaiError, match="symbol table"):
        read_rules(table)


@pytest.mark.parametrize(
    ("read", "name", "content"),
    [
        (stored.stored_pairs, stored.PAIRS, b"not gzip"),
        (stored.stored_pairs, stored.PAIRS, stored.packed([["a", "b", 1], ["a", "b"]])),
        (stored.stored_pairs, stored.PAIRS, stored.packed([["a", None, 1]])),
        (stored.stored_word_lists, stored.WORDS, stored.packed([7])),
        (stored.stored_word_lists, stored.WORDS, stored.packed([[["a", "b"], [1]]])),
        (stored.stored_word_lists, stored.WORDS, stored.packed([{"a": -1}])),
        (stored.stored_native_words, stored.NATIVE, gzip.compress(b"[" * 9000)),
        (stored.stored_native_words, stored.NATIVE, stored.packed(["a" * 1_000_000])),
    ],
    ids=["text", "short row", "null", "number", "uneven", "negative", "nested", "bomb"],
)
def test_foreign_data_is_refused(model, monkeypatch, read, name, content):
    monkeypatch.setattr(compression, "UNPACKED_BYTES_AT_ANY_RATIO", 10_000)
    replace_part(model, name, content)
    with pytest.raises(gairai.GairaiError, match=f"{name}: damaged"):
        read(ModelFolder(model))


def test_a_loaded_model_outlives_its_retraining(model):
    loaded = gairai.load(model)
    gairai.train([("ホテル", "inn")], model)
    assert [each.decode("ホテル")[0].target for each in (loaded, gairai.load(model))] == ["hotel", "inn"]


def open_files(folder):
    """Those that this process has open or mapped."""
    links = [os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()]
    return [each for each in links + Path("/proc/self/maps").read_text().split() if f"{folder}/" in each]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_a_loaded_model_holds_no_descriptors():
    before = len(list(Path("/proc/self/fd").iterdir()))
    model = gairai.load()
    assert model.decode("ホテル")
    assert len(list(Path("/proc/self/fd").iterdir())) == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_no_file_is_open_in_a_folder_that_is_swapped(model, monkeypatch):
    """Windows cannot rename such a folder."""
    swaps = []
    monkeypatch.setattr(folder, "_SMALLEST_MAPPED", 1)
    # By answering None, this also has the folders swapped in two steps, as on Windows.
    monkeypatch.setattr(atomic, "_exchange", lambda new, old: swaps.append(open_files(new) + open_files(old)))
    gairai.train([("ホテル", "inn")], model, base=model)
    for pairs in [("カメラ", "camera")], [("バス", "bus")]:
        gairai.harvest("candidates", pairs, base=model, output=model.parent / "run", rounds=2)
    assert len(swaps) > 1
    assert not any(swaps)


def test_a_model_that_a_killed_swap_left_aside_is_named(model):
    aside = model.rename(atomic._sibling(model, "old"))
    with pytest.raises(gairai.GairaiError, match=f"{aside.name}; rename it back"):
        gairai.load(model)


@pytest.mark.parametrize("size", [0, 1, 63, 64, 65, 127, 128, 200, 100_003])
def test_a_checksum_is_zlibs(size):
    content = memoryview(random.Random(size).randbytes(size + 1))[1:]
    assert Checksum.of(content) == (size, zlib.crc32(content))

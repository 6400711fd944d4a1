"""Each format is read by the program that it is for."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest

from gairai import GairaiError
from gairai._lexicon import yomitan
from gairai._lexicon.formats import write_lexicon
from gairai._mine.tally import MinedPair

AWKWARD = [
    MinedPair("アスペンホテル", 'Aspen "Hotel", Inc.', 0.9, 3, "<b>\x0b&"),
    MinedPair("#タグ", "#tag", 0.8),
    MinedPair("ジャン=>ポール", "a=>b\\", 0.7),
    MinedPair("アールアンドディー", "<R&D>", 0.6),
    MinedPair("イコール", "=1+1", 0.5),
    MinedPair("ゼロゼロセブン", "007", 0.4),
]
PAIRS = [(entry.source, entry.target) for entry in AWKWARD]
MANUAL = Path(__file__).parents[2] / "docs/lexicon.md"
IPADIC = Path("/var/lib/mecab/dic/ipadic-utf8")
MECAB_INDEX = Path("/usr/lib/mecab/mecab-dict-index")


def output_of(*command, input=None):
    return subprocess.run(command, input=input, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.fixture
def lucene(tmp_path, require):
    """The mappings that Lucene finds in the synonyms of some entries."""
    names = "core", "analyzers-common", "analyzers-kuromoji"
    jars = [jar for name in names for jar in Path("/usr/share/java").glob(f"lucene-{name}-8*.jar")]
    require(jars and shutil.which("javac"), "liblucene8-java and default-jdk-headless")
    java = "java", "-cp", os.pathsep.join(map(str, jars)), Path(__file__).with_name("ReadSynonyms.java")

    def mappings(entries, *kuromoji):
        write_lexicon(entries, tmp_path / "synonyms.txt", "solr")
        rules = (tmp_path / "synonyms.txt").read_text("utf-8")
        return output_of(*java, *map(str, kuromoji), input=rules).splitlines()

    return mappings


def test_lucene_reads_each_pair_as_an_equivalence(lucene):
    assert sorted(lucene(AWKWARD)) == sorted("\t".join(pair[::way]) for pair in PAIRS for way in (1, -1))


def test_kuromoji_takes_compounds_with_the_manuals_setting_and_not_by_default(lucene):
    entries = [MinedPair("アフターシェーブローション", "aftershave lotion", 1), *AWKWARD]
    settings = json.loads(re.search("```json(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1])
    (tokenizer,) = settings["settings"]["analysis"]["tokenizer"].values()
    mappings = lucene(entries, tokenizer["mode"], tokenizer["discard_compound_token"])
    assert len(mappings) == 2 * len(entries)
    assert mappings[0] == "アフター|シェーブローション\taftershave|lotion"
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        lucene(entries, "search", False)
    assert "position increment != 1" in refusal.value.stderr


def test_elasticsearch_gets_the_same_rules_as_a_synonyms_set(tmp_path):
    write_lexicon(AWKWARD, tmp_path / "synonyms.txt", "solr")
    write_lexicon(AWKWARD, tmp_path / "synonyms.json")
    rules = [{"synonyms": line} for line in (tmp_path / "synonyms.txt").read_text("utf-8").splitlines()]
    assert json.loads((tmp_path / "synonyms.json").read_bytes()) == {"synonyms_set": rules}


def test_mecab_compiles_the_dictionary_and_gives_the_originals(tmp_path, require):
    require(shutil.which("mecab") and MECAB_INDEX.exists() and IPADIC.exists(), "mecab and mecab-ipadic-utf8")
    source, compiled = tmp_path / "user.csv", tmp_path / "user.dic"
    write_lexicon(
        [*AWKWARD, MinedPair("カラー", "collar", 0.3), MinedPair("カラー", "color", 0.7)], source, "mecab"
    )
    output_of(MECAB_INDEX, "-d", IPADIC, "-u", compiled, "-f", "utf-8", "-t", "utf-8", source)

    expected = [*PAIRS, ("カラー", "color")]
    text = "".join(f"その{surface}を見た。" for surface, _ in expected)
    tokens = [
        line.split("\t") for line in output_of("mecab", "-d", IPADIC, "-u", compiled, input=text).splitlines()
    ]
    nouns = [
        (surface, next(csv.reader(rest))) for surface, *rest in tokens if rest and rest[0].startswith("名詞")
    ]
    assert [(surface, features[6]) for surface, features in nouns] == expected
    assert {len(features) for _, features in nouns} == {9}


def test_sudachi_builds_the_dictionary_and_gives_the_originals(tmp_path, require):
    require(find_spec("sudachipy") and find_spec("sudachidict_small"), "sudachipy and sudachidict-small")
    from sudachipy import Dictionary

    pairs = [*PAIRS, ("カラー", "color"), ("Ｔシャツ", "a,b,c"), ("ｱｽﾀﾘｽｸ", "*"), ("エスケープ", "\\u0041")]
    entries = [MinedPair("カラー", "collar", 0.3), *(MinedPair(*pair, 1) for pair in pairs)]
    write_lexicon(entries, tmp_path / "user.csv", "sudachi")
    system = Path(find_spec("sudachidict_small").origin).with_name("resources") / "system.dic"
    builder = Path(sys.executable).with_name("sudachipy"), "ubuild", "-s", system
    output_of(*builder, "-o", tmp_path / "user.dic", tmp_path / "user.csv")

    dictionary = Dictionary(json.dumps({"userDict": [str(tmp_path / "user.dic")]}), dict="small")
    tokens = dictionary.tokenizer().tokenize("".join(f"その{surface}を見た。" for surface, _ in pairs))
    assert [(each.surface(), each.normalized_form()) for each in tokens if each.dictionary_id() > 0] == pairs


def test_a_yomitan_dictionary_has_the_shape_that_its_schemas_require(tmp_path, monkeypatch):
    """dictionary-index-schema.json and dictionary-term-bank-v3-schema.json, which are under the GPL."""
    monkeypatch.setattr(yomitan, "_TERMS_IN_BANK", 4)
    write_lexicon([*AWKWARD, MinedPair("イコール", "equal", 0.1)], tmp_path / "loans.zip")
    with zipfile.ZipFile(tmp_path / "loans.zip") as archive:
        assert archive.namelist() == ["index.json", "term_bank_1.json", "term_bank_2.json"]
        index, *banks = (json.loads(archive.read(name)) for name in archive.namelist())
    assert (index["title"], index["format"], type(index["revision"])) == ("loans", 3, str)
    terms = [term for bank in banks for term in bank]
    assert {tuple(map(type, term)) for term in terms} == {(str, str, str, str, int, list, int, str)}
    assert [(term[0], *term[5]) for term in terms] == [*PAIRS, ("イコール", "equal")]
    assert [(term[4], term[6]) for term in terms if term[0] == "イコール"] == [(50, 4), (10, 4)]
    with pytest.raises(GairaiError, match="zip file; name it"):
        write_lexicon(AWKWARD, None, "yomitan")


def test_translate_toolkit_reads_the_tbx(tmp_path, require):
    require(find_spec("translate"), "translate-toolkit")
    from translate.storage.tbx import tbxfile

    write_lexicon(AWKWARD, tmp_path / "terms.tbx", lang="ja-fr")
    units = tbxfile.parsestring((tmp_path / "terms.tbx").read_bytes()).units
    assert [(unit.gettarget("ja"), unit.gettarget("fr")) for unit in units] == PAIRS


def test_text_stays_text_in_a_workbook(tmp_path):
    write_lexicon(AWKWARD, tmp_path / "terms.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "terms.xlsx").active["B"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(target, "s") for _, target in PAIRS]


@pytest.mark.parametrize(
    ("options", "message"), [({"lang": '"><'}, "--lang"), ({"format": "pdf"}, "choose one")]
)
def test_a_bad_setting_leaves_the_old_file(tmp_path, options, message):
    (tmp_path / "terms.tbx").write_text("old")
    with pytest.raises(GairaiError, match=message):
        write_lexicon(AWKWARD, tmp_path / "terms.tbx", **options)
    assert (tmp_path / "terms.tbx").read_text() == "old"

"""Each format is read by the program that it is for."""

import csv
import json
import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest

from gairai import GairaiError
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
IPADIC = Path("/var/lib/mecab/dic/ipadic-utf8")
MECAB_INDEX = Path("/usr/lib/mecab/mecab-dict-index")


def require(is_there, packages):
    if not is_there:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {packages}")


def output_of(*command, input=None):
    return subprocess.run(command, input=input, capture_output=True, encoding="utf-8", check=True).stdout


def test_lucene_reads_each_pair_as_an_equivalence(tmp_path):
    jars = [
        jar
        for name in ("core", "analyzers-common")
        for jar in Path("/usr/share/java").glob(f"lucene-{name}-8*.jar")
    ]
    require(jars and shutil.which("javac"), "liblucene8-java and default-jdk-headless")
    write_lexicon(AWKWARD, tmp_path / "synonyms.txt", "solr")
    java = "java", "-cp", os.pathsep.join(map(str, jars)), Path(__file__).with_name("ReadSynonyms.java")
    mappings = output_of(*java, input=(tmp_path / "synonyms.txt").read_text("utf-8")).splitlines()
    assert sorted(mappings) == sorted("\t".join(pair[::way]) for pair in PAIRS for way in (1, -1))


def test_elasticsearch_gets_the_same_rules_as_a_synonyms_set(tmp_path):
    write_lexicon(AWKWARD, tmp_path / "synonyms.txt", "solr")
    write_lexicon(AWKWARD, tmp_path / "synonyms.json")
    rules = [{"synonyms": line} for line in (tmp_path / "synonyms.txt").read_text("utf-8").splitlines()]
    assert json.loads((tmp_path / "synonyms.json").read_bytes()) == {"synonyms_set": rules}


def test_mecab_compiles_the_dictionary_and_gives_the_originals(tmp_path):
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


def test_translate_toolkit_reads_the_tbx(tmp_path):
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

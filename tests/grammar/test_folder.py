import openpyxl
import pytest

import gairai
from gairai._errors import GrammarError
from gairai._grammar.folder import load_grammar
from gairai._grammar.rules import EditRule, Status, read_rewrites
from gairai._grammar.scaffold import new_grammar


def edits_of(folder):
    return load_grammar(folder).edits


def test_an_edit_keeps_its_status_and_contexts(toy):
    folder = toy(edits="from|to|cost|status|left|right\nk|ck|0,5|pinned|# {vowel}|U+0023 t\n")
    assert edits_of(folder) == (EditRule("k", "ck", 0.5, Status.PINNED, ({" "}, {"a", "o"}), ({"#"}, {"t"})),)


def test_an_edit_fits_only_in_its_contexts():
    rule = EditRule("k", "ck", 0, left=(frozenset(" "), frozenset("a")), right=(frozenset(" "),))
    assert [rule.fits(*at) for at in [("ak", 1), ("t ak t", 3), ("tak", 2), ("aka", 1), ("k", 0)]] == [
        *(True, True, False, False, False)
    ]


def test_no_character_is_reserved(toy):
    folder = toy(edits='# a comment\nfrom|to\n\n#|[\n# another\n{a}|\\\n"|*\nU+200B|\n')
    pairs = [(rule.source, rule.target) for rule in edits_of(folder)]
    assert pairs == [("#", "["), ("{a}", "\\"), ('"', "*"), ("\u200b", "")]


def test_the_strongest_status_wins_and_then_the_last_row(toy):
    folder = toy(edits="from|to|cost|status\nk|c||forbidden\nk|c|1|pinned\na|a|1\na|a|2\n")
    assert [(rule.status, rule.cost) for rule in edits_of(folder)] == [("forbidden", 1), ("ordinary", 2)]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("edits.csv", "# Seeds, for now,,\r\nFrom,To,Cost\r\nk,c,1.5\r\n,,\r\n".encode("utf-8-sig")),
        ("edits.csv", b"from;to;cost\r\nk;c;1,5\r\n"),
        ("edits.txt", "cost\tfrom\tto\t\r\n1.5\tk\tc\t\r\n".encode("utf-16")),
        ("edits.xlsx", None),
    ],
)
def test_tables_saved_from_a_spreadsheet_work(toy, name, content):
    folder = toy()
    manifest = folder / "grammar.toml"
    manifest.write_text(manifest.read_text().replace("edits.tsv", name))
    if content:
        (folder / name).write_bytes(content)
    else:
        workbook = openpyxl.Workbook()
        workbook.active.append(["from", "to", "cost"])
        workbook.active.append(["k", "c", 1.5])
        workbook.save(folder / name)
    assert edits_of(folder) == (EditRule("k", "c", 1.5),)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("k|c|cheap", "not a cost"),
        ("k|c|-1", "not a cost"),
        ("|c|1", "'from' is empty"),
        ("k| |1", "U\\+0020"),
        ("k c 1", "separate cells with tabs"),
        ("katak|c|1", "over 4 characters"),
        ("k|C|1", "lower case"),
        ("k|c|1|fixed", "unknown status"),
        ("k|c||pinned", "give it one"),
        ("k|c|1||{vowl}", "no class is named 'vowl'.*vowel"),
        ("k|c|1||{vowel", "stray {"),
        ("k|c|1||a*", "cannot repeat"),
        ("U+D800|c|1", "not a character"),
        ("k|c|1|||remark", "under no column"),
    ],
)
def test_a_mistake_in_a_row_names_the_file_and_the_line(toy, row, message):
    with pytest.raises(GrammarError, match=rf"edits\.tsv, line 3: .*{message}"):
        load_grammar(toy(edits=f"# seeds\nfrom|to|cost|status|left\n{row}\n"))


@pytest.mark.parametrize(
    ("table", "message"),
    [("k|c\n", "no column 'from'"), ("from|to|wieght\n", "unknown column"), ("from|to|to\n", "twice")],
)
def test_a_wrong_header_is_named(toy, table, message):
    with pytest.raises(GrammarError, match=f"line 1: .*{message}"):
        load_grammar(toy(edits=table))


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("format = 2\nnovelty = true", "format 2 is newer"),
        ('name = "x"', "format = 1"),
        ("format = 1\nname = x", "line 2"),
        ('format = 1\nedit = "edits.tsv"', "unknown setting 'edit'"),
        ("format = 1\nedits = 3", "takes text"),
        ('format = 1\nedits = "rules.tsv"', "no file rules.tsv"),
        ('format = 1\nedits = "../edits.tsv"', "outside the folder"),
        ("format = 1", "no Romanize"),
        ('format = 1\nbase = "."', "its own base"),
        ('format = 1\nbase = "xx-yy"', "not a grammar.*ja-en"),
        ('format = 1\n[romanize]\nproperties = ["fast"]', "unknown property"),
        ('format = 1\nbase = "ja-en"\nlegacy_encodings = "sjiss"', "unknown encoding"),
    ],
)
def test_a_mistake_in_the_manifest_is_named(tmp_path, manifest, message):
    (tmp_path / "grammar.toml").write_text(manifest)
    with pytest.raises(GrammarError, match=rf"grammar\.toml.*{message}"):
        load_grammar(tmp_path)


def test_an_unknown_grammar_lists_the_shipped_ones():
    with pytest.raises(GrammarError, match="ja-en, ja-fr"):
        load_grammar("en-ja")


def test_a_grammar_takes_its_stages_from_its_base():
    french, english = load_grammar("ja-fr"), load_grammar("ja-en")
    assert (french.normalize, french.romanize) == (english.normalize, english.romanize)
    assert french.legacy_encodings == (*english.legacy_encodings, "cp1252")
    assert french.pronunciations is None
    assert {(r.source, r.target) for r in french.edits} > {(r.source, r.target) for r in english.edits}


def test_a_copy_loads_from_its_own_files(tmp_path):
    original = load_grammar("ja-fr")
    copy = new_grammar(tmp_path, "ja-fr")
    assert (copy.name, copy.edits, copy.is_shipped) == (tmp_path.name, original.edits, False)
    assert copy.files == {name: tmp_path / name for name in original.files}


def test_an_edit_may_be_typed_in_full_width_or_with_a_separate_accent(toy):
    assert edits_of(toy(edits="from|to|cost\no|e\u0301|０．５\n")) == (EditRule("o", "é", 0.5),)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("romanize.tsv", "from\tto\nа\t" + "a" * 5000, "line 2: .* over 64 characters"),
        ("romanize.tsv", "from\tto\nU+0001..U+10FFFF\t\n", "line 2: .* over 100,000 characters"),
        ("romanize.tsv", "from\tto\tcost\nа\ta\t1e300\n", "line 2: .* not a cost"),
        ("romanize.tsv", "from\tto\nа\0\ta\n", "line 2: .* NUL"),
        ("romanize.tsv", '"from"\t"to"\n"а"\t"a"\n', "quotation marks.*; save the table"),
        ("grammar.toml", "format = 1\nname = " + "[" * 5000, "grammar.toml"),
        ("grammar.toml", "format = " + "9" * 5000, "grammar.toml"),
        ("grammar.toml", f'format = 1\nedits = "{"a" * 300}"', "there is no file"),
        ("grammar.toml", "format = 2\nnovelty = 1", "newer.*upgrade"),
    ],
    ids=range(9),
)
def test_what_would_crash_or_stall_the_compiler_is_refused(toy, name, content, message):
    folder = toy()
    (folder / name).write_text(content, encoding="utf-8")
    with pytest.raises(gairai.GairaiError, match=message):
        gairai.build_grammar(folder)


@pytest.mark.parametrize("total", ["Total||", "合計||1,5"])
def test_a_spreadsheets_total_is_not_taken_for_a_rule(toy, total):
    table = toy(romanize=f"from|to|cost\nа|a|1,5\n{total}\n") / "romanize.tsv"
    with pytest.raises(GrammarError, match=r"romanize\.tsv, line 3: .*total"):
        list(read_rewrites(table, {}))


@pytest.mark.parametrize("row", ["計|ji|", "計||silent"])
def test_a_rule_may_rewrite_a_word_for_total(toy, row):
    (rule,) = read_rewrites(toy(romanize=f"from|to|note\n{row}\n") / "romanize.tsv", {})
    assert rule.source == "計"


def test_a_grammar_can_name_a_file_of_a_shipped_one(tmp_path):
    name = "ja-en/pronunciations.tsv.gz"
    (tmp_path / "grammar.toml").write_text(
        f'format = 1\npronunciations = "{name}"\n[romanize]\nalphabet = "a"'
    )
    assert load_grammar(tmp_path).files[name] == load_grammar("ja-en").pronunciations
    (tmp_path / "ja-en").mkdir()
    (tmp_path / name).touch()
    assert load_grammar(tmp_path).pronunciations == tmp_path / name

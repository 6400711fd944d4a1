import pytest

from gairai import GairaiError
from gairai._lexicon.formats import write_lexicon
from gairai._lexicon.merging import lexicon
from gairai._mine.tally import MinedPair

HEADER = "source\ttarget\tconfidence\tcount\texample\n"
COLOR, COLLAR, KEY = (
    MinedPair("カラー", "color", 0.9, 5),
    MinedPair("カラー", "collar", 0.6, 1),
    MinedPair("キー", "key", 0.7, 2),
)


@pytest.fixture
def read(tmp_path):
    def read(text, name="mined.tsv"):
        (tmp_path / name).write_text(text, "utf-8")
        return lexicon(tmp_path / name)

    return read


def test_counts_add_up_and_the_most_confident_form_stays():
    found = [MinedPair("イーメール", "e mail", 0.5, 2, "a:1"), MinedPair("イーメール", "E-mail", 0.75, 3)]
    assert lexicon(found) == lexicon(found[::-1]) == [MinedPair("イーメール", "E-mail", 0.75, 5, "a:1")]


def test_spelling_variants_stay_apart():
    assert len(lexicon([MinedPair(source, "server") for source in ("サーバ", "サーバー", "ｻｰﾊﾞ")])) == 3


def test_filters_apply_after_merging():
    found = [COLLAR, KEY, COLOR]
    assert lexicon(found) == [COLOR, KEY, COLLAR]
    assert lexicon(found, min_confidence=0.7) == lexicon(found, best=True) == [COLOR, KEY]
    assert [entry.target for entry in lexicon([*found, KEY], min_count=4)] == ["color", "key"]
    assert lexicon(found, exclude=[MinedPair("カラー", "Color")], best=True) == [KEY, COLLAR]


@pytest.mark.parametrize("suffix", ["tsv", "csv", "jsonl", "xlsx"])
def test_every_table_reads_back_as_it_was_written(tmp_path, suffix):
    entries = [
        MinedPair("イコール", "=1+1", 1.0, 1234567, '"a, b'),
        MinedPair("ゼロゼロセブン", "007", 0.25, 2, "@x"),
    ]
    write_lexicon(entries, tmp_path / f"out.{suffix}")
    assert lexicon(tmp_path / f"out.{suffix}") == entries


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("キー\tkey\n", MinedPair("キー", "key")),
        ("key\tキー\t12\n", MinedPair("キー", "key", count=12)),
        ("キー\tkey\t0.5\n", MinedPair("キー", "key", 0.5)),
        ("キー\tkey\t0.5\t3\ta.txt:1\n", MinedPair("キー", "key", 0.5, 3, "a.txt:1")),
        ("キー\tkey\t1\t3\ta.txt:1\n", MinedPair("キー", "key", 1, 3, "a.txt:1")),
        ("Count;Target;Source;Confidence\n3;key;キー;0,5\n", MinedPair("キー", "key", 0.5, 3)),
        ("source\trank\ttarget\tprobability\nキー\t1\tkey\t0.5\n", MinedPair("キー", "key", 0.5)),
    ],
)
def test_columns_are_found_by_name_or_by_what_they_hold(read, text, entry):
    assert read(text) == [entry]


@pytest.mark.parametrize(
    "row",
    [
        "ア\ta\t90",
        "ア\t\t0.5",
        "ア\ta\tnan",
        "ア\ta\t\t1",
        "ア\ta\t1\tmany",
        "ア\ta\0\t1",
        "ア" * 300 + "\ta",
    ],
)
def test_a_broken_row_is_named_and_skipped(read, capsys, row):
    assert read(f"{HEADER}キー\tkey\t0.7\t2\n{row}\n") == [KEY]
    assert "line 3 skipped" in capsys.readouterr().err


def test_a_miner_that_found_nothing_is_only_a_warning(read, capsys):
    assert read(HEADER) == []
    assert "holds no pairs" in capsys.readouterr().err


def test_a_file_of_something_else_is_an_error(read):
    with pytest.raises(GairaiError, match="line 1: it is not a JSON object"):
        read("[1]\n{\n", "mined.jsonl")


def test_json_lines_are_known_without_a_suffix_and_terms_are_composed(read):
    (entry,) = read('{"source": "カ\\u3099ス", "target": "gas\\ud800"}\n', "piped")
    assert (entry.source, entry.target) == ("ガス", "gas\ufffd")

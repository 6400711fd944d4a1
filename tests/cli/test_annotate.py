import csv
import json

import pytest

from gairai._limits import LINE_CHARACTERS


@pytest.fixture
def annotate(run, small_model):
    return lambda *arguments, **options: run("annotate", "-m", small_model, *arguments, **options)


def test_adds_the_originals_inline(annotate):
    assert annotate("駅前のホテルで").stdout == "駅前のホテル(hotel)で\n"


@pytest.mark.parametrize("text", ["\ufeff・ホテル\r\n\r\n\tの \rホテル", "ホテル\n", "", "a\0\u2028\n"])
def test_everything_else_stays_as_it_was(annotate, text):
    assert annotate(input=text.encode()).stdout_bytes == text.replace("ホテル", "ホテル(hotel)").encode()


def test_a_legacy_encoding_comes_out_as_utf8(annotate):
    assert (
        annotate(input="駅前のホテルです\r\n".encode("cp932")).stdout_bytes.decode()
        == "駅前のホテル(hotel)です\r\n"
    )


def test_html_escapes_text_and_originals(annotate, tmp_path):
    (tmp_path / "pairs.tsv").write_text("ネコ\t<i>cat</i>\n", "utf-8")
    annotate("<script>&amp;ネコ", "--dictionary", tmp_path / "pairs.tsv", "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert '<html lang="ja">' in page
    assert "&lt;script&gt;&amp;amp;<ruby" in page
    assert ">&lt;i&gt;cat&lt;/i&gt;</rt>" in page


def test_spans_have_offsets_into_the_whole_input(annotate):
    text = "あのホテル\r\n" * 9000
    spans = json.loads(annotate("--format", "json", input=text.encode()).stdout)
    assert [(span["start"], span["end"]) for span in spans] == [(at, at + 3) for at in range(2, len(text), 7)]
    lines = annotate("--format", "jsonl", input=text.encode()).stdout.splitlines()
    assert list(map(json.loads, lines)) == spans


def test_no_terms_is_an_empty_array(annotate):
    assert json.loads(annotate("なし", "--format", "json").stdout) == []


def test_undecodable_bytes_leave_the_file_as_it_was(annotate, tmp_path):
    path, contents = tmp_path / "text.txt", "ホテルのホテル\nホテル".encode() + b"\xff\n"
    path.write_bytes(contents)
    result = annotate("-i", path, "-o", path)
    assert (result.exit_code, path.read_bytes()) == (1, contents)
    assert "line 2" in result.stderr


def test_a_file_named_as_text_gets_advice(annotate, data):
    assert "put -i before it" in annotate(data / "pairs.tsv").stderr


def test_a_piped_line_is_answered_at_once(spawn, small_model):
    process = spawn("annotate", "-m", small_model)
    process.stdin.write("このホテル\n")
    process.stdin.flush()
    assert process.stdout.readline() == "このホテル(hotel)\n"


@pytest.mark.parametrize(
    ("flags", "text", "expected"),
    [
        (["--replace"], "USBケーブルのホテル", "USB cableのhotel"),
        (["--replace"], "あ" * 20 + "コンピュ\nータだ", "あ" * 20 + "computer\nだ"),
        (["--reverse"], "このhotelで", "このhotel(ホテル)で"),
        (["--reverse", "--replace"], "このhotelで", "このホテルで"),
        (["--first"], "ホテルのホテル", "ホテル(hotel)のホテル"),
    ],
)
def test_other_ways_to_write_the_answers(annotate, flags, text, expected):
    assert annotate(*flags, text).stdout == f"{expected}\n"


def test_replace_is_refused_where_it_would_do_nothing(annotate):
    assert "does not go with the format tsv" in annotate("ホテル", "--replace", "--format", "tsv").stderr


def test_a_glossary_counts_every_occurrence(annotate, tmp_path):
    annotate("ゲームのﾎﾃﾙのホテル", "--first", "--glossary", tmp_path / "terms.tsv")
    rows = csv.DictReader((tmp_path / "terms.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    assert [(row["source"], row["target"], row["count"]) for row in rows] == [
        ("ホテル", "hotel", "2"),
        ("ゲーム", "game", "1"),
    ]


def test_a_glossary_of_readings_is_a_lexicon_like_any_other(annotate, tmp_path):
    annotate("--reverse", "hotel", "--glossary", tmp_path / "rules", "--glossary-format", "solr")
    assert (tmp_path / "rules").read_text("utf-8") == "ホテル, hotel\n"


def test_a_glossary_may_not_take_the_place_of_the_text(annotate, tmp_path):
    (path := tmp_path / "text.txt").write_text("ホテル", "utf-8")
    assert annotate("-i", path, "--glossary", path).exit_code == 2
    assert path.read_text("utf-8") == "ホテル"


@pytest.mark.parametrize(("extra", "exit_code"), [(0, 0), (1, 1)])
def test_a_line_past_the_limit_is_refused(annotate, extra, exit_code):
    result = annotate(input=b"\n" + b"." * (LINE_CHARACTERS + extra) + b"\n")
    assert result.exit_code == exit_code
    assert ("line 2: it has over 4,000,000 characters" in result.stderr) == bool(extra)


def test_a_file_is_read_ahead_for_its_spellings(annotate, tmp_path):
    (path := tmp_path / "text.txt").write_text("ゼルボタン\n" + "。\n" * 40_000 + "Zelbotan\n", "utf-8")
    assert annotate("-i", path).stdout.startswith("ゼルボタン(Zelbotan)\n")

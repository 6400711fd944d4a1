import json

import pytest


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

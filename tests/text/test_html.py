import pytest

from gairai import GairaiError, ReadOptions
from gairai._text import html, lines
from gairai._text.html import read_paragraphs

PAGE = """
<!DOCTYPE html><html><head><title>題</title>
<style>p { color: red }</style><script>if (a < b) write("<p>隠す</p>")</script></head>
<body><![if !IE]><![odd[ ]]><!-- <p>隠す</p> -->
<p>
  <b>コンピュー
  タ</b>（<i>personal
  computer</i>）&amp;&#x30AD;ー<br>次の行
<li><ruby>ホテル<rp>（<rt>hotel<rp>）</ruby>へ
"""


def read(path, warn=pytest.fail, **options):
    return list(read_paragraphs(path, ReadOptions(**options), warn=warn))


def test_plain_text_is_a_paragraph_a_line(write):
    assert read(write("a <b> &amp;\n\n ホテル \n")) == [(1, "a <b> &amp;"), (3, "ホテル")]
    assert read(write("\n")) == []


def test_a_page_gives_the_text_that_a_reader_sees(write):
    expected = [
        (2, "題"),
        (6, "コンピュータ（personal computer）&キー"),
        (8, "次の行"),
        (9, "ホテル(hotel)へ"),
    ]
    assert read(write(PAGE)) == expected


@pytest.mark.parametrize(
    ("meta", "encoding"),
    [
        ("<meta charset=big5>", "big5"),
        ('<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=gb2312">', "gb18030"),
        ("<meta charset='x-sjis'>", "cp932"),
        ("<meta charset=big5>", "utf-8"),
        ("<meta charset=utf-16>", "utf-8"),
        ("<meta charset=nonsense>", "utf-8"),
    ],
)
def test_the_declared_charset_is_honoured_where_it_can_be_true(write, meta, encoding):
    assert read(write(f"{meta}<p>巴特勒".encode(encoding), "page.html")) == [(1, "巴特勒")]


def test_a_stated_encoding_beats_the_declared_one(write):
    assert read(write("<meta charset=big5>ホテル".encode("euc_jp")), encoding="euc_jp") == [(1, "ホテル")]


def test_markup_that_is_never_closed_is_reported(write, monkeypatch):
    path, warnings = write("<p>ホテル\n" + "<a " * 50_000), []
    assert read(path, warnings.append) == [(1, "ホテル")]
    assert "line 2 flagged" in warnings[0]
    monkeypatch.setattr(html, "MARKUP_CHARACTERS", 1000)
    with pytest.raises(GairaiError, match="line 2: a tag"):
        read(path)


@pytest.mark.parametrize("filler", ["x", "\n"])
@pytest.mark.parametrize("markup", ["<script>{}</script>", "<!--{}-->", '<img src="{}">'])
def test_markup_is_read_up_to_the_limit_and_refused_past_it(write, monkeypatch, markup, filler):
    monkeypatch.setattr(html, "MARKUP_CHARACTERS", 200_000)
    monkeypatch.setattr(lines, "LINE_CHARACTERS", 1000)
    assert [text for _, text in read(write(f"<p>{markup.format(filler * 199_900)}ホテル"))] == ["ホテル"]
    with pytest.raises(GairaiError, match="has over 200,000 characters"):
        read(write(f"<p>{markup.format(filler * 200_001)}ホテル"))


def test_a_script_that_is_never_closed_and_a_damaged_line_are_reported(write):
    warnings = []
    page = "<p>ホテルとカメラ\n<p>".encode() + b"\xff\n<script>a<p>b"
    assert read(write(page), warnings.append) == [(1, "ホテルとカメラ"), (2, "\ufffd")]
    assert "line 2 flagged" in warnings[0]
    assert "never closed" in warnings[1]

import json
import re

import html5lib
import pytest

GLOSSED = re.compile(r"\[([^][]*?)\|(.*?)\]")


def expanded(text):
    """Writes [term|gloss] as ruby."""
    return GLOSSED.sub(r"<ruby>\1<rp>(</rp><rt>\2</rt><rp>)</rp></ruby>", text)


@pytest.mark.parametrize(
    "page",
    [
        '<P title="ホテル>" data-x=ゲーム>[ホテル|hotel]&amp;<a href="/カメラ">[カメラ|camera]</a>\r\n',
        "<title>ホテル<b></title><script>a<b;'</p>ホテル'</script><style>ホテル{}</style>[ゲーム|game]",
        "<!-- ホテル --><?ホテル?><![if ホテル]><![CDATA[>ホテル]]>[ゲーム|game]",
        "<pre><b>ホテル</b></pre><code>ホテル</code><textarea><p>ホテル</textarea>[ゲーム|game]",
        "<select><option>ホテル<option>カメラ</select><svg><text>ホテル</text></svg><svg/>[ゲーム|game]",
        '<p hidden>ホテル<p style="color:red; display: none">ホテル<p>[ゲーム|game]',
        "<div><code>ホテル</div>[ゲーム|game]",
        "<ruby>ホテル<rt>カメラ</ruby>[ゲーム|game]",
        "ホテル(hotel)、カメラ（Camera）、[ゲーム|game](東京)",
        "([ホテル|hotel])と[ゲーム|game]([カメラ|camera])",
        "[&#x30DB;テ&#12523;|hotel]&ホ&nosuch;",
        "[コンピュ\n    ータ|computer]、[コン<wbr>ピュータ|computer]",
        "[<b>コ</b>ンピュータ|computer]、[コンピュ<i><u>ータ</u></i>|computer]",
        "<a href=1>[ホテル|hotel]</a><a href=2>[カメラ|camera]</a><td>[ゲーム|game]<td>[ケース|case]",
        "https://example.com/ホテル 、{{ ホテル }}[ゲーム|game]",
    ],
)
def test_only_what_a_reader_sees_gets_ruby(annotated, page):
    assert annotated("html", GLOSSED.sub(r"\1", page)) == expanded(page)


def test_ruby_never_crosses_an_element(annotated):
    assert annotated("html", "<b>このコンピ</b>ュータ") == expanded("<b>このコンピ</b>[ュータ|computer]")


def test_a_strict_parser_reads_the_page_and_the_gloss_as_text(annotated, tmp_path):
    (tmp_path / "pairs.tsv").write_text("ネコ\t<i>cat</i> & co\n", "utf-8")
    page = "<!DOCTYPE html><title>ネコ</title><ul><li>ネコと<b>コ</b>ンピュータ</ul>"
    parser = html5lib.HTMLParser(strict=True, namespaceHTMLElements=False)
    tree = parser.parse(annotated("html", page, "--dictionary", tmp_path / "pairs.tsv"))
    assert [rt.text for rt in tree.iterfind(".//li/ruby/rt")] == ["<i>cat</i> & co", "computer"]


def test_readings_go_over_latin_text_only(annotated):
    page = '<p class="hotel">この<b>h</b>otel&nbsp;、<code>game</code> a@hotel.com www.hotel.com/game</p>'
    assert annotated("html", page, "--reverse") == page.replace(
        "<b>h</b>otel", expanded("[<b>h</b>otel|ホテル]")
    )


def test_replacing_keeps_the_tags(annotated):
    assert annotated("html", "<b>コン</b>ピュータとUSBケーブル", "--replace") == "<b>computer</b>とUSB cable"


def test_first_counts_the_ruby_that_is_there(annotated):
    assert annotated("html", "<p>ホテル<p>ホテル", "--first") == expanded("<p>[ホテル|hotel]<p>ホテル")


def test_offsets_are_those_of_the_source(annotate):
    [span] = json.loads(annotate("htm", "<p id=ホテル>&#x30DB;テル", "--format", "json").stdout)
    assert (span["start"], span["end"], span["source"]) == (10, 20, "&#x30DB;テル")


@pytest.mark.parametrize("rest", ["<!-- ゲーム", "<script>ゲーム", '<a href="ゲーム'])
def test_unclosed_markup_is_reported(annotate, rest):
    result = annotate("html", f"ホテル\n{rest}")
    assert result.stdout == expanded(f"[ホテル|hotel]\n{rest}")
    assert "document.html, line 2: a tag, a comment or a script is never closed" in result.stderr


def test_markup_overrules_the_suffix(annotate):
    assert annotate("html", "<a id=ホテル>", "--markup", "none").stdout == "<a id=ホテル(hotel)>"
    assert annotate("txt", "<a id=ホテル>", "--markup", "html").stdout == "<a id=ホテル>"


def test_a_page_written_to_a_page_is_not_escaped(annotate, tmp_path):
    annotate("html", "<p>ホテル", "-o", tmp_path / "out.html")
    assert (tmp_path / "out.html").read_text("utf-8") == expanded("<p>[ホテル|hotel]")

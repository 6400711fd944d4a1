import html5lib
import pytest

RUBY = "<ruby>ホテル<rp>(</rp><rt>hotel</rt><rp>)</rp></ruby>"
CUE = "1\r\n00:00:01,000 --> 00:00:02,000\r\n駅前のホテル{}です\r\n"


@pytest.fixture
def accented(tmp_path):
    (tmp_path / "pairs.tsv").write_text("ホテル\thôtel\n", "utf-8")
    return "--dictionary", tmp_path / "pairs.tsv"


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "iso2022_jp", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_keeps_its_encoding(annotate, encoding):
    assert annotate("srt", CUE.format("").encode(encoding)).stdout_bytes == CUE.format("(hotel)").encode(
        encoding
    )


@pytest.mark.parametrize(
    ("label", "codec", "odd"),
    [("Shift_JIS", "cp932", b"\xfb\xfc\xee\xe0\x87\x90"), ("EUC-JP", "euc_jp", b"\xad\xa1")],
)
def test_characters_that_would_not_encode_as_they_came_keep_their_bytes(annotate, label, codec, odd):
    head = f"<meta charset={label}>".encode() + odd
    assert (
        annotate("html", head + "ホテル".encode(codec) + odd).stdout_bytes == head + RUBY.encode(codec) + odd
    )


@pytest.mark.parametrize(
    "head",
    [
        '<meta charset="Shift_JIS">',
        '<?xml version="1.0" encoding="Shift_JIS"?>'
        '<meta http-equiv=Content-Type content="text/html; charset=x-sjis">',
        "",
    ],
)
def test_a_page_that_cannot_hold_an_original_says_that_it_is_utf8(annotate, accented, head):
    result = annotate("html", f"{head}<p>駅前のホテルです".encode("cp932"), *accented)
    assert b"jis" not in result.stdout_bytes.lower()
    assert html5lib.parse(result.stdout_bytes).findtext(".//{*}rt") == "hôtel"
    assert "it is now in UTF-8" in result.stderr


def test_subtitles_that_cannot_hold_an_original_gain_a_byte_order_mark(annotate, accented):
    result = annotate("srt", CUE.format("").encode("cp932"), *accented)
    assert result.stdout_bytes == CUE.format("(hôtel)").encode("utf-8-sig")


def test_undecodable_bytes_are_an_error(annotate):
    result = annotate("html", "<p>ホテルのホテル\nホテル".encode() + b"\xff")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "line 2" in result.stderr

import bz2
import gzip
import lzma
import os
import random
import tarfile
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gairai._errors import InputError
from gairai._text import chunks, compression, lines
from gairai._text.lines import line_blocks, read_lines
from gairai._text.options import ReadOptions

LINES = ["ホテル\thotel", "", "コンピューター", "東京タワー"]
ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp932",
    "euc_jp",
    "iso2022_jp",
]


def texts(path, *args, on_broken=None, **kwargs):
    return [line.text for line in read_lines(path, ReadOptions(*args, **kwargs), on_broken=on_broken)]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings_and_line_endings_are_detected(write, encoding, ending):
    assert list(read_lines(write(ending.join(LINES).encode(encoding)))) == list(enumerate(LINES, 1))


@given(st.sampled_from(ENCODINGS), st.lists(st.integers(8, 80), max_size=8))
def test_where_chunks_end_makes_no_difference(encoding, cuts):
    data = "\r\n".join(["hotel", *LINES]).encode(encoding)
    bounds = [0, *sorted(cuts), len(data)]
    pieces = map(data.__getitem__, map(slice, bounds, bounds[1:]))
    blocks = line_blocks(pieces, "data", ReadOptions())
    assert [line for block in blocks for line in block.lines] == ["hotel", *LINES]


def test_only_cr_and_lf_end_a_line(write):
    line = "a\u2028b\x0bc\x1cd\x85e"
    assert texts(write(line + "\n")) == [line]


def test_joined_files_lose_every_byte_order_mark(write):
    assert texts(write("\ufeffホテル\n\ufeffカメラ\n")) == ["ホテル", "カメラ"]


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "iso2022_jp"])
def test_a_long_ascii_start_leaves_the_encoding_open(write, encoding):
    assert texts(write(("hotel\n" * 60_000 + "ホテル\n").encode(encoding)))[-1] == "ホテル"


@pytest.mark.parametrize(
    ("text", "encoding", "candidates"),
    [
        ("ｺﾝﾋﾟｭｰﾀｰ", "cp932", ("cp932", "euc_jp")),
        ("克林顿和华盛顿", "gb18030", ("gb18030", "big5")),
        ("克林頓和華盛頓", "big5", ("gb18030", "big5")),
        ("컴퓨터", "cp949", ("cp949",)),
        ("hégémonie, l’été", "cp1252", ("cp932", "euc_jp", "cp1252")),
    ],
)
def test_the_candidate_that_gives_real_text_wins(write, text, encoding, candidates):
    assert texts(write(text.encode(encoding)), legacy_encodings=candidates) == [text]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("hégémonie", "cp1252"), ("it’s", "cp1252"), ("克林顿", "gbk"), ("컴퓨터", "cp949")],
)
def test_a_foreign_encoding_is_refused_until_it_is_named(write, text, encoding):
    path = write(text.encode(encoding))
    with pytest.raises(InputError, match="--encoding"):
        texts(path)
    assert texts(path, encoding) == [text]


@pytest.mark.parametrize(
    ("code", "character", "encoding"),
    [
        (b"\xad\xa1", "①", "euc_jp"),
        (b"\xad\xb7\xad\xea\xad\xa2\xad\xa3", "Ⅲ㈱②③", "euc_jp"),
        (b"\xfc\xe2\xf9\xf5", "髙﨑", "euc_jp"),
        (b"\xa1\xc1", "～", "euc_jp"),
        (b"\x1b$B-!\x1b(B", "①", "iso2022_jp"),
    ],
)
def test_japanese_encodings_have_the_characters_that_browsers_give_them(write, code, character, encoding):
    path = write(code + "ホテルとカメラのリスト".encode(encoding))
    assert texts(path) == texts(path, encoding) == [f"{character}ホテルとカメラのリスト"]


@pytest.mark.parametrize(
    ("code", "text", "encoding"), [(b"\x80500", "€500", "gbk"), (b"\xf9\xd8\x9d\xef", "裏嘅", "big5")]
)
def test_so_have_chinese_encodings(write, code, text, encoding):
    assert texts(write(code), encoding) == [text]


def test_shift_jis_means_its_windows_superset(write):
    assert texts(write("①ホテル".encode("cp932")), "Shift_JIS") == ["①ホテル"]


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(write, encoding):
    with pytest.raises(InputError, match="unknown encoding"):
        texts(write("hotel"), encoding)


def test_an_undecodable_line_is_an_error_or_a_report(write):
    path = write("ホテル\n".encode() + b"\xff\n" + "カメラ\n".encode())
    with pytest.raises(InputError, match="line 2"):
        texts(path)
    reported = []
    assert texts(path, on_broken=lambda line, cause: reported.append(line)) == ["ホテル", "カメラ"]
    assert reported == [2]


def test_a_stray_zero_byte_does_not_make_utf16(write):
    assert texts(write("ホテル\0カメラa")) == ["ホテル\0カメラa"]


def test_an_overlong_line_is_refused(write, monkeypatch):
    monkeypatch.setattr(lines, "LINE_CHARACTERS", 100)
    with pytest.raises(InputError, match="line 2: it has over 100 characters"):
        texts(write("a\n" + "b" * 200_000))


@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_compression_is_known_by_its_bytes_and_may_have_several_members(write, codec):
    first, second = codec.compress(b"hotel\n" * 20_000), codec.compress("ホテル\n".encode("cp932"))
    assert texts(write(first + second + bytes(4))) == ["hotel"] * 20_000 + ["ホテル"]
    with pytest.raises(InputError, match="cut short"):
        texts(write(first + second[:-5]))
    with pytest.raises(InputError, match="damaged"):
        texts(write(first + b"x" + second[1:]))


def test_a_bomb_is_refused_before_its_first_lines_are_used(write, monkeypatch):
    monkeypatch.setattr(compression, "UNPACKED_BYTES_AT_ANY_RATIO", 20_000_000)
    lines = read_lines(write(gzip.compress(b"a\n" * 500_000) * 25))
    with pytest.raises(InputError, match="expands"):
        next(lines)


def test_a_sorted_log_is_judged_by_the_whole_file_and_not_by_its_start(write, monkeypatch):
    monkeypatch.setattr(compression, "UNPACKED_BYTES_AT_ANY_RATIO", 1000)
    monkeypatch.setattr(chunks, "_CHUNK_BYTES", 256)
    rare = random.Random(0).randbytes(5000).hex().encode()
    assert len(texts(write(gzip.compress(b"the commonest query\n" * 20_000 + rare)))) == 20_001


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (gzip.compress(b"hotel\n" * 100)[:-6], "cut short"),
        (gzip.compress(b"hotel\n" * 100)[:-8] + bytes(8), "damaged"),
        (random.Random(0).randbytes(4000), "binary"),
        (bytes(4000), "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (gzip.compress(tarfile.TarInfo("log").tobuf()), "tar archive"),
    ],
    ids=["truncated", "checksum", "random", "zeros", "pdf", "tar"],
)
def test_a_file_that_is_not_text_gets_one_line(write, contents, cause):
    with pytest.raises(InputError, match=rf"^.*data\.txt: .*{cause}.*; .*$"):
        texts(write(contents))


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        texts(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        texts(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp", "iso2022_jp", "utf-16-le"])
def test_a_piped_line_does_not_wait_for_the_next(pipe, encoding):
    reader = read_lines("-")
    for text, ending in [("a", "\n"), ("ホテル", "\r"), ("カメラ", "\n")]:
        pipe.write((text + ending).encode(encoding))
        assert next(reader).text == text


def test_a_named_pipe_can_be_read(tmp_path):
    os.mkfifo(path := tmp_path / "fifo")
    threading.Thread(target=path.write_bytes, args=[gzip.compress("ホテル\n".encode())], daemon=True).start()
    assert texts(path) == ["ホテル"]

import gzip

import pytest

from gairai import GairaiError, ReadOptions
from gairai._text.parallel import Segment, read_parallel, xml

PAIRS = [("ファイルを開く", "Open a file"), ("ホテルの一覧", 'List of "hotels"')]

TMX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="en-US"/><body>
<tu><tuv xml:lang="en-US"><seg>Open a <bpt i="1">&lt;b></bpt>file<ept i="1">&lt;/b></ept></seg></tuv>
<note>メモ</note><tuv xml:lang="ja-JP"><seg><hi>ファイル</hi>を開く</seg></tuv></tu>
<tu><tuv lang="JA"><seg>ホテルの一覧</seg></tuv><tuv lang="EN-GB"><seg>List of<ph>%n</ph>"hotels"</seg></tuv>
</tu><!-- end -->
</body></tmx>
"""
XLIFF_1 = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2"><file><body><group>
<trans-unit id="1"><source>Open a <g id="1">file</g></source><target><mrk>ファイルを開く</mrk></target>
<alt-trans><source>Close</source><target>閉じる</target></alt-trans></trans-unit></group>
<trans-unit id="2"><source>List of<x id="2"/>"hotels"</source><target><![CDATA[ホテルの一覧]]></target>
</trans-unit>
</body></file></xliff>
"""
XLIFF_2 = """<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0"><file><unit>
<segment><source><pc id="1">ファイル</pc>を開く</source><target>Open a file</target></segment>
<ignorable><source>。</source><target>.</target></ignorable>
<segment><source>ホテルの一覧</source><target>List of "hotels"</target></segment>
</unit></file></xliff>
"""
PO = r"""# A comment
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"

#: main.c:1
msgctxt "menu"
msgid "Open "
"a file"
msgstr "ファイルを開く\n"

msgid "List of \"hotels\""
msgid_plural "Lists"
msgstr[0] "ホテルの一覧"
"""
FILES = {
    "a.tmx": TMX,
    "a.xlf": XLIFF_1,
    "b.xliff": XLIFF_2,
    "a.po": PO,
    "a.tsv": "".join(f"{target}\t{source}\n" for source, target in PAIRS),
    "a.csv": 'id,source,target\n1,Open a file,ファイルを開く\n2,"List of ""hotels""",ホテルの一覧\n',
}


def read(*paths, warn=pytest.fail, **options):
    return [segment[:2] for segment in read_parallel(paths, warn=warn, **options)]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_every_format_gives_the_side_in_the_script_first(write, name, encoding):
    contents = FILES[name].replace("\n", "\r\n").encode(encoding)
    assert read(write(contents, name)) == PAIRS


@pytest.mark.parametrize("name", FILES)
def test_a_format_is_known_without_its_suffix(write, name):
    assert read(write(gzip.compress(FILES[name].encode()), "download")) == PAIRS


@pytest.mark.parametrize("name", ["a.tmx", "a.po"])
def test_a_declared_encoding_is_honoured_unless_the_file_is_now_utf8(write, name):
    text = FILES[name].replace("UTF-8", "GB18030")
    assert read(write(text.encode("gb18030"), name)) == read(write(text, name)) == PAIRS


def test_a_segment_knows_its_place(write):
    assert next(read_parallel(write(PO, "a.po"))) == Segment(*PAIRS[0], "a.po:8")
    assert [each.place for each in read_parallel(write(TMX, "a.tmx"))] == ["a.tmx:4", "a.tmx:6"]


def test_two_files_stay_aligned_past_a_broken_line(write):
    english = write('Open a file\nLost\n\nList of "hotels"\n\n', "en.txt")
    japanese = write("ファイルを開く\n".encode() + b"\xff\n" + "空\nホテルの一覧".encode(), "ja.txt")
    warnings = []
    assert read(english, japanese, warn=warnings.append) == PAIRS
    assert "ja.txt, line 2 skipped" in warnings[0]


def test_two_files_of_unequal_length_fail_before_the_first_segment(write):
    segments = read_parallel([write("ホテル\n" * 500, "ja.txt"), write("hotel\n" * 499, "en.txt")])
    with pytest.raises(GairaiError, match=r"en.txt: ends after 499 lines, but .*ja.txt goes on"):
        next(segments)


def test_joined_files_may_differ_in_direction(write):
    assert read(write(FILES["a.tsv"] + "キー\tkey\n")) == [*PAIRS, ("キー", "key")]


def test_files_that_hold_both_sides_are_read_in_turn(write):
    assert read(write(TMX, "a.tmx"), write(PO, "a.po")) == PAIRS * 2


def test_a_memory_of_three_languages_gives_the_one_asked_for(write):
    path = write(TMX.replace("</tu>", '<tuv xml:lang="fr"><seg>Ouvrir</seg></tuv></tu>', 1), "a.tmx")
    assert read(path, grammar="ja-fr", warn=[].append) == [("ファイルを開く", "Ouvrir")]
    assert read(path, grammar="ja-en") == read(path, grammar="katakana") == PAIRS


@pytest.mark.parametrize(
    ("name", "contents", "line"),
    [
        ("a.tsv", FILES["a.tsv"] + "one column\n", 3),
        ("a.po", PO + 'msgid "Unclosed\nmsgstr "ロスト"\n', 15),
        ("a.tmx", TMX.replace("</body>", '<tu><tuv lang="ja"><seg>\ufffd</seg></tuv></tu></body>'), 8),
    ],
)
def test_a_broken_entry_is_named_and_skipped(write, name, contents, line):
    warnings = []
    assert read(write(contents, name), warn=warnings.append) == PAIRS
    assert [f"line {line} skipped" in warning for warning in warnings] == [True]


def test_control_characters_do_not_cost_the_memory(write):
    assert read(write(TMX.replace("を開く", "を開く\x0b&#x1E;&#2;"), "a.tmx")) == PAIRS


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ('<!DOCTYPE tmx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><tmx>&b;</tmx>', "declares an entity"),
        ('<!DOCTYPE tmx [<!ENTITY a SYSTEM "other.txt">]><tmx>&a;</tmx>', "declares an entity"),
        ("<tmx>" + "<hi>" * 1000, "nest over"),
        (TMX[:-20], "line 7: the XML is broken"),
        (TMX.replace("<!-- end -->", "&nbsp;"), "line 7: the XML is broken"),
        ("<html></html>", "neither TMX nor XLIFF"),
        ("<tmx/>", "holds no aligned texts"),
        ("", "XML is broken"),
    ],
)
def test_unusable_xml_is_refused(write, contents, message):
    with pytest.raises(GairaiError, match=message):
        read(write(contents, "a.tmx"))


def test_an_endless_tag_is_refused(write, monkeypatch):
    monkeypatch.setattr(xml, "MARKUP_CHARACTERS", 100_000)
    with pytest.raises(GairaiError, match="a tag or a comment has over"):
        read(write("<tmx><!--" + "x" * 900_000, "a.tmx"))


def test_text_without_the_script_gets_a_warning(write):
    warnings = []
    read(write("un hôtel\ta hotel\n"), warn=warnings.append, options=ReadOptions(header=False))
    assert "neither side" in warnings[0]


def test_segments_come_before_the_input_ends(pipe):
    pipe.write("ホテル\thotel\n".encode() * 300)
    assert next(read_parallel(["-"])).target == "hotel"


@pytest.mark.parametrize(
    "text", [TMX, XLIFF_1, "<!-- a > b -->\n" + XLIFF_2, PO, "# A translator\n" * 1000 + PO], ids=range(5)
)
def test_a_pipe_is_known_by_its_first_bytes(pipe, text):
    pipe.write(text.encode())
    pipe.close()
    assert [segment[:2] for segment in read_parallel("-", warn=pytest.fail)][:2] == PAIRS


def test_a_control_character_is_forgiven_wherever_a_chunk_ends(write):
    start = XLIFF_2.replace("Open a file", "Open&#x1F;a file").encode()
    for cut in range(1, 6):
        padding = b" " * ((1 << 16) - cut - start.index(b"&"))
        path = write(start.replace(b"<file>", b"<file>" + padding))
        assert next(read_parallel(path)).target == "Open a file"


def test_bytes_in_a_catalogue_may_be_written_by_number(write):
    path = write('msgid "caf\\303\\251 \\x41\\\\101"\nmsgstr "カフェ"\n', "a.po")
    assert next(read_parallel(path)).target == "café A\\101"
    header = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=EUC-JP\\n"\n\n'
    path = write(header + 'msgid "Note"\nmsgstr "\\245\\341\\245\\342"\n', "a.po")
    assert next(read_parallel(path)).source == "メモ"

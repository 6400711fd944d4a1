import json
import subprocess
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import pytest

EPUBCHECK = Path("/usr/share/java/epubcheck.jar")
RUBY = "<ruby>{}<rp>(</rp><rt>{}</rt><rp>)</rp></ruby>"


def chapter(body):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops">
<head><title>ホテル</title><style/></head><body>{body}</body></html>"""


MEMBERS = {
    "mimetype": "application/epub+zip",
    "META-INF/container.xml": """<container version="1.0"
xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="book/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>""",
    "book/package.opf": """<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="id">book</dc:identifier>
<dc:title>ホテル</dc:title><dc:language>ja</dc:language>
<meta property="dcterms:modified">2020-01-01T00:00:00Z</meta></metadata>
<manifest><item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>
<item id="a" href="text/a%2B.xhtml" media-type="application/xhtml+xml"/>
<item id="b" href="text/b.xhtml" media-type="application/xhtml+xml"/></manifest>
<spine><itemref idref="b"/><itemref idref="a"/></spine></package>""",
    "book/nav.xhtml": chapter(
        '<nav epub:type="toc"><ol><li><a href="text/b.xhtml">カメラ</a></li></ol></nav>'
    ),
    "book/text/a+.xhtml": chapter("<p>このホテルと<em>コン</em>ピュータ</p>"),
    "book/text/b.xhtml": chapter("<p><code/>あのホテル<br/><ruby>ゲーム<rt>あそび</rt></ruby></p>"),
}


def book(members=MEMBERS):
    data = BytesIO()
    with ZipFile(data, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text, ZIP_STORED if name == "mimetype" else ZIP_DEFLATED)
    return data.getvalue()


def members_of(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_a_term_is_first_in_reading_order_and_nothing_else_changes(annotate):
    expected = dict(MEMBERS)
    for path, before, term, gloss in [
        ("book/text/b.xhtml", "あの", "ホテル", "hotel"),
        ("book/text/a+.xhtml", "と", "<em>コン</em>ピュータ", "computer"),
        ("book/nav.xhtml", ">", "カメラ", "camera"),
    ]:
        expected[path] = expected[path].replace(before + term, before + RUBY.format(term, gloss))
    once = annotate("epub", book(), "--first").stdout_bytes
    assert list(members_of(once).items()) == list(expected.items())
    assert annotate("epub", once, "--first").stdout_bytes == once


def test_epubcheck_passes_the_book(annotate, require, tmp_path):
    require(EPUBCHECK.exists(), "epubcheck")
    annotate("epub", book(), "-o", tmp_path / "out.epub")
    command = [
        "java",
        "-XX:TieredStopAtLevel=1",
        "-jar",
        EPUBCHECK,
        "--failonwarnings",
        tmp_path / "out.epub",
    ]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr
    assert "<rt>hotel</rt>" in members_of((tmp_path / "out.epub").read_bytes())["book/text/a+.xhtml"]


def test_a_span_names_its_chapter(annotate):
    spans = json.loads(annotate("epub", book(), "--format", "json").stdout)
    assert [span["target"] for span in spans] == ["hotel", "hotel", "computer", "camera"]
    assert all(MEMBERS[span["file"]][span["start"] : span["end"]] == span["source"] for span in spans)


def test_a_book_of_the_second_version_gets_a_warning(annotate):
    package = MEMBERS["book/package.opf"].replace('"3.0"', '"2.0"')
    assert "EPUB 2 has no ruby" in annotate("epub", book(MEMBERS | {"book/package.opf": package})).stderr


@pytest.mark.parametrize(
    ("stored", "cause"),
    [
        (book()[:300], "not an EPUB, or a damaged one"),
        (book({"mimetype": ""}), "it lacks META-INF/container.xml"),
        (book(MEMBERS | {"book/package.opf": "<package"}), "cannot be read as XML"),
        (book(MEMBERS | {"book/package.opf": "<package/>"}), "no chapter"),
        (
            book(MEMBERS | {"META-INF/encryption.xml": '<e><CipherReference URI="book/text/b.xhtml"/></e>'}),
            "DRM",
        ),
    ],
    ids=["cut", "zip", "xml", "empty", "encrypted"],
)
def test_a_book_that_cannot_be_read_is_refused(annotate, stored, cause):
    result = annotate("epub", stored)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr

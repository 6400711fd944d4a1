import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai
from gairai._decode.annotation import Annotator
from gairai._documents.files import AnnotatedFile
from gairai._documents.occurrences import Occurrences
from gairai._text.options import ReadOptions

TEXT = [
    "ホテル",
    "コンピュ",
    "ータ",
    "ー",
    "・",
    "の",
    "一",
    "hotel",
    "game",
    " ",
    "\n",
    "\r\n",
    "\n\n",
    "&amp;",
    "&",
    "<",
]
PIECES = {
    "html": ["<b>", "</b>", "<p>", "<code>", "</code>", "<!--", "-->", '<a id="', '">', "&#x30DB;", "<br/>"],
    "markdown": [
        "*",
        "**",
        "_",
        "`",
        "[",
        "]",
        "](/)",
        "> ",
        "# ",
        "\\",
        "<b>",
        "<div>",
        "|",
        "[ホテル]: /\n",
    ],
    "srt": ["\n1\n0:00:01,000 --> 0:00:02,000\n", "<i>", "</i>", "{\\an8}", "\\N"],
    "vtt": ["\n00:01.000 --> 00:02.000\n", "<v ", ">", "<00:01.500>", "NOTE "],
    "ass": ["\nDialogue: ,,,,,,,,,", "{\\k9}", "{\\p1}", "{", "}", "\\N", ","],
}
HEADS = {"srt": PIECES["srt"][0], "vtt": "WEBVTT\n" + PIECES["vtt"][0], "ass": "[Events]" + PIECES["ass"][0]}
# No piece has any of these but the closing bracket of a link.
ANNOTATION = re.compile(r"<ruby>|<rp>\(</rp><rt>[^<]*</rt><rp>\)</rp></ruby>|\((?!/)[^()]*\)")


@pytest.fixture(scope="module", params=[False, True], ids=["forward", "reverse"])
def annotator(request, small_model):
    return Annotator(gairai.load(small_model), reverse=request.param)


@pytest.mark.parametrize("markup", PIECES)
@given(data=st.data(), encoding=st.sampled_from(["utf-8", "cp932", "utf-16-le"]), first=st.booleans())
def test_annotations_come_out_without_trace_and_are_added_once(annotator, markup, data, encoding, first):
    def annotated(stored):
        read, occurrences = ReadOptions(encoding=encoding), Occurrences(annotator, first=first)
        file = AnnotatedFile([stored], "file", markup, read, annotator, occurrences, replaces=False, jobs=1)
        return file.to_bytes()

    pieces = data.draw(st.lists(st.sampled_from(TEXT + PIECES[markup]), max_size=12))
    stored = (HEADS.get(markup, "") + "".join(pieces)).encode(encoding)
    once = annotated(stored)
    assert ANNOTATION.sub("", once.decode(encoding)).encode(encoding) == stored
    assert annotated(once) == once

import re
import shutil
import subprocess

import pytest

DOCUMENTS = [
    "# ホテル(hotel) {#ゲーム}\r\n\r\n- [ ] カメラ(camera)\r\n\r\n> ゲーム(game)\r\n",
    "\ufeff---\ntitle: ホテル\n---\nゲーム(game)\n",
    "`ホテル` $ホテル$ ゲーム(game)\n\n    ホテル\n\n```ホテル\nホテル\n```\n",
    '[ホテル(hotel)](/カメラ "ゲーム") ![ホテル](カメラ.png) <http://a.jp/ホテル> http://a.jp/ホテル\n',
    "[ホテル]、[ホテル][]、[カメラ(camera)][ホテル]、[ゲーム(game)]、[[ケース]]\n\n[ホテル]: /ホテル\n",
    "ホテル(hotel)[^カメラ]\n\n[^カメラ]: ゲーム(game)\n",
    "この**ホテル**(hotel)は***ゲーム***(game)と~~カメラ~~(camera)だ\n",
    "|ホテル(hotel)|カメラ(camera)|\n|-|-|\n|`ケース`|\\|ゲーム(game)|\n",
    '<div title="ホテル">\nカメラ(camera)<code>ホテル</code>\n</div>\n\n<kbd>ホテル</kbd>ゲーム(game)\n',
    "<ruby>ホテル<rt>やど</rt></ruby>と<code>ホテル\n\nゲーム(game)\n",
    "# ホテル(hotel)\r\rカメラ(camera) `ケース`\r",
    "> コンピュ\n> ータ(computer)と&#x30DB;テル(hotel)\n",
]


def bare(document):
    return re.sub(r"\([a-z]+\)", "", document)


@pytest.mark.parametrize("document", DOCUMENTS)
def test_only_prose_gets_a_gloss(annotated, document):
    assert annotated("md", bare(document)) == document


def test_githubs_renderer_gives_the_same_page_but_for_the_glosses(annotated, require):
    require(shutil.which("cmark-gfm"), "cmark-gfm")

    def rendered(text):
        extensions = [f for name in ("table", "strikethrough", "autolink", "footnotes") for f in ("-e", name)]
        return subprocess.check_output(["cmark-gfm", "--unsafe", *extensions], input=text, encoding="utf-8")

    document = bare("\n".join(DOCUMENTS[2:]))
    page = rendered(annotated("md", document))
    assert "<strong>ホテル</strong>(hotel)は" in page
    assert bare(page) == rendered(document)


def test_a_gloss_is_not_markup(annotated, tmp_path):
    (tmp_path / "pairs.tsv").write_text("ネコ\t*cat* (AT&T)\n", "utf-8")
    assert annotated("md", "ネコ", "--dictionary", tmp_path / "pairs.tsv") == "ネコ(&#42;cat&#42; (AT&T))"


def test_a_gloss_that_would_change_the_markup_is_left_out_and_reported(annotate):
    result = annotate("md", "ゲーム\n\nホテル_の_ カメラ")
    assert result.stdout == "ゲーム(game)\n\nホテル_の_ カメラ(camera)"
    assert "line 3: ホテル is left alone" in result.stderr


def test_first_is_the_first_that_can_be_annotated(annotated):
    assert annotated("md", "[[ホテル]]のホテルのホテル", "--first") == "[[ホテル]]のホテル(hotel)のホテル"


def test_readings_leave_code_and_targets_alone(annotated):
    document = "[hotel](game)と`game`と**game**だ"
    assert annotated("md", document, "--reverse") == "[hotel(ホテル)](game)と`game`と**game**(ゲーム)だ"
    assert annotated("md", document, "--reverse", "--replace") == "[ホテル](game)と`game`と**ゲーム**だ"


def test_a_document_is_not_converted(annotate, tmp_path):
    assert "keep its suffix" in annotate("md", "ホテル", "-o", tmp_path / "out.srt").stderr

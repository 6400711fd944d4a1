import re
import shutil
import subprocess

import pytest

SRT = """1
00:00:01,000 --> 00:00:02,000 X1:10 X2:20 Y1:1 Y2:2
{\\an8}<font face="ゲーム">ホテル(hotel)</font>
<i>カメラ(camera)</i>\\Nケース(case)

2
00:00:03,000 --> 00:00:04,000
1 < 2のゲーム(game)

ケーキ(cake)
"""
VTT = """WEBVTT ホテル

NOTE ホテル
ホテル

STYLE
::cue(v[voice="ホテル"]) { color: red }

ホテル
00:01.000 --> 00:02.000 region:ホテル
<v ホテル><c.カメラ>ゲーム(game)</c>&amp;<ruby>ホテル<rt>カメラ</ruby>

00:03.000 --> 00:04.000
コン<00:03.500>ピュータ(computer)
"""
ASS = """[Script Info]
Title: ホテル
ScriptType: v4.00+

[V4+ Styles]
Format: Name, Fontname, Fontsize
Style: ホテル,カメラ,20

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Comment: 0,0:00:01.00,0:00:02.00,ホテル,,0,0,0,,ホテル
Dialogue: 0,0:00:01.00,0:00:02.00,ホテル,カメラ,0,0,0,,{\\fnホテル}ゲーム(game),\\Nケーキ(cake){ホテル}
Dialogue: 0,0:00:03.00,0:00:04.00,ホテル,,0,0,0,,{\\k9}カ{\\k9}メ{\\k9}ラ(camera){\\p1}m 0 0 l 9 9{\\p0}
"""
FILES = pytest.mark.parametrize(
    ("suffix", "subtitles"), [("srt", SRT), ("vtt", VTT), ("ass", ASS)], ids=["srt", "vtt", "ass"]
)


def bare(subtitles):
    return re.sub(r"\([a-z]+\)", "", subtitles)


@FILES
@pytest.mark.parametrize(("mark", "line_end"), [("", "\n"), ("\ufeff", "\r\n"), ("", "\r")])
def test_only_the_text_of_cues_gets_a_gloss(annotated, suffix, subtitles, mark, line_end):
    saved = mark + subtitles.replace("\n", line_end)
    assert annotated(suffix, bare(saved)) == saved


@FILES
def test_markup_gets_no_readings(annotated, suffix, subtitles):
    latin = (
        bare(subtitles).replace("ゲーム<", "game<").replace("のゲーム", "のgame").replace("}ゲーム", "}game")
    )
    assert annotated(suffix, latin, "--reverse") == latin.replace("game", "game(ゲーム)")


@FILES
def test_ffmpeg_reads_the_same_cues_but_for_the_glosses(annotated, require, tmp_path, suffix, subtitles):
    require(shutil.which("ffmpeg"), "ffmpeg")

    def cues(text):
        (path := tmp_path / f"cues.{suffix}").write_text(text, "utf-8")
        return subprocess.check_output(
            ["ffmpeg", "-v", "error", "-i", path, "-f", "srt", "-"], encoding="utf-8"
        )

    # ffmpeg stops at a block of styles.
    plain = re.sub(r"STYLE\n.*\n\n", "", bare(subtitles))
    read = cues(annotated(suffix, plain))
    assert "ゲーム(game)" in read
    assert bare(read) == cues(plain)


@pytest.mark.parametrize(
    ("suffix", "cue", "gloss"),
    [
        ("srt", "0:00:01,000 --> 0:00:02,000\n", "＜b＞｛＼b1｝&"),
        ("vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\n", "&lt;b&gt;{\\b1}&amp;"),
        ("ass", "[Events]\nDialogue: ,,,,,,,,,", "＜b＞｛＼b1｝&"),
    ],
)
def test_a_gloss_is_not_markup(annotated, tmp_path, suffix, cue, gloss):
    (tmp_path / "pairs.tsv").write_text("ネコ\t<b>{\\b1}&\n", "utf-8")
    assert annotated(suffix, f"{cue}ネコ", "--dictionary", tmp_path / "pairs.tsv") == f"{cue}ネコ({gloss})"


@pytest.mark.parametrize("suffix", ["srt", "vtt", "ass"])
def test_a_file_without_cues_is_reported(annotate, suffix):
    result = annotate(suffix, "ホテル\n")
    assert result.stdout == "ホテル\n"
    assert "it has no cues" in result.stderr


def test_a_dialogue_that_lacks_fields_is_reported(annotate):
    assert "line 2: it has fewer than 10 fields" in annotate("ass", "[Events]\nDialogue: 0,ホテル").stderr

import subprocess
import sys
from importlib.util import find_spec

import pytest

import gairai

# In a process of its own, as the user dictionary is global.
SAY = """
import sys, pyopenjtalk
pyopenjtalk.mecab_dict_index("user.csv", "user.dic")
pyopenjtalk.update_global_jtalk_with_user_dict("user.dic")
for text in sys.argv[1:]:
    word = pyopenjtalk.run_frontend(text + "です")[0]
    print("said", word["read"], word["acc"], word["mora_size"])
"""


def entry(source, target, confidence=1.0):
    return gairai.MinedPair(source, target, confidence, 1, "")


def test_open_jtalk_says_each_original_as_the_dictionary_does(tmp_path, require):
    require(find_spec("pyopenjtalk"), "pyopenjtalk")
    entries = [
        entry("ゾーブラックス", "zorblax"),
        entry("ゾルブラクス", "zorblax", 0.5),
        entry("オ・ズロン", "O'Zlon Jr-X"),
        entry("R&Z, Inc", "ｱｰﾙｾﾞｯﾄ"),
        entry("キョ", "Qyo++"),
    ]
    gairai.write_lexicon(entries, tmp_path / "user.csv", "openjtalk")
    command = [sys.executable, "-X", "utf8", "-c", SAY, "zorblax", "O'Zlon Jr-X", "R&Z, Inc", "Qyo++"]
    lines = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8").splitlines()
    assert [line.removeprefix("said ") for line in lines if line.startswith("said")] == [
        "ゾーブラックス 4 7",
        "オズロン 2 4",
        "アールゼット 4 6",
        "キョ 1 1",
    ]


def test_a_pair_without_a_reading_is_refused(tmp_path):
    with pytest.raises(gairai.GairaiError, match="Tシャツ"):
        gairai.write_lexicon([entry("Tシャツ", "T-shirt")], tmp_path / "user.csv", "openjtalk")


def test_readings_spare_open_jtalk_from_spelling_and_pausing(small_model, require):
    require(find_spec("pyopenjtalk"), "pyopenjtalk")
    import pyopenjtalk

    (span,) = gairai.annotate("Tomarin Hotelです", small_model, reverse=True)
    assert pyopenjtalk.g2p(span.target).endswith("N h o t e r u")

import pytest

from gairai._decode.stretches import latin_stretches


@pytest.mark.parametrize(
    ("text", "stretches"),
    [
        ("新しいiPhoneでYouTubeを見る", ["iPhone", "YouTube"]),
        ("NEW YORKのO'Brienさん", ["NEW YORK", "O'Brien"]),
        ("C++とWi-Fiと3D、ＵＳＢ。", ["C++", "Wi-Fi", "3D", "ＵＳＢ"]),
        ("Windows 11 Proは2021年", ["Windows", "Pro"]),
        ("cafe\u0301へ (hotel).", ["cafe\u0301", "hotel"]),
        ("one\ntwo", ["one", "two"]),
        ("3.14と1,000", []),
    ],
)
def test_finds_each_stretch(text, stretches):
    assert [text[start:end] for start, end in latin_stretches(text)] == stretches

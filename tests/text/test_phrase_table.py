import pytest

from gairai import GairaiError
from gairai._text.phrase_table import read_phrase_pairs


def read(path, warn=pytest.fail):
    return [pair[:2] for pair in read_phrase_pairs(path, warn=warn)]


@pytest.mark.parametrize("text", ["ホテル\thotel\nキー\tkey\n", "en,ja\nhotel,ホテル\nkey,キー\n"])
def test_reads_a_list_of_pairs(write, text):
    assert read(write(text)) == [("ホテル", "hotel"), ("キー", "key")]


def test_undoes_the_tokenization_of_moses(write):
    table = (
        "rock &amp; roll , ||| ロック ン ロール ||| 0.5 0.1 ||| 0-0 ||| 2 2 1\n"
        "e @-@ mail [X] ||| イーメール [X] ||| 1\n"
        "the [X][X] hotel [X] ||| [X][X] ホテル [X] ||| 1\n"
        "men &apos;s &#124; ||| メンズ\n"
        "O &apos;Brien ||| オブライエン\nl&apos; hôtel ||| ロテル\nkey|NN ||| キー|名詞\n"
    )
    warnings = []
    assert read(write(table), warnings.append) == [
        ("ロック ン ロール", "rock & roll ,"),
        ("イーメール", "e-mail"),
        ("メンズ", "men's |"),
        ("オブライエン", "O'Brien"),
        ("ロテル", "l'hôtel"),
        ("キー", "key"),
    ]
    assert warnings[0].endswith("1 record left out: 1 with a gap")


def test_a_broken_line_is_named_and_skipped(write):
    warnings = []
    assert read(write("ホテル ||| hotel\ncut short\n"), warnings.append) == [("ホテル", "hotel")]
    assert "line 2 skipped" in warnings[0]


@pytest.mark.parametrize("text", ["", "ホテル\nキー\n"])
def test_a_file_without_pairs_is_an_error(write, text):
    with pytest.raises(GairaiError, match="holds no"):
        read(write(text))

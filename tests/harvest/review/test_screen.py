from gairai import MinedPair
from gairai._harvest.review.screen import highlighted


def test_both_sides_stand_out_in_the_context_but_not_inside_other_words():
    fragments = highlighted(MinedPair("ペン", "pen", example="赤いペン = Open the red Pen"))
    assert [text for style, text in fragments if style] == ["ペン", "Pen"]


def test_markup_stays_text_and_control_characters_are_disarmed():
    fragments = highlighted(MinedPair("(", "c++", example="[red]<b>\x1b[2J\x9b\u202e\r\n( c++"))
    assert "".join(text for _, text in fragments) == "[red]<b>\ufffd[2J\ufffd\ufffd ( c++"

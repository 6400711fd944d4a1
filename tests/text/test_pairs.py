import pytest

from gairai._errors import InputError
from gairai._text.options import ReadOptions
from gairai._text.pairs import Pair, read_pairs

PAIRS = [Pair("ホテル", "hotel", 3), Pair("カメラ", "camera", 2)]
BODY = "ホテル\thotel\t3\nカメラ\tcamera\t2\n"


def read(path, **options):
    """The pairs of a file that should give no warning."""
    return read_pairs(path, ReadOptions(**options), warn=pytest.fail)


def read_with_warnings(path):
    warnings = []
    return read_pairs(path, warn=warnings.append), warnings


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        " ホテル \t hotel\t3\t\n\n\t\t\nカメラ\tcamera\t 2",
        "hotel\tホテル\t3\ncamera\tカメラ\t2\n",
        "ホテル\thotel\t3\ncamera\tカメラ\t2\n",
        "3,hotel,ホテル\n2,camera,カメラ\n",
        "1\tホテル\thotel\t3\n2\tカメラ\tcamera\t2\n",
        "source\ttarget\tcount\n" + BODY,
        "カタカナ\t英語\t頻度\n" + BODY,
        "ソース\tターゲット\tカウント\n" + BODY,
        "用語\tEnglish (US)\tFreq.\n" + BODY,
        "Glossary\n\nSource_Text\tTarget_Text\tWeight\n" + BODY,
        "source\ttarget\tcount\nホテル\thotel\t3\nsource\ttarget\tcount\nカメラ\tcamera\t2\n",
        "note,count,target,confidence,source\nx,9,hotel,3,ホテル\ny,9,camera,2,カメラ\n",
        "source,katakana,english,n\nweb,ホテル,hotel,3\nweb,カメラ,camera,2\n",
    ],
)
def test_ordinary_layouts_give_the_same_pairs(write, text):
    assert read(write(text)) == PAIRS


def test_a_workbook_with_a_title_and_a_margin(workbook):
    rows = [
        ["用語集"],
        [],
        [None, "英語", "カナ", "件数"],
        [None, "hotel", "ホテル", 3],
        [None, "camera", "カメラ", 2],
    ]
    assert read(workbook(Sheet=rows)) == PAIRS


@pytest.mark.parametrize(
    "pair", [("ソース", "source"), ("カタカナ", "katakana"), ("ターゲット", "target"), ("ワード", "word")]
)
def test_a_first_pair_made_of_column_names_is_data(write, pair):
    assert read(write("\t".join(pair) + "\n" + BODY)) == [Pair(*pair), *PAIRS]


def test_an_unknown_header_is_skipped_aloud(write):
    pairs, warnings = read_with_warnings(write("foo\tbar\tbaz\n" + BODY))
    assert pairs == PAIRS
    assert "line 1" in warnings[0]
    assert "--no-header" in warnings[0]


def test_the_user_can_settle_the_header(write):
    assert read(write("foo\tbar\n" + BODY), header=True, columns=("source", "target", "count")) == PAIRS
    assert read(write("foo\tbar\n" + BODY), header=False)[0] == Pair("foo", "bar")


def test_names_outrank_scripts(write):
    assert read(write("source\ttarget\nhotel\tホテル\n")) == [Pair("hotel", "ホテル")]


def test_file_order_stands_unless_the_scripts_say_otherwise(write):
    path = write("Москва\tモスクワ\n")
    assert read(path) == [Pair("Москва", "モスクワ")]
    assert read_pairs(path, is_source=lambda cell: "モ" in cell) == [Pair("モスクワ", "Москва")]


@pytest.mark.parametrize(
    "text", ["a1\tホテル\thotel\n", "".join(f"ホテル\tnoun\t{word}\n" for word in ("a", "b", "c", "d"))]
)
def test_two_possible_targets_need_a_choice(write, text):
    with pytest.raises(InputError, match=r"column \d or 3 could be the target.*--columns="):
        read(write(text))


def test_a_comment_that_could_be_the_target_is_remarked_on(write):
    path = write("ホテル\thotel\thôtel\n")
    pairs, (warning,) = read_with_warnings(path)
    assert pairs == [Pair("ホテル", "hotel")]
    assert "read as a comment" in warning
    assert read(path, columns=("source", "-", "target")) == [Pair("ホテル", "hôtel")]


def test_a_comma_that_may_belong_to_the_term_is_remarked_on(write):
    pairs, (warning,) = read_with_warnings(write("ホテル,hotel\nカメラ,camera\nスミス,Smith, John\n"))
    assert len(pairs) == 3
    assert "line 3" in warning
    assert "quotation marks" in warning


def test_counts_and_comments_may_share_a_file(write):
    assert read(write("ホテル\thotel\t3\tsee inn\nカメラ\tcamera\t2\n")) == PAIRS
    sparse = "ホテル\thotel\t3\nカメラ\tcamera\tdigital\nバス\tbus\n"
    assert [pair.weight for pair in read(write(sparse))] == [3, 1, 1]


def test_a_row_that_is_wider_than_its_header_is_broken(write):
    pairs, (warning,) = read_with_warnings(write(f"source\ttarget\tcount\n{BODY}バス\tbus\t1\tx\n"))
    assert pairs == PAIRS
    assert "line 4 skipped" in warning


@pytest.mark.parametrize("columns", [("source",), ("source", "taget"), ("source", "target", "target")])
def test_wrong_roles_are_refused(write, columns):
    with pytest.raises(InputError, match="--columns"):
        read(write(BODY), columns=columns)


@pytest.mark.parametrize(
    ("spelling", "count"),
    [
        ("0", 0),
        ("1,234", 1234),
        ("1\u202f234", 1234),
        ("1'234", 1234),
        ("1.234.567", 1234567),
        ("1.234,5", 1234.5),
        ("0,125", 0.125),
        ("1.2E+03", 1200),
        ("１２", 12),
        ("85%", 0.85),
        ("", 1),
    ],
)
def test_counts_as_spreadsheets_spell_them(write, spelling, count):
    assert read(write(f"{BODY}バス\tbus\t{spelling}\n"))[-1].weight == count


def test_other_counts_settle_the_decimal_mark(write):
    assert read(write("ホテル;hotel;1.234\nカメラ;camera;0,5\n"))[0].weight == 1234
    pairs, warnings = read_with_warnings(write(BODY + "バス\tbus\t1.234\n"))
    assert pairs[-1].weight == 1.234
    assert "line 3" in warnings[0]


def test_a_count_may_first_appear_late(write):
    assert read(write("ホテル\thotel\n" * 300 + "バス\tbus\t4\n"))[-1].weight == 4


@pytest.mark.parametrize(
    "row",
    ["バス", "バス\t", "バ\0ス\tbus"]
    + [f"ソース\tsource\t{count}" for count in ("-1", "nan", "inf", "1e999", "1_0", "#N/A")],
)
def test_a_broken_row_is_reported_and_costs_nothing_else(write, row):
    pairs, warnings = read_with_warnings(write(f"{row}\n{BODY}"))
    assert pairs == PAIRS
    assert len(warnings) == 1
    assert "line 1" in warnings[0]


def test_many_broken_rows_are_counted(write):
    _, warnings = read_with_warnings(write(BODY * 20 + "バス\n" * 12 + "バス\tbus\tx\nバス\tbus\ty\n"))
    assert len(warnings) == 6
    assert warnings[-1].endswith("14 lines skipped in all: 12 as it has one column, 2 as '…' is not a count")


def test_tsv_with_all_text_in_quotes_is_refused_until_that_is_settled(write):
    text = '"ホテル"\t"hotel"\t12\n"カメラ"\t"camera"\t"3"\n'
    with pytest.raises(InputError, match="quotation marks"):
        read_pairs(write(text))
    assert read_pairs(write(text, "pairs.csv")) == [("ホテル", "hotel", 12), ("カメラ", "camera", 3)]
    assert read_pairs(write(text), ReadOptions(delimiter="tab"))[0] == ('"ホテル"', '"hotel"', 12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no pairs"),
        ("source\ttarget\n", "no pairs"),
        ("ホテル hotel\n", "--delimiter"),
        ("ホテル\t3\nカメラ\t2\n", "only numbers"),
        ("target\tcount\nhotel\t3\n", "no source column"),
    ],
)
def test_a_file_without_pairs_is_an_error(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read(write(text))


def test_a_file_with_no_line_breaks_gets_a_short_message(write):
    with pytest.raises(InputError, match="over 16,384 cells"):
        read_pairs(write("ホテル\thotel\t" * 10_000))

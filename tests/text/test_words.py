import pytest

from gairai._errors import InputError
from gairai._text.words import read_words


@pytest.mark.parametrize(
    "text",
    [
        "word\t5\nNew York\t2\nword\t1\n",
        "word\t5\n New York \t2\n\nword\n",
        "word\tcount\nword\t6\nNew York\t2\n",
        "頻度,単語\n6,word\n2,New York\n",
        "6\tword\n2\tNew York\n",
        "word\n" * 6 + "New York\n" * 2,
    ],
)
def test_case_is_kept_and_duplicates_are_summed(write, text):
    assert read_words(write(text), warn=pytest.fail) == {"word": 6, "New York": 2}


def test_commas_and_digits_in_a_plain_list_are_ordinary(write):
    words = ["smith, john", "doe, jane", "windows 11", '"quoted']
    assert list(read_words(write("\n".join(words)))) == words


@pytest.mark.parametrize("row", ["{word} {count}\n", "{count:7} {word}\n"])
def test_spaces_separate_where_every_line_has_a_count(write, row):
    counts = {"a": 9, "b": 7, "c": 7, "d": 2, "e": 1}
    assert read_words(write("".join(row.format(word=w, count=c) for w, c in counts.items()))) == counts


@pytest.mark.parametrize("row", ["w{}\t1\n", "w{}\n"])
def test_untidy_rows_deep_in_a_long_list_get_the_same_care(write, row):
    tidy = "".join(map(row.format, range(30_000)))
    warnings = []
    counts = read_words(write(f"{tidy} w0 \t1,000\nbad\t-1\n{tidy}"), warn=warnings.append)
    assert counts == dict.fromkeys(map("w{}".format, range(30_000)), 2) | {"w0": 1002}
    assert "line 30002" in warnings[0]


@pytest.mark.parametrize(
    "text", ["count\n5\n", "頻度\n5\n3\n", "5\n3\n1\n", "id\tcount\n1\t5\n2\t3\n", "1\t5\n2\t3\n"]
)
def test_counts_without_words_are_an_error(write, text):
    with pytest.raises(InputError, match=r"only numbers|no target column"):
        read_words(write(text))


def test_an_error_value_is_no_word_however_deep_in_the_list(write):
    warnings = []
    assert list(read_words(write("#tag\n" + "word\n" * 30_000 + "#N/A\n"), warn=warnings.append)) == [
        "#tag",
        "word",
    ]
    assert "line 30002 skipped" in warnings[0]


def test_an_empty_list_is_an_error(write):
    with pytest.raises(InputError, match="no words"):
        read_words(write("\n"))


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ("Word report\n\n", "", "title"),
        ("", "Total\t9\n", "sum of the others"),
        ("```tsv\n", "```\n", "fence"),
    ],
)
def test_what_stands_around_a_table_is_no_entry(write, before, after, cause):
    warnings = []
    counts = read_words(write(f"{before}a\t4\nb\t3\nc\t2\n{after}"), warn=warnings.append)
    assert counts == {"a": 4, "b": 3, "c": 2}
    assert cause in warnings[-1]


def test_the_word_total_with_a_count_of_its_own_is_an_entry(write):
    assert read_words(write("a\t4\nb\t3\nc\t2\ntotal\t1\n"), warn=pytest.fail)["total"] == 1


def test_a_list_in_the_western_code_page_is_read_whatever_the_source_script(write):
    assert list(read_words(write("hôtel\ncafé\n".encode("cp1252")))) == ["hôtel", "café"]

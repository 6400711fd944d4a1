import pytest


@pytest.mark.parametrize("pair", [("ホテル", "hotel"), ("hotel", "ホテル")])
def test_a_pair_is_scored_in_either_order(run, small_model, pair):
    source, target, probability = run("score", *pair, "-m", small_model).stdout.split("\t")
    assert (source, target) == ("ホテル", "hotel")
    assert float(probability) > 0.9


def test_every_pair_of_a_file_keeps_its_row(run, small_model):
    result = run("score", "-m", small_model, "--format", "tsv", input="ホテル\tinn\n旅館\tinn\nバス\tbus\n")
    header, *rows = (line.split("\t") for line in result.stdout.splitlines())
    assert header == ["source", "target", "probability"]
    assert [(source, round(float(chance))) for source, _, chance in rows] == [
        ("ホテル", 0),
        ("旅館", 0),
        ("バス", 1),
    ]


def test_a_source_alone_is_a_usage_error(run, small_model):
    result = run("score", "ホテル", "-m", small_model)
    assert result.exit_code == 2
    assert "both SOURCE and TARGET" in result.stderr

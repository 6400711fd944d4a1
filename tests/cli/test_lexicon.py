HEADER = "source\ttarget\tconfidence\tcount\texample\n"


def test_merges_a_file_with_standard_input(run, tmp_path):
    (tmp_path / "a.tsv").write_text(f"{HEADER}キー\tkey\t0.9\t2\ta:1\nキー\tkite\t0.2\t1\ta:2\n", "utf-8")
    result = run(
        "lexicon", tmp_path / "a.tsv", "-", "--min-confidence", 0.5, input=f"{HEADER}キー\tkey\t0.8\t3\n"
    )
    assert result.stdout == f"{HEADER}キー\tkey\t0.9\t5\ta:1\n"


def test_writes_synonyms(run):
    assert run("lexicon", "-", "--format", "solr", input="キー\tkey\n").stdout == "キー, key\n"


def test_a_missing_file_leaves_the_output_alone(run, tmp_path):
    (tmp_path / "out.tsv").write_text("old")
    result = run("lexicon", tmp_path / "missing.tsv", "-o", tmp_path / "out.tsv")
    assert (result.exit_code, (tmp_path / "out.tsv").read_text()) == (1, "old")

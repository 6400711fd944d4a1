def test_prints_the_figures_and_writes_a_report(run, small_model, tmp_path):
    (tmp_path / "gold.tsv").write_text("ホテル\thotel\nカメラ\tnot this\n", "utf-8")
    result = run("evaluate", tmp_path / "gold.tsv", "-m", small_model, "--report", tmp_path / "report.html")
    assert result.stdout.splitlines()[1].split() == ["top-1", "0.5000"]
    assert "<td>not this</td>" in (tmp_path / "report.html").read_text("utf-8")


def test_a_report_never_replaces_the_pairs(run, small_model, tmp_path):
    gold = tmp_path / "gold.tsv"
    gold.write_text("ホテル\thotel\n", "utf-8")
    assert run("evaluate", gold, "-m", small_model, "--report", gold).exit_code == 2
    assert gold.read_text("utf-8") == "ホテル\thotel\n"


def test_scores_a_mined_lexicon_without_a_model(run, tmp_path):
    gold, mined, report = tmp_path / "gold.tsv", tmp_path / "mined.tsv", tmp_path / "report.html"
    gold.write_text("ホテル\thotel\nカメラ\tcamera\n", "utf-8")
    mined.write_text("source\ttarget\tconfidence\nホテル\thotel\t0.9\nカメラ\t<camel>\t0.8\n", "utf-8")
    result = run("evaluate", gold, "--mined", mined, "--report", report, "--format", "tsv")
    assert "precision\t0.5\nrecall\t0.5\nF1\t0.5\n" in result.stdout
    assert "Precision and recall" in report.read_text("utf-8")
    assert "<td>&lt;camel&gt;</td>" in report.read_text("utf-8")


def test_an_option_that_would_do_nothing_is_refused(run):
    assert "--reverse does not go with --mined" in run("evaluate", "a", "--mined", "b", "--reverse").stderr
    assert "--partial needs --mined" in run("evaluate", "a", "--partial").stderr

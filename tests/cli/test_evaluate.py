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

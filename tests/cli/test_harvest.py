from pathlib import Path

SAMPLES = Path(__file__).parents[2] / "docs/samples"


def test_a_harvest_prints_its_rounds_and_serves_as_a_model(run, small_model, tmp_path):
    logs, folder = (SAMPLES / "queries.ja.log", SAMPLES / "queries.en.log"), tmp_path / "run"
    result = run("harvest", "queries", *logs, "--base", small_model, "--rounds", 2, "-o", folder, "-q")
    assert (result.exit_code, result.stderr) == (0, "")
    assert [line.split()[0] for line in result.stdout.splitlines()[:4]] == ["round", "0", "1", "2"]
    assert result.stdout.count("kept\n") == 1
    assert "chocolate cake" in run("decode", "-m", folder, "チョコレートケーキ").stdout


def test_standard_input_serves_one_log_only(run, tmp_path):
    result = run("harvest", "queries", "-", "-", "-o", tmp_path / "run")
    assert result.exit_code == 2
    assert "only once" in result.stderr

import pytest


@pytest.fixture
def annotate(run, small_model, tmp_path):
    """Runs the command on a file with some suffix and contents."""

    def annotate(suffix, contents, *flags):
        path = tmp_path / f"document.{suffix}"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return run("annotate", "-m", small_model, "-i", path, *flags)

    return annotate


@pytest.fixture
def annotated(annotate):
    """The annotated text of a UTF-8 document, which a second run must leave as it is."""

    def annotated(suffix, text, *flags):
        result = annotate(suffix, text, *flags)
        assert (result.exit_code, result.stderr) == (0, "")
        assert annotate(suffix, result.stdout_bytes, *flags).stdout_bytes == result.stdout_bytes
        return result.stdout_bytes.decode()

    return annotated

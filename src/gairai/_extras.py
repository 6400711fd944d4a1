"""Turn a missing optional package into advice on what to install."""

from collections.abc import Iterator
from contextlib import contextmanager

from gairai._errors import MissingDependencyError

_FROM_CONDA = frozenset({"pynini", "pywrapfst"})


@contextmanager
def needs_extra(extra: str, job: str) -> Iterator[None]:
    """Wrap the imports that `job` takes from the optional dependency group `extra`."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "a package").partition(".")[0]
        remedy = f"pip install 'gairai[{extra}]'"
        if package in _FROM_CONDA:
            remedy += " (outside Linux x86-64: conda install -c conda-forge pynini)"
        raise MissingDependencyError(f"{job} needs {package}; run {remedy}") from error

from functools import cache

import pytest

from gairai._grammar.folder import load_grammar
from gairai._grammar.stages import compile_grammar

MANIFEST = 'format = 1\nclasses = "classes.tsv"\nedits = "edits.tsv"\nexamples = "examples.tsv"\n'
ROMANIZE = '[romanize]\nsteps = ["romanize.tsv"]\n'
TOY = {
    "grammar.toml": MANIFEST + ROMANIZE,
    "classes.tsv": "class|members\nvowel|a o\n",
    "romanize.tsv": "from|to\nа|a\nо|o\nк|k\nт|t\n",
    "edits.tsv": "from|to|cost\na|a|0\no|o|0\nk|c|1\nt|t|0\n",
    "examples.tsv": "input|romanized|target\nкат|kat|cat\n",
}


@pytest.fixture(scope="session")
def shipped():
    """Compiles a shipped grammar, once."""
    return cache(lambda name: compile_grammar(load_grammar(name)))


@pytest.fixture
def toy(tmp_path):
    """Writes a four-letter grammar. Keywords replace or add tables, in which a bar stands for a tab."""

    def write(sections=ROMANIZE, **tables):
        files = TOY | {"grammar.toml": MANIFEST + sections} | {f"{name}.tsv": t for name, t in tables.items()}
        folder = tmp_path / "toy"
        folder.mkdir(exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text.replace("|", "\t"), encoding="utf-8")
        return folder

    return write

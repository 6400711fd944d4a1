import importlib.resources
import pkgutil
import re

import pytest

import gairai

LAYERS = (
    "cli",
    "harvest",
    "documents",
    "report",
    "lexicon",
    "mine",
    "export",
    "train",
    "decode",
    "model",
    "grammar",
    "text",
)


def test_every_public_name_is_documented_and_visible_to_type_checkers():
    source = importlib.resources.files("gairai").joinpath("__init__.py").read_text("utf-8")
    assert sorted(re.findall(r"import \w+ as (\w+)", source)) == gairai.__all__
    assert all(getattr(gairai, name).__doc__ for name in gairai.__all__)


def test_every_module_is_private():
    assert all(module.name.startswith("_") for module in pkgutil.iter_modules(gairai.__path__))


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    above = "|".join(LAYERS[: LAYERS.index(layer)]) or "nothing"
    for path in importlib.resources.files("gairai").joinpath(f"_{layer}").rglob("*.py"):
        assert not re.search(rf"(from|import) gairai\._({above})\b", path.read_text("utf-8")), path


def test_a_grammar_is_authored_from_python(tmp_path):
    folder = gairai.new_grammar(tmp_path / "mine", "ko-en")
    assert gairai.build_grammar(folder) == gairai.check_grammar(folder, samples=20) == []
    assert (folder / "fst" / "romanize.fst").is_file()
    assert gairai.apply_grammar(folder, "마리아")["romanize"][0].startswith("ma")

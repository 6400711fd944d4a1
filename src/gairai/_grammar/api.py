"""The functions behind `gairai grammar`. This module imports without pynini.

`lang` is a grammar's folder or a shipped grammar's name. All but `new_grammar` compile the grammar, which
runs any Python code in it.
"""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._grammar import scaffold
from gairai._grammar.build import compiled_folder, write_stages
from gairai._grammar.folder import load_grammar
from gairai._text.chunks import StrPath

if TYPE_CHECKING:
    from gairai._grammar.stages import BuiltGrammar


def new_grammar(folder: StrPath, origin: StrPath | None = None) -> Path:
    """Make a folder with a grammar that builds and passes its tests, or with a copy of `origin`."""
    return scaffold.new_grammar(Path(folder), None if origin is None else _name(origin)).folder


def build_grammar(lang: StrPath, output: StrPath | None = None) -> list[str]:
    """Write the compiled stages, by default into the grammar's `fst` folder. Returns the warnings."""
    built = compiled(lang)
    from gairai._grammar.lint import find_mistakes

    write_stages(built, compiled_folder(built.grammar) if output is None else Path(output))
    return list(map(str, find_mistakes(built)))


def check_grammar(lang: StrPath, *, samples: int = 500) -> list[str]:
    """The examples that fail, and the declared properties that `samples` random strings refute."""
    built = compiled(lang)
    from gairai._grammar.examples import check_example, read_examples
    from gairai._grammar.properties import check_properties

    wrong = filter(None, (check_example(built, example) for example in read_examples(built.grammar)))
    return list(map(str, [*wrong, *check_properties(built, samples)]))


def apply_grammar(lang: StrPath, text: str, n: int = 1) -> dict[str, list[str]]:
    """The `n` best readings of `text` after each stage, by the stage's name."""
    built = compiled(lang)
    from gairai._grammar.apply import trace

    return {after.stage: [reading.text for reading in after.readings] for after in trace(built, text, n)}


def draw_grammar(
    lang: StrPath,
    stage: Literal["normalize", "romanize"],
    output: StrPath,
    *,
    step: str | None = None,
    only: str | None = None,
) -> None:
    """Draw a stage, or one `step` of it, or `only` the arcs that read those characters."""
    if stage not in ("normalize", "romanize"):
        raise InputError(f"no stage is called {stage!r}; choose normalize or romanize")
    built = compiled(lang)
    from gairai._grammar.draw import draw_fst, stage_view

    title = " ".join(filter(None, (built.grammar.name, stage, step)))
    remedy = "choose one table with --step, or a few characters with --only"
    draw_fst(stage_view(getattr(built, stage), step, only), Path(output), title, remedy=remedy)


def compiled(lang: StrPath) -> "BuiltGrammar":
    grammar = load_grammar(_name(lang))
    with needs_extra("train", "compiling a grammar"):
        from gairai._grammar.stages import compile_grammar
    return compile_grammar(grammar)


def _name(lang: StrPath) -> str | Path:
    return lang if isinstance(lang, str) else Path(lang)

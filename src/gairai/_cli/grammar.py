"""`gairai grammar`: write, compile, check and inspect a grammar."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Literal

import click

from gairai._cli.answers import item_batches
from gairai._cli.completion import complete_grammar, complete_model
from gairai._cli.options import PATH, jobs_option, model_option, output_options, read_options
from gairai._cli.output import Output, printable
from gairai._decode.model import Model
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._grammar.api import compiled, draw_grammar
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.cells import Rows
from gairai._text.options import ReadOptions
from gairai._trial.api import ChangedAnswer, changed_answers, try_grammar

_grammar_argument = click.argument("name", metavar="[GRAMMAR]", default=".", shell_complete=complete_grammar)
_lang_option = click.option(
    "--lang",
    metavar="GRAMMAR",
    shell_complete=complete_grammar,
    help="A grammar's name or folder.  [default: this folder if it is one, else ja-en]",
)


@click.group()
def grammar() -> None:
    """Write, compile, check and inspect a grammar.

    GRAMMAR is a folder or the name of a shipped grammar. Every command but `new` compiles it, which runs any
    Python code in it.

    \b
    Example:
      gairai grammar new el-en && gairai grammar test el-en
    """


@grammar.command()
@click.argument("folder", metavar="NAME", type=PATH)
@click.option(
    "--from",
    "origin",
    metavar="GRAMMAR",
    shell_complete=complete_grammar,
    help="Start from a copy of this grammar.",
)
def new(folder: Path, origin: str | None) -> None:
    """Make the folder NAME, with a grammar that passes its tests.

    \b
    Example:
      gairai grammar new my-ja-en --from ja-en
    """
    from gairai._grammar.scaffold import new_grammar

    for name in sorted(new_grammar(folder, origin).files):
        click.echo(folder / name)


@grammar.command()
@_grammar_argument
@click.option("-o", "--output", type=PATH, help="The folder for the FSTs.  [default: GRAMMAR/fst]")
@click.option("--strict", is_flag=True, help="Exit with 1 if there is a warning.")
def build(name: str, output: Path | None, strict: bool) -> None:
    """Compile the stages, and warn of idle or missing rules.

    \b
    Example:
      gairai grammar build my-ja-en --strict
    """
    built = compiled(name)
    from gairai._grammar.build import compiled_folder, write_stages
    from gairai._grammar.lint import find_mistakes

    findings = find_mistakes(built)
    for finding in findings:
        click.echo(f"warning: {finding}", err=True)
    for path in write_stages(built, output or compiled_folder(built.grammar)):
        click.echo(path)
    if strict and findings:
        raise SystemExit(1)


@grammar.command()
@_grammar_argument
@click.option(
    "--samples",
    type=click.IntRange(0),
    metavar="N",
    default=500,
    show_default=True,
    help="Strings per property.",
)
def test(name: str, samples: int) -> None:
    """Run the examples, and check the declared properties.

    \b
    Example:
      gairai grammar test my-ja-en
    """
    built = compiled(name)
    from gairai._grammar.examples import check_example, read_examples
    from gairai._grammar.properties import check_properties

    examples = list(read_examples(built.grammar))
    wrong = [failure for example in examples if (failure := check_example(built, example))]
    refuted = list(check_properties(built, samples))
    for failure in wrong + refuted:
        click.echo(failure)
        _print_steps(failure.steps)
    declared = sum(len(stage.properties) for stage in built.stages)
    click.echo(
        f"{len(examples) - len(wrong)} of {len(examples)} examples and "
        f"{declared - len(refuted)} of {declared} properties hold"
    )
    if wrong or refuted:
        raise SystemExit(1)


@grammar.command()
@click.argument("texts", metavar="TEXT...", nargs=-1, required=True)
@_lang_option
@click.option(
    "-n", type=click.IntRange(1), metavar="N", default=3, show_default=True, help="Readings to show."
)
@click.option("--steps", is_flag=True, help="Also show the text after each step of a stage.")
@click.option("--reverse", is_flag=True, help="Show how Latin text is cut into words.")
def apply(texts: tuple[str, ...], lang: str | None, n: int, steps: bool, reverse: bool) -> None:
    """Show TEXT after each stage.

    \b
    Example:
      gairai grammar apply ｺﾝﾋﾟｭｰﾀｰ --steps
    """
    built = compiled(lang or _default_grammar())
    from gairai._grammar.apply import trace

    for text in texts:
        snapshots = list(trace(built, text, n, reverse=reverse))
        click.echo(f"{'input':<11}{text}")
        for snapshot in snapshots:
            if steps:
                _print_steps(snapshot.steps)
            shown = [
                f"{each.text}  ({each.cost:.2f})" if each.cost else each.text for each in snapshot.readings
            ]
            for rank, reading in enumerate(shown or ["(no output)"]):
                click.echo(f"{'' if rank else snapshot.stage:<11}{reading}")


@grammar.command()
@click.argument("name", metavar="GRAMMAR", shell_complete=complete_grammar)
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option("-i", "--input", "file", type=PATH, help="A file of items; - or no TEXT reads standard input.")
@model_option
@click.option("--reverse", is_flag=True, help="Go from the original to the source script.")
@jobs_option
@output_options
@read_options
def diff(
    name: str,
    texts: Sequence[str],
    file: Path | None,
    model: str,
    reverse: bool,
    jobs: int,
    output: Output,
    read: ReadOptions,
) -> None:
    """List the answers that GRAMMAR changes in a model, without training.

    \b
    Example:
      gairai grammar diff my-ja-en -i terms.txt
    """
    before, after = Model(model), try_grammar(name, model)
    items = list(chain.from_iterable(item_batches(texts, file, after, read, reverse)))
    changes = changed_answers(before, after, items, reverse, jobs)
    with output.table(ChangedAnswer._fields, _changes_as_text) as write:
        write(changes)
    click.echo(f"{len(changes):,} of {len(items):,} answers changed", err=True)


def _changes_as_text(rows: Rows) -> str:
    return "".join(
        f"{printable(source)}\t{printable(old)}\t{p:.3f}\t→\t{printable(new)}\t{q:.3f}"
        + (f"\t({note})\n" if note else "\n")
        for source, old, p, new, q, note in rows
    )


@grammar.command()
@click.argument("stage", type=click.Choice(["normalize", "romanize"]), required=False)
@_lang_option
@click.option("--step", metavar="FILE", help="Draw only this step of the stage, such as dashes.tsv.")
@click.option("--only", metavar="TEXT", help="Draw only the arcs that read these characters.")
@click.option("--word", metavar="TEXT", help="Draw this word's pruned lattice instead of a stage.")
@click.option(
    "-m",
    "--model",
    shell_complete=complete_model,
    help=f"The model that decodes --word.  [default: {DEFAULT_MODEL}]",
)
@click.option(
    "-n",
    type=click.IntRange(1, 100),
    metavar="N",
    default=8,
    show_default=True,
    help="Answers in the lattice.",
)
@click.option(
    "-o",
    "--output",
    type=PATH,
    help="An .svg, .png, .pdf or .dot file.  [default: STAGE.svg or lattice.svg]",
)
def draw(
    stage: Literal["normalize", "romanize"] | None,
    lang: str | None,
    step: str | None,
    only: str | None,
    word: str | None,
    model: str | None,
    n: int,
    output: Path | None,
) -> None:
    """Draw a stage, or the lattice of one word, as a picture.

    \b
    Examples:
      gairai grammar draw romanize --only キャット
      gairai grammar draw --word ライト -o light.png
    """
    if word is not None and not (stage or lang or step or only):
        _draw_lattice(word, model or DEFAULT_MODEL, n, output or Path("lattice.svg"))
        return
    if stage is None or word is not None or model:
        raise click.UsageError("give either a stage, with --lang, --step or --only; or --word, with --model")
    path = output or Path(f"{stage}.svg")
    draw_grammar(lang or _default_grammar(), stage, path, step=step, only=only)
    click.echo(path)


def _draw_lattice(word: str, model: str, n: int, path: Path) -> None:
    with needs_extra("train", "drawing a lattice"):
        from gairai._decode.lattice import answer_lattice, with_shares
        from gairai._grammar.draw import draw_fst

    [decoding] = Model(model).decode_all([word], n, jobs=1)
    if not decoding.candidates:
        raise InputError(
            f"{word[:40]!r} has no answer to draw ({decoding.note}); give a term in the model's script"
        )
    draw_fst(
        with_shares(answer_lattice(decoding.candidates)), path, word, remedy="ask for fewer answers with -n"
    )
    click.echo(path)


def _default_grammar() -> str:
    from gairai._grammar.manifest import MANIFEST

    return "." if Path(MANIFEST).is_file() else "ja-en"


def _print_steps(steps: tuple[tuple[str, str], ...]) -> None:
    width = max((len(step) for step, _ in steps), default=0)
    for step, text in steps:
        click.echo(f"  after {step:<{width}}  {text}")

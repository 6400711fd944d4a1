"""`gairai harvest`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gairai._cli.completion import complete_model
from gairai._cli.options import (
    PATH,
    FiniteRange,
    jobs_option,
    lang_option,
    native_option,
    read_options,
    scheduler_option,
    words_option,
)
from gairai._cli.progress import progress, quiet_option

if TYPE_CHECKING:
    from gairai._harvest.rounds import Harvest
    from gairai._mine.api import MinerName


@click.command()
@click.argument("miner", type=click.Choice(["queries", "parallel", "snippets", "candidates"]))
@click.argument("inputs", metavar="[INPUT]...", nargs=-1, type=PATH)
@click.option("-o", "--output", type=PATH, required=True, metavar="RUN", help="The folder of the run.")
@click.option("--seed-pairs", type=PATH, multiple=True, metavar="PAIRS", help="Pairs to trust. Repeatable.")
@lang_option
@words_option
@native_option
@click.option("--base", metavar="MODEL", shell_complete=complete_model, help="Start from this model.")
@click.option(
    "--rounds", type=click.IntRange(1), metavar="N", help="Run this many.  [default: until they stop helping]"
)
@click.option(
    "--min-confidence",
    type=FiniteRange(0, 1, min_open=True),
    metavar="P",
    help="Learn from the pairs at or above this.  [default: 0.8]",
)
@click.option(
    "--learn-from",
    type=click.Choice(["confident", "frequent", "reviewed"]),
    help="Which pairs teach the model.  [default: confident]",
)
@click.option(
    "--min-count",
    type=FiniteRange(0),
    metavar="N",
    help="For queries: leave out rarer sources than this.",
)
@click.option("--compounds/--no-compounds", default=None, help="For queries: also join targets into phrases.")
@jobs_option
@scheduler_option
@quiet_option
@read_options
def harvest(
    miner: "MinerName", inputs: Sequence[Path], native: Path | None, quiet: bool, **given: Any
) -> None:
    """Mine pairs, learn from them, and repeat.

    The INPUTs are those of `gairai mine`. The run starts from seed pairs, from a base model, or from the
    grammar's rules alone. RUN then serves as a model, and holds lexicon.tsv and report.html.

    Given a RUN that exists, it goes on from there, and takes in new inputs and what was reviewed.

    \b
    Examples:
      gairai harvest queries ja.log en.log --seed-pairs seeds.tsv --words english.tsv -o run
      gairai harvest queries next-week.ja.log next-week.en.log -o run
      gairai harvest parallel messages.po --base ja-en -o run
    """
    from gairai._harvest import api

    if inputs.count(Path("-")) > 1:
        raise click.UsageError("standard input can be read only once; name a file for the other")
    with progress(quiet) as show:
        result = api.harvest(miner, *inputs, native=native or (), progress=show, **given)
    click.echo(_summary(result))


def _summary(result: "Harvest") -> str:
    lines = ["round     pairs     added   dropped     top-1"]
    for each in result.rounds:
        accuracy = "-" if each.accuracy is None else f"{each.accuracy:.1%}"
        note = "  kept" if each == result.best else "  opening" if each.opening else ""
        lines.append(f"{each.number:5}{each.pairs:10,}{each.added:10,}{each.dropped:10,}{accuracy:>10}{note}")
    return "\n".join(
        [
            *lines,
            f"It stopped because {result.stopped}.",
            result.basis,
            f"The model is {result.run}, the lexicon {result.lexicon}, and the report {result.report}.",
        ]
    )

"""`gairai info`."""

from itertools import groupby
from operator import itemgetter

import click

from gairai._cli.options import model_option, output_options
from gairai._cli.output import Output, printable
from gairai._model import info as model_info
from gairai._text.cells import Rows


@click.command()
@model_option
@output_options
def info(model: str, output: Output) -> None:
    """Check a model's files, and list its parts and its sources.

    \b
    Example:
      gairai info -m ja-en
    """
    about = model_info.info(model)
    sizes: dict[str, int] = {}
    for file, size in about.files.items():
        part = "".join(file.partition("/")[:2])
        sizes[part] = sizes.get(part, 0) + size
    summary = {"path": str(about.path), "grammar": about.grammar, "method": about.method}
    with output.table(("section", "name", "value"), _as_text) as write:
        write(
            [
                *(("model", *item) for item in summary.items()),
                *(("counts", *item) for item in about.counts.items()),
                *(("bytes", *item) for item in {**sizes, "total": sum(sizes.values())}.items()),
                *(("sources", each.name, f"{each.licence}  {each.url}".strip()) for each in about.sources),
            ]
        )


def _as_text(rows: Rows) -> str:
    lines = []
    for section, group in groupby(rows, itemgetter(0)):
        lines.append(section)
        for _, name, value in group:
            lines.append(
                f"  {printable(name):22}  "
                + (f"{value:>11,}" if isinstance(value, int) else printable(value))
            )
    return "\n".join(lines) + "\n"

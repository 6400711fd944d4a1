"""Show a long job's steps on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from gairai._progress import Step

_NEARLY_DONE = 0.999  # rich stops a task's clock for good once it reaches its total

quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show no progress.")


@contextmanager
def progress(quiet: bool) -> Iterator[Callable[[str], None]]:
    """A function to call with each step. A terminal gets a bar, and a log gets a line a step."""
    if quiet:
        yield lambda _: None
    elif not sys.stderr.isatty():
        yield lambda step: click.echo(step, err=True)
    else:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        with Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        ) as display:
            # A task cannot lose its total, so steps of unknown length have a pulsing one of their own.
            known, unknown = display.add_task("", total=1, visible=False), display.add_task("", total=None)

            def show(step: str) -> None:
                share = step.share if isinstance(step, Step) else None
                completed = min(share or 0, _NEARLY_DONE)
                display.update(known, description=step, completed=completed, visible=share is not None)
                display.update(unknown, description=step, visible=share is None)

            yield show

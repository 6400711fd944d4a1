"""Show a long job's steps on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show no progress.")


@contextmanager
def progress(quiet: bool) -> Iterator[Callable[[str], None]]:
    """A function to call with each step. A terminal gets a spinner, and a log gets a line a step."""
    if quiet:
        yield lambda _: None
    elif not sys.stderr.isatty():
        yield lambda step: click.echo(step, err=True)
    else:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        with Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        ) as display:
            task = display.add_task("", total=None)
            yield lambda step: display.update(task, description=step)

"""What a shell offers for the options that take either a shipped name or a folder."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gairai._shipped import GRAMMARS, MODELS

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

Completer = Callable[[click.Context, click.Parameter, str], list["CompletionItem"]]


def _shipped_or_folder(shelf: Path, marker: str) -> Completer:
    def complete(context: click.Context, parameter: click.Parameter, typed: str) -> list["CompletionItem"]:
        from click.shell_completion import CompletionItem

        names = sorted(path.parent.name for path in shelf.glob(f"*/{marker}"))
        # Bash cannot offer words and folders together.
        matches = [CompletionItem(name) for name in names if name.startswith(typed)]
        return matches or [CompletionItem(typed, type="dir")]

    return complete


complete_model = _shipped_or_folder(MODELS, "manifest.json")
complete_grammar = _shipped_or_folder(GRAMMARS, "grammar.toml")

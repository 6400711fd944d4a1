"""Review a harvest's pairs: in the terminal, or by a sheet that goes out and comes back."""

import sys
import warnings
from pathlib import Path

from gairai._errors import InputError
from gairai._harvest.queue import review_queue
from gairai._harvest.review.decisions import Decision, read_decisions, save_decisions
from gairai._harvest.review.review_pass import ReviewPass
from gairai._harvest.review.sheet import SHEET_PAIRS, read_sheet, write_sheet
from gairai._harvest.run import Run
from gairai._harvest.strategies import DEFAULT_STRATEGY
from gairai._mine.tally import MinedPair
from gairai._model.manifest import read_manifest
from gairai._text.broken import Warn
from gairai._text.chunks import StrPath
from gairai._text.options import DETECT, ReadOptions, or_western, with_encodings


def review(run: StrPath, *, n: int | None = None, strategy: str = DEFAULT_STRATEGY) -> list[Decision]:
    """Ask in the terminal about the `n` most useful pairs of a harvest, and return the decisions saved."""
    review_pass = ReviewPass(Path(run), _next_pairs(Path(run), n, strategy))
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout)):
        raise InputError("reviewing needs a terminal; without one, use --export FILE and then --import FILE")

    from gairai._harvest.review.screen import Screen

    Screen(review_pass).show()
    return review_pass.decisions


def export_review(
    run: StrPath, sheet: StrPath, *, n: int = SHEET_PAIRS, strategy: str = DEFAULT_STRATEGY
) -> list[MinedPair]:
    """Write the `n` most useful pairs of a harvest as an .xlsx, .csv or .tsv to fill in, and return them."""
    run, sheet = Path(run), Path(sheet)
    pairs = _next_pairs(run, n, strategy)
    if sheet.is_file() and sheet.stat().st_size:
        _refuse_to_lose_work(run, sheet)
    write_sheet(pairs, sheet)
    return pairs


def import_review(run: StrPath, sheet: StrPath, *, read: ReadOptions = DETECT) -> list[Decision]:
    """Save all the decisions of a filled-in sheet, or none if a row is bad. Return those that were new."""
    run = Path(run)
    decisions = _new_decisions(run, Path(sheet), read, warnings.warn)
    if decisions:
        save_decisions(run, decisions)
    return decisions


def _next_pairs(run: Path, n: int | None, strategy: str) -> list[MinedPair]:
    if n is not None and n < 1:
        raise InputError(f"n is {n}; ask for one pair or more")
    pairs = review_queue(run, strategy)[:n]
    if not pairs:
        raise InputError(f"{run}: no pair is left to review; run the harvest again, or give it more text")
    return pairs


def _new_decisions(run: Path, sheet: Path, read: ReadOptions, warn: Warn) -> list[Decision]:
    read = or_western(with_encodings(read, _legacy_encodings(run)))
    in_force = set(read_decisions(run))
    return [decision for decision in read_sheet(sheet, read, warn) if decision not in in_force]


def _legacy_encodings(folder: Path) -> list[str]:
    run = Run(folder)
    run.manifest()  # refuses a folder that is no run
    return read_manifest(run.start).legacy_encodings


def _refuse_to_lose_work(run: Path, sheet: Path) -> None:
    try:
        is_spent = not _new_decisions(run, sheet, DETECT, lambda _: None)
    except InputError:
        is_spent = False
    if not is_spent:
        raise InputError(f"{sheet}: holds work that is not in the run; import it first, or name another file")

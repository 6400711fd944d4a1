"""The layouts of `gairai decode --explain`."""

from collections.abc import Sequence

from gairai._cli.answers import COLUMNS, as_text
from gairai._cli.output import printable
from gairai._decode.explanation import STAGES, ExplainedWord, Explainer, Explanation
from gairai._decode.model import Model
from gairai._decode.results import rows_of
from gairai._errors import InputError
from gairai._text.cells import Cell, Rows

_COLUMNS = ("normalized", "romanized", "rules", *(f"{stage}_cost" for stage in STAGES), "cost", "kind")
_BETWEEN_WORDS = " | "
_DECIMALS = 4  # beyond these lies the rounding of the kernel's floats


class ExplainedTable:
    """Decode's columns, rows and text, each extended with how `model` came to its `n` answers."""

    def __init__(self, model: Model, n: int, least: float, *, reverse: bool) -> None:
        if reverse:
            raise InputError(
                "--explain does not go with --reverse; explain the answer's own decoding instead"
            )
        self.columns, self._width = (*COLUMNS, *_COLUMNS), len(COLUMNS)
        self._explainer = Explainer(model, n, least)

    def rows(self, items: Sequence[str]) -> list[Sequence[Cell]]:
        table: list[Sequence[Cell]] = []
        for decoding, explanations in map(self._explainer.explained, items):
            extras = list(map(_cells, explanations)) or [(None,) * len(_COLUMNS)]
            table += ((*row, *extra) for row, extra in zip(rows_of(decoding), extras, strict=True))
        return table

    def as_text(self, table: Rows) -> str:
        return "".join(as_text([row[: self._width]]) + _as_text(row[self._width :]) for row in table)


def _cells(explanation: Explanation) -> Sequence[Cell]:
    rules = _BETWEEN_WORDS.join(map(_spelled_out, explanation.words))
    costs = (round(cost, _DECIMALS) or 0.0 for cost in (*explanation.stages.values(), explanation.cost))
    return explanation.normalized, explanation.romanized, rules, *costs, explanation.kind


def _spelled_out(word: ExplainedWord) -> str:
    rules = (
        f"{rule.source}:{rule.target} {rule.cost:.2f}"
        if rule.source or rule.target
        else f"end {rule.cost:.2f}"
        for rule in word.rules
    )
    sounds = f", sounds {word.sounds_cost:.2f}" if word.sounds_cost else ""
    how = f"short for {word.full_form}" if word.full_form else ", ".join(rules)
    return f"{word.target} ({word.lexicon} {word.lexicon_cost:.2f}{sounds})" + (how and f": {how}")


def _as_text(cells: Sequence[Cell]) -> str:
    normalized, romanized, rules, *costs, total, kind = cells
    if total is None:
        return ""
    charged = (
        f"{stage} {cost:.2f}"
        for stage, cost in zip(STAGES, costs, strict=True)
        if isinstance(cost, float) and round(cost, 2)
    )
    lines = [
        ("normalized", normalized),
        ("romanized", romanized),
        ("kind", kind),
        *(("word", word) for word in str(rules).split(_BETWEEN_WORDS) if word),
        ("cost", f"{total:.2f} = {', '.join(charged) or 'nothing'}"),
    ]
    return "".join(f"  {label:12}{printable(text)}\n" for label, text in lines)

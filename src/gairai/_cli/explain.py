"""The layouts of `gairai decode --explain`."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from gairai._cli.options import printable
from gairai._decode.explanation import STAGES, ExplainedWord, Explainer, Explanation
from gairai._decode.model import Decoding, Model
from gairai._errors import InputError
from gairai._text.cells import Cell, Rows

_COLUMNS = ("normalized", "romanized", "rules", *(f"{stage}_cost" for stage in STAGES), "cost")
_BETWEEN_WORDS = " | "
_DECIMALS = 4  # beyond these lies the rounding of the kernel's floats

ToRows = Callable[[Iterable[Decoding]], Rows]
ToText = Callable[[Rows], str]


def with_explanations(
    columns: Sequence[str], rows: ToRows, as_text: ToText, model: Model, n: int, *, reverse: bool
) -> tuple[Sequence[str], ToRows, ToText]:
    """Decode's columns, rows and text, each extended with how `model` came to its `n` answers."""
    if reverse:
        raise InputError("--explain does not go with --reverse; explain the answer's own decoding instead")
    explainer = Explainer(model, n)

    def explained_rows(decodings: Iterable[Decoding]) -> Iterator[Sequence[Cell]]:
        for decoding in decodings:
            extras = list(map(_cells, explainer.explain(decoding))) or [(None,) * len(_COLUMNS)]
            yield from ((*row, *extra) for row, extra in zip(rows([decoding]), extras, strict=True))

    def explained_text(table: Rows) -> str:
        return "".join(as_text([row[: len(columns)]]) + _as_text(row[len(columns) :]) for row in table)

    return (*columns, *_COLUMNS), explained_rows, explained_text


def _cells(explanation: Explanation) -> Sequence[Cell]:
    rules = _BETWEEN_WORDS.join(map(_spelled_out, explanation.words))
    costs = (round(cost, _DECIMALS) or 0.0 for cost in (*explanation.stages.values(), explanation.cost))
    return explanation.normalized, explanation.romanized, rules, *costs


def _spelled_out(word: ExplainedWord) -> str:
    rules = (
        f"{rule.source}:{rule.target} {rule.cost:.2f}"
        if rule.source or rule.target
        else f"end {rule.cost:.2f}"
        for rule in word.rules
    )
    sounds = f", sounds {word.sounds_cost:.2f}" if word.sounds_cost else ""
    return f"{word.target} ({word.lexicon} {word.lexicon_cost:.2f}{sounds}): {', '.join(rules)}"


def _as_text(cells: Sequence[Cell]) -> str:
    normalized, romanized, rules, *costs, total = cells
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
        *(("word", word) for word in str(rules).split(_BETWEEN_WORDS) if word),
        ("cost", f"{total:.2f} = {', '.join(charged) or 'nothing'}"),
    ]
    return "".join(f"  {label:12}{printable(text)}\n" for label, text in lines)

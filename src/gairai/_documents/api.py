"""`gairai.annotate`: the terms of a text or a document, with their originals or their readings."""

from os import PathLike
from typing import Literal

from gairai._decode.annotation import Annotator, Span
from gairai._decode.model import Model, as_model
from gairai._documents.document import Part, annotations
from gairai._documents.markups import load_markup
from gairai._documents.occurrences import Occurrences
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.broken import warn_on_stderr


def annotate(
    text: str,
    model: Model | str | PathLike[str] = DEFAULT_MODEL,
    *,
    min_probability: float | None = None,
    reverse: bool = False,
    markup: Literal["none", "html", "markdown", "srt", "vtt", "ass"] = "none",
    first: bool = False,
) -> list[Span]:
    """The terms of `text` with their originals, in order.

    Args:
        min_probability: Leave out a term whose answer is less likely. It is 0.6, or with `reverse` 0.
        reverse: Find the Latin stretches instead, and give their readings.
        markup: Take `text` for the source of such a document, and look only at what its reader sees.
        first: Give each term only where it first occurs.
    """
    annotator = Annotator(as_model(model), min_probability, reverse=reverse)
    occurrences = Occurrences(annotator, first=first)
    if markup == "none":
        return [
            span for passage in occurrences.chosen(annotator.passages_at_once(text)) for span in passage.spans
        ]
    [found] = annotations([Part(text, warn_on_stderr)], load_markup(markup), annotator, occurrences)
    return [each.span for each in found]

"""`gairai.try_grammar` and `gairai.diff_grammar`. This module imports without pynini."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gairai._decode.engine import RIVALS, require_kernel
from gairai._decode.model import Model
from gairai._decode.results import Candidate
from gairai._extras import needs_extra
from gairai._model.folder import DEFAULT_MODEL, ModelFolder
from gairai._text.chunks import StrPath

_NO_ANSWER = Candidate("", 0.0)
_PRUNED = "the same under a wider beam"


class ChangedAnswer(NamedTuple):
    """An item's best answer before and after an edit. One that only pruning changes has a `note`."""

    source: str
    old_target: str
    old_probability: float
    new_target: str
    new_probability: float
    note: str


def try_grammar(lang: StrPath, model: StrPath = DEFAULT_MODEL) -> Model:
    """The model with the stages and the edit rules of the grammar `lang`, without training or writing it."""
    return Model(trial_folder(lang, model))


def diff_grammar(
    lang: StrPath,
    texts: Iterable[str],
    model: StrPath = DEFAULT_MODEL,
    *,
    reverse: bool = False,
    jobs: int = 0,
) -> list[ChangedAnswer]:
    """The texts whose best answer the grammar `lang` changes. Those with a note come last."""
    if isinstance(texts, str):
        raise TypeError("diff_grammar takes several texts; put one in a list")
    return changed_answers(Model(model), try_grammar(lang, model), list(texts), reverse, jobs)


def trial_folder(lang: StrPath, model: StrPath) -> ModelFolder:
    require_kernel("trying a grammar")
    with needs_extra("train", "trying a grammar"):
        from gairai._trial.folder import with_grammar
    return with_grammar(ModelFolder(model), lang)


def changed_answers(
    old: Model, new: Model, texts: Sequence[str], reverse: bool, jobs: int
) -> list[ChangedAnswer]:
    def best(model: Model, items: Sequence[str], n: int) -> list[Candidate]:
        decodings = model.decode_all(items, n, reverse=reverse, jobs=jobs)
        return [each.candidates[0] if each.candidates else _NO_ANSWER for each in decodings]

    def differing(items: Sequence[str], n: int) -> list[tuple[str, Candidate, Candidate]]:
        rows = zip(items, best(old, items, n), best(new, items, n), strict=True)
        return [(item, before, after) for item, before, after in rows if before.target != after.target]

    changes = differing(texts, 1)
    # Any edit moves the estimates by which the search prunes. More answers take a wider beam.
    lasting = {item for item, *_ in differing([item for item, *_ in changes], RIVALS)}
    answers = [
        ChangedAnswer(
            item, a.target, a.probability, b.target, b.probability, "" if item in lasting else _PRUNED
        )
        for item, a, b in changes
    ]
    return sorted(answers, key=lambda each: each.note)

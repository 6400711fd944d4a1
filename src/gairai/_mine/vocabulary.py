"""What the miners of running text know of the target language, from a model's word lists."""

from typing import NamedTuple

from gairai._mine.endings import Endings
from gairai._mine.function_words import function_word_costs
from gairai._model.data import WORDS, stored_word_lists
from gairai._model.folder import ModelFolder


class Vocabulary(NamedTuple):
    endings: Endings
    function_words: dict[str, float]


_latest: dict[object, Vocabulary] = {}


def vocabulary_of(model: ModelFolder) -> Vocabulary:
    """The last one is remembered, since all the judges of a harvest have the same long lists."""
    checksum = model.manifest.files.get(WORDS)
    if not (vocabulary := _latest.get(checksum)):
        lists = stored_word_lists(model)
        vocabulary = Vocabulary(Endings.of_lists(lists), function_word_costs(lists))
        _latest.clear()
        _latest[checksum] = vocabulary
    return vocabulary

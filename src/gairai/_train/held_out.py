"""A whole cascade that has not learned from some phrases, to tune the weights of phrases on them."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from gairai._decode.cascade import Cascade
from gairai._decode.pieces import marked_pieces
from gairai._decode.script import Script
from gairai._limits import ITEM_CHARACTERS
from gairai._model.acceptors import table_file
from gairai._model.labels import fold
from gairai._model.marks import ATTESTED, CAPITALIZING, KINDS, NAMES
from gairai._model.parts import Part
from gairai._text.pairs import Pair
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.dictionary import ENTRY_FEATURES, attested_targets, clipping_entries
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.phrase_model import DEFAULT_PHRASE_WEIGHTS, PhraseModel
from gairai._train.phrase_tuning import Item, PhraseTuner
from gairai._train.vocabulary import usual_capitals

_ROUNDS = 3
_MOST_ITEMS = 2000  # are enough for the few weights that pairs set aside at random can tune


class HeldOutCascade:
    """Adds the stages of phrases to `files`, from what is `known` and can apply to `items`."""

    def __init__(
        self,
        language: Language,
        files: Files,
        phrases: PhraseModel,
        known: Material,
        examples: Sequence[Example],
        items: Sequence[Item],
        jobs: int | None,
    ) -> None:
        self._language, self._phrases, self._jobs = language, phrases, jobs
        keys = ["".join(c for c in item.source if c not in NAMES) for item in items]
        stretches = {key[start:end] for key in keys for end in range(len(key) + 1) for start in range(end)}
        generating = language.cascade(files)
        by_source = attested_targets([each for each in examples if each.key in stretches], generating, jobs)
        self._attested = [each for targets in by_source for each in targets]
        capitals = usual_capitals([*known.lists, {each.pair.target: each.pair.weight for each in examples}])
        tables = {
            Part.CLIPPINGS: clipping_entries(known.clippings, known.pairs, generating, jobs),
            Part.CAPITALS: [(word, form, 0.0) for word, form in capitals.items()],
        }
        self._files = (
            files | phrases.tag_files() | {part: table_file(rows) for part, rows in tables.items() if rows}
        )

    def under(self, weights: Mapping[str, float]) -> Cascade:
        """Each entry of its Dictionary has its own index as a comment."""
        rows = (
            (key, f"{value}{ATTESTED * (value[-1:] not in NAMES)}{index}", cost)
            for index, (key, value, cost) in enumerate(each.entry(weights) for each in self._attested)
        )
        files = self._phrases.kind_files(weights) | self._phrases.ngram_files(weights, with_counts=False)
        return self._language.cascade(self._files | files | {Part.DICTIONARY: table_file(rows)})

    def tuned(
        self, items: Sequence[Item], are_typical: bool, report: Callable[[str], None]
    ) -> Mapping[str, float]:
        """Only items that `are_typical` of what is decoded may be in Dictionary, and so tune its entries."""
        items, weights = items if are_typical else items[:_MOST_ITEMS], DEFAULT_PHRASE_WEIGHTS
        entries = [each.features if are_typical else [0.0] * len(ENTRY_FEATURES) for each in self._attested]
        tuner = PhraseTuner(items, self._phrases.kinds, self._phrases.tags.names, self._jobs)
        for number in range(1, (_ROUNDS if are_typical else 1) + 1):
            report(f"tuning on {len(items):,} phrases, round {number}")
            tuner.search(self.under(weights), weights, entries)
            weights = tuner.fit(DEFAULT_PHRASE_WEIGHTS, weights)
        return weights


def tuning_items(tuning: Sequence[tuple[str, Pair]], kinds: Sequence[str], script: Script) -> list[Item]:
    """A pair of no stated kind may be of any that writes the capitals of its target."""
    answers, allowed = defaultdict(set), defaultdict(set)
    for stated, (source, target, _) in tuning:
        if len(source) <= ITEM_CHARACTERS and (item := marked_pieces(script.normalize(source), script)):
            is_capitalized = target[:1].isupper() and target.rpartition(" ")[2][:1].isupper()
            fitting = [kind for kind in kinds if (KINDS[kind] in CAPITALIZING) == is_capitalized]
            answers[item].add(fold(target))
            allowed[item].update([stated] if stated else fitting)
    return [Item(item, frozenset(answers[item]), frozenset(allowed[item])) for item in answers]

"""Update a model: align only the pairs that are added, and estimate Edits again from all the alignments.

The tables are amended where a pair touches them. The tuned weights stand, and so do the n-grams that only
weigh or doubt what Edits proposes.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter

from gairai._decode.cascade import Cascade
from gairai._model import data
from gairai._model.folder import ModelFolder
from gairai._model.labels import Rule
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.parts import Part
from gairai._text.pairs import Pair
from gairai._train import amendments, corpus
from gairai._train.budget import Files
from gairai._train.corpus import Example
from gairai._train.edits import Edits
from gairai._train.estimates import Estimate
from gairai._train.guesses import Guess, guess_files, stored_guesses, sure
from gairai._train.language import Language
from gairai._train.migration import statistics_of
from gairai._train.rule_code import CodedWords, RuleCode
from gairai._train.scales import Scales
from gairai._train.scheduling import seldom_collecting
from gairai._train.statistics import Statistics, other_keys
from gairai._train.word_model import edit_files, seen_words

Row = tuple[str, str, float, str]  # a pair's source, target and weight, and its alignment

ADDED = "pairs changed by updates"
"""The manifest's count of those since the model was last trained."""

_MOST_ADDED = 0.1  # as a share of the pairs that it was trained on


@dataclass(frozen=True)
class _Change:
    """The pairs after an update, and those that it adds and removes."""

    rows: list[Row]
    added: list[Example]
    removed: list[Row]
    statistics: Statistics
    seen_before: Mapping[str, float]
    seen_after: Mapping[str, float]
    """How much the targets have each word of the added and removed pairs."""
    new_words: Set[str]
    dropped_words: Set[str]
    """Those that only removed pairs had."""


class Base:
    """A model to update, any number of times over. `language` has the grammar that it was trained with."""

    def __init__(
        self,
        model: ModelFolder,
        language: Language,
        jobs: int | None = None,
        report: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._model, self._language, self._jobs, self._report = model, language, jobs, report
        self._cascade, self._scales = Cascade.of(model), Scales(model.manifest.scales)
        self._is_unlisted: dict[str, bool] = {}

    def can_take(self, added: Sequence[Pair]) -> bool:
        """Whether an update is as good as training afresh, which would also tune the weights again."""
        model, counts = self._model, self._model.manifest.counts
        if model.manifest.method != DEFAULT_METHOD or Part.KINDS not in model:
            return False
        needs_kind = "person" not in self._cascade.stored_kinds()
        if needs_kind and any(pair.target[:1].isupper() for pair in added):
            return False
        earlier = counts.get(ADDED, 0)
        return earlier + len(added) <= _MOST_ADDED * (counts.get("pairs", 0) - earlier)

    def pairs(self) -> list[Pair]:
        """Those that it learned from, with its guesses as such."""
        return [self._guesses.get(row[:2]) or Pair(*row[:3]) for row in self._rows]

    @seldom_collecting()
    def rivals(self, added: Sequence[Pair]) -> list[Pair]:
        """The base's pairs that share a source with the `added` ones. A guess displaces none."""
        keys = {self._language.script.key_of(pair.source) for pair in sure(added)}
        return [Pair(*row[:3]) for row in _rows_of(self._rows, self._stored[1], keys)]

    def draft(self, added: Sequence[Pair], removed: Collection[Pair] = ()) -> Files:
        """Only the generating parts that such an update would change."""
        return self._generating_files(self._change(added, removed))

    @seldom_collecting()
    def update(self, added: Sequence[Pair], removed: Collection[Pair] = ()) -> Estimate:
        """The model with more pairs, and without some of its own. An added pair replaces its like."""
        model, language, change = self._model, self._language, self._change(added, removed)
        files = {name: bytes(model[name]) for name in model} | change.statistics.files()
        if data.STATISTICS not in model:  # the rest of the migration from format 2
            files[data.WORDS] = data.packed_word_lists(data.stored_word_lists(model))
        files[data.PAIRS] = data.packed([row[:3] for row in change.rows])
        counts = model.manifest.counts | {
            "pairs": len(change.rows),
            "unaligned pairs": change.statistics.alignments.count(""),
        }
        if change.added or change.removed:
            files |= self._generating_files(change)
            self._report("amending the tables")
            files = {name: file for name, file in files.items() if name not in (data.GUESSES, Part.GUESSES)}
            files |= self._table_files(change, files) | self._guess_files(change)
            counts["rules"] = len(language.cascade(files).rules())
            words = counts.get("words", 0) + len(change.new_words) - len(change.dropped_words)
            counts["words"] = max(words, 0)
            counts[ADDED] = counts.get(ADDED, 0) + len(change.added)
        return Estimate(files, self._scales, model.manifest.confidence, change.added, counts)

    @cached_property
    def _stored(self) -> tuple[list[tuple[str, str, float]], Statistics]:
        if data.STATISTICS not in self._model:
            return statistics_of(self._model, self._language, self._jobs, self._report)
        pairs = data.stored_pairs(self._model)
        return pairs, Statistics.of_model(self._model, len(pairs))

    @cached_property
    def _rows(self) -> list[Row]:
        pairs, statistics = self._stored
        return [(*pair, alignment) for pair, alignment in zip(pairs, statistics.alignments, strict=True)]

    @cached_property
    def _guesses(self) -> dict[tuple[str, str], Pair]:
        return dict(stored_guesses(self._model))

    def _change(self, added: Sequence[Pair], removed: Collection[Pair]) -> _Change:
        added = self._without_known_guesses(added, removed)
        before, gone = self._stored[1], {pair[:2] for pair in (*added, *removed)}
        kept = [row for row in self._rows if row[:2] not in gone]
        examples = corpus.prepare(added, self._language.script)
        probabilities = self._aligned(examples, kept) if examples else before.probabilities
        code = RuleCode(before.code)
        rows = sorted(kept + [(*each.pair, code.text(*each.words)) for each in examples])
        statistics = replace(
            before,
            code=code,
            probabilities=probabilities,
            alignments=list(map(itemgetter(3), rows)),
            keys={**before.keys, **other_keys(examples)},
        )
        lost = [row for row in self._rows if row[:2] in gone]
        taught = {word for each in examples if each.words for word in each.target.split()}
        touched = taught.union(*map(str.split, code.targets(row[3] for row in lost)))
        then, now = _seen(self._rows, code, touched), _seen(rows, code, touched)
        dropped = self._unlisted({word for word in touched if not now[word]})
        new = amendments.unknown(self._cascade, taught)
        return _Change(rows, examples, lost, statistics, then, now, new, dropped)

    def _unlisted(self, words: set[str]) -> set[str]:
        """The lists are slow to read, and a harvest's drafts all ask about the same words."""
        asked = words - self._is_unlisted.keys()
        unlisted = amendments.unlisted(self._model, asked)
        self._is_unlisted |= {word: word in unlisted for word in asked}
        return set(filter(self._is_unlisted.get, words))

    def _without_known_guesses(self, added: Sequence[Pair], removed: Collection[Pair]) -> list[Pair]:
        """A guess adds nothing to a pair that the base is sure of."""
        guessed = {pair[:2] for pair in added if isinstance(pair, Guess)} - self._guesses.keys()
        known = {row[:2] for row in self._rows if row[:2] in guessed} - {pair[:2] for pair in removed}
        return [pair for pair in added if pair[:2] not in known or not isinstance(pair, Guess)]

    def _pairs_of(self, change: _Change, keys: Collection[str]) -> list[Pair]:
        """Those of some sources after a change, with the guesses as such."""
        classed = self._guesses | {each.pair[:2]: each.pair for each in change.added}
        return [
            classed.get(row[:2]) or Pair(*row[:3]) for row in _rows_of(change.rows, change.statistics, keys)
        ]

    def _guess_files(self, change: _Change) -> Files:
        guesses = [*self._guesses.values(), *(e.pair for e in change.added if isinstance(e.pair, Guess))]
        key_of = self._language.script.key_of
        return guess_files(self._pairs_of(change, {key_of(each.source) for each in guesses}), key_of)

    def _aligned(self, examples: Sequence[Example], kept: Sequence[Row]) -> dict[Rule, float]:
        """EM over `examples` alone, with the base's expected counts added in each round."""
        uses = sum([corpus.rule_weight(weight) * len(alignment) for _, _, weight, alignment in kept])
        return corpus.align(examples, self._stored[1].probabilities, self._jobs, self._report, uses)

    def _generating_files(self, change: _Change) -> Files:
        self._report("estimating the rules")
        language, statistics = self._language, change.statistics
        weights: defaultdict[str, float] = defaultdict(float)
        for _, _, weight, alignment in change.rows:
            for word in alignment.split(" ") if alignment else ():
                weights[word] += corpus.rule_weight(weight)
        words = CodedWords(statistics.code, weights)
        edits = Edits(words, statistics.probabilities, language.grammar.edits, language.spelled_rules())
        edits.ngram.prune(round(statistics.ngram_share * edits.ngram.size))

        return edit_files(edits, self._scales, self._cascade.passes) | amendments.word_files(
            self._cascade, change.seen_before, change.seen_after, change.dropped_words, statistics.rarest
        )

    def _table_files(self, change: _Change, files: Files) -> Files:
        base, language, added = self._cascade, self._language, change.added
        taught = {each.key for each in added if not isinstance(each.pair, Guess)}
        keys = {each.key for each in added} | {language.script.key_of(row[0]) for row in change.removed}
        rivals, updated = (
            corpus.prepare(self._pairs_of(change, keys), language.script),
            language.cascade(files),
        )
        weights = data.stored_kinds(self._model)[2]
        return (
            amendments.dictionary_files(base, updated, keys, rivals, taught, weights, self._jobs)
            | amendments.without_sources(self._model, base, taught)
            | amendments.capital_files(base, added, change.new_words, change.dropped_words)
            | amendments.reverse_files(base, language, added, files)
            | amendments.character_files(base, added)
        )


def _rows_of(rows: Sequence[Row], statistics: Statistics, keys: Collection[str]) -> list[Row]:
    key_of = statistics.keys.get
    return [row for row in rows if key_of(row[0], row[0]) in keys]


def _seen(rows: Sequence[Row], code: RuleCode[Rule], words: set[str]) -> dict[str, float]:
    """How much the rows' targets have each of the `words`."""
    targets = zip(code.targets(map(itemgetter(3), rows)), rows, strict=True)
    seen = seen_words({text: row[2] for text, row in targets if not words.isdisjoint(text.split())})
    return {word: seen.get(word, 0.0) for word in sorted(words)}

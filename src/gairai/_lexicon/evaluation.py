"""`gairai.evaluate_lexicon`: score a mined lexicon against a gold one."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gairai._decode.evaluation import calibration_error
from gairai._errors import InputError
from gairai._lexicon.entries import Entries
from gairai._lexicon.merging import lexicon
from gairai._mine.tally import MinedPair
from gairai._text.inputs import Pairs, given_pairs
from gairai._text.layouts import has_non_latin_letter
from gairai._text.options import DETECT, ReadOptions
from gairai._text.pairs import Pair

MIN_CONFIDENCE = 0.5


class Cutoff(NamedTuple):
    """The figures for the pairs that have at least this `confidence`."""

    confidence: float
    pairs: int
    precision: float
    recall: float

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall) if self.recall else 0.0


class Verdict(NamedTuple):
    entry: MinedPair
    is_right: bool
    expected: list[str]


@dataclass(frozen=True)
class LexiconEvaluation:
    """Shares from 0 to 1, for the `pairs` that have `min_confidence`. Only letters and digits count."""

    min_confidence: float
    pairs: int
    gold_sources: int
    precision: float
    recall: float
    """The share of the gold sources that got a right target."""
    f1: float
    calibration_error: float
    """Over all the mined pairs, whatever their confidence."""
    curve: list[Cutoff] = field(repr=False)
    verdicts: list[Verdict] = field(repr=False)
    """On every mined pair, the most confident first."""
    missed: list[Pair] = field(repr=False)


def evaluate_lexicon(
    mined: Entries,
    gold: Pairs,
    *,
    min_confidence: float = MIN_CONFIDENCE,
    partial: bool = False,
    read: ReadOptions = DETECT,
) -> LexiconEvaluation:
    """Judge each distinct mined pair. The gold target "-" says that a source has no right one.

    With `partial`, a pair whose source the gold lacks is left out instead of being wrong.
    `read` applies to the gold.
    """
    gold_pairs = given_pairs(gold, read, has_non_latin_letter)
    expected: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for source, target, _ in gold_pairs:
        expected[_key(source)] |= {_key(target): target} if _key(target) else {}
    gold_sources = sum(map(bool, expected.values()))
    if not gold_sources:
        raise InputError("the gold lexicon has no pairs; give at least one")

    judged: dict[tuple[str, str], Verdict] = {}
    for entry in lexicon(mined):
        source, target = _key(entry.source), _key(entry.target)
        if source in expected or not partial:
            targets = expected.get(source, {})
            judged.setdefault((source, target), Verdict(entry, target in targets, list(targets.values())))
    verdicts = list(judged.values())
    curve = list(_curve(verdicts, gold_sources))
    cutoff = next(
        (each for each in reversed(curve) if each.confidence >= min_confidence), Cutoff(1, 0, 0.0, 0.0)
    )
    found = {_key(each.entry.source) for each in verdicts[: cutoff.pairs] if each.is_right}
    return LexiconEvaluation(
        min_confidence=min_confidence,
        pairs=cutoff.pairs,
        gold_sources=gold_sources,
        precision=cutoff.precision,
        recall=cutoff.recall,
        f1=cutoff.f1,
        calibration_error=calibration_error((each.entry.confidence, each.is_right) for each in verdicts),
        curve=curve,
        verdicts=verdicts,
        missed=[pair for pair in gold_pairs if _key(pair.target) and _key(pair.source) not in found],
    )


def _curve(verdicts: Sequence[Verdict], gold_sources: int) -> Iterator[Cutoff]:
    """A point for each distinct confidence, since no cut-off can part the pairs that tie."""
    found, right = set(), 0
    for kept, (entry, is_right, _) in enumerate(verdicts, 1):
        if is_right:
            right += 1
            found.add(_key(entry.source))
        if kept == len(verdicts) or verdicts[kept].entry.confidence < entry.confidence:
            yield Cutoff(entry.confidence, kept, right / kept, len(found) / gold_sources)


def _key(term: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", term).lower()))

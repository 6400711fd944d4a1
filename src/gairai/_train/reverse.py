"""What training does for decoding in reverse: fit its weights on unseen pairs, and write its tables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from gairai._decode.backward import CONFIDENCE, Search
from gairai._decode.engine import ONE_BEST, RIVALS
from gairai._decode.readings import GENERATED, SPELLED, spelling_features
from gairai._decode.script import Script
from gairai._model.labels import Rule
from gairai._text.pairs import Pair
from gairai._train.acceptors import Floats
from gairai._train.alignment import RuleEstimator, Shapes
from gairai._train.attestations import Attestations
from gairai._train.budget import Budget
from gairai._train.corpus import Example, prepare
from gairai._train.reverse_pruning import Pruning
from gairai._train.reverse_table import LISTED, Listing, rule_table
from gairai._train.vocabulary import Counts
from gairai._train.word_model import Resources, sides

Choice = Sequence[tuple[Sequence[float], bool]]
"""The features of each rival, and whether it is right."""

_MOST_WORDS, _MOST_PHRASES = 3000, 5000
_SHARE_OF_PAIRS = 0.03  # tuning should stay a small part of training
_FEWEST = 500
_PULL_TO_DEFAULTS = 2.0


def add_readings(
    budget: Budget,
    resources: Resources,
    examples: Sequence[Example],
    lists: Sequence[Counts],
    weights: Mapping[str, float],
) -> None:
    """Add Usage and the table of readings to a budget that has the generating parts."""
    listing = Listing(resources.language, examples, lists, budget.files)
    budget.fit("usage", len(listing.attested.usage), listing.usage_files)
    listed = listing.listed(listing.attested.sources, weights)
    if budget.is_limited:
        listed = Pruning(listing, resources, resources.language.cascade(budget.files), weights).ranked(listed)
    table = rule_table(listing.attested.stated | listed, aligned=budget.is_limited)
    budget.fit("reverse", len(table), table.files)


def aligned_by(rules: Mapping[Rule, float], pairs: Iterable[Pair], script: Script) -> list[Example]:
    """Pairs cut into words by rules that are already trained."""
    examples = [each for each in prepare(pairs, script) if each.readings]
    romanized = [(each.readings[0][0], each.target) for each in examples]
    for example, words in zip(examples, RuleEstimator([], [], rules, Shapes()).align(romanized), strict=True):
        example.words = words
    return examples


def fit_reverse(kept: Listing, aside: Sequence[Example], phrases: Sequence[Example]) -> dict[str, float]:
    """The weights for a model of the `kept` pairs, under which it best predicts the others.

    Probabilities are calibrated on the `phrases`, which are like what will be decoded.
    """
    most = max(int(_SHARE_OF_PAIRS * kept.size), _FEWEST)
    backward = kept.backward({})
    words: defaultdict[str, set[str]] = defaultdict(set)
    for example in chain(aside, phrases):
        for romanized, word in map(sides, example.words):
            words[word].add(example.key if len(example.words) == 1 else backward.reader.written(romanized))

    listed = {word: each for word in words if word in kept.attested.sources and (each := kept.features(word))}
    weights = _fit_choices(LISTED, (_among_listed(each, words[word]) for word, each in listed.items()))
    weights |= _fit_choices(SPELLED, _spelled_or_said(kept.attested))

    targets = _sources_by_target(phrases, min(most, _MOST_PHRASES))
    unlisted = _spread([word for word in words if word not in listed], min(most, _MOST_WORDS))
    # These texts are all that will be looked up, so the table needs no other entries.
    kept.list_for([*unlisted, *targets], weights)
    reader = kept.backward(weights).reader
    found = ((reader.candidates(word, RIVALS, ONE_BEST), words[word]) for word in unlisted)
    choices = ([(features, text in right) for text, features in each.items()] for each, right in found)
    weights |= _fit_choices(GENERATED, choices)
    return weights | _fit_confidence(kept, weights, targets)


def _among_listed(features: Mapping[str, Sequence[float]], right: set[str]) -> Choice:
    """The listed readings, and as one more rival all that is not listed."""
    choice = [(each, text in right) for text, each in features.items()]
    return [*choice, ([0.0] * len(LISTED), right.isdisjoint(features))]


def _spelled_or_said(kept: Attestations) -> Iterable[Choice]:
    """Dictionaries list initialisms far more fully than the names that are said, so half of them count."""
    spelled = [word for word, is_spelled in kept.capitals.items() if is_spelled]
    for word in spelled[::2] + [word for word, is_spelled in kept.capitals.items() if not is_spelled]:
        is_spelled = kept.capitals[word]
        features = spelling_features(word, is_listed=word.lower() in kept.said_in_lower_case)
        yield [(features, is_spelled), ([0.0] * len(SPELLED), not is_spelled)]


def _sources_by_target(examples: Sequence[Example], most: int) -> dict[str, set[str]]:
    sources = defaultdict(set)
    for example in examples:
        sources[example.pair.target].add(example.key)
    return {target: sources[target] for target in _spread(list(sources), most)}


def _spread(items: Sequence[str], most: int) -> Sequence[str]:
    return items if len(items) <= most else [items[i * len(items) // most] for i in range(most)]


def _fit_choices(defaults: Mapping[str, float], choices: Iterable[Choice]) -> dict[str, float]:
    """The log-linear model that gives the right rivals the most probability."""
    usable = [choice for choice in choices if any(is_right for _, is_right in choice)]
    if not usable:
        return dict(defaults)
    features = np.array([each for choice in usable for each, _ in choice], float)
    right = np.array([is_right for choice in usable for _, is_right in choice])
    group = np.repeat(np.arange(len(usable)), list(map(len, usable)))
    starts = np.flatnonzero(np.diff(group, prepend=-1))

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = features @ weights
        odds = np.exp(np.maximum(scores - np.maximum.reduceat(scores, starts)[group], -200))
        every, good = np.bincount(group, odds), np.bincount(group, odds * right)
        return np.log(every / good).sum(), (odds / every[group] - odds * right / good[group]) @ features

    return _minimized(loss, defaults)


def _fit_confidence(
    kept: Listing, weights: Mapping[str, float], answers: Mapping[str, set[str]]
) -> dict[str, float]:
    """A reading is right if each of its spans is, and a variant of the answer counts."""
    backward, search = kept.backward(weights), Search(RIVALS, 1, ONE_BEST)
    heard, rows, group, outcomes = backward.reader.heard, [], [], list[bool]()
    for target, sources in answers.items():
        spans = backward.spans(target, search)
        evidence = [span.evidence for span in spans if span.evidence]
        if evidence and np.isfinite(np.concatenate(evidence)).all():
            rows += evidence
            group += [len(outcomes)] * len(evidence)
            outcomes.append(heard("".join(span.spellings[0][0] for span in spans)) in map(heard, sources))
    if not rows:
        return {}
    features, right = np.array(rows, float), np.array(outcomes)

    def loss(weights: Floats) -> tuple[float, Floats]:
        each = np.clip(expit(features @ weights), 1e-9, 1 - 1e-9)
        whole = np.exp(np.bincount(group, np.log(each)))
        slope = np.where(right, -1, whole / (1 - whole))[group] * (1 - each)
        return -np.log(np.where(right, whole, 1 - whole) + 1e-300).sum(), slope @ features

    return _minimized(loss, CONFIDENCE)


def _minimized(
    loss: Callable[[Floats], tuple[float, Floats]], defaults: Mapping[str, float]
) -> dict[str, float]:
    start = np.array(list(defaults.values()))

    def pulled(weights: Floats) -> tuple[float, Floats]:
        (value, slope), away = loss(weights), weights - start
        return value + _PULL_TO_DEFAULTS * away @ away, slope + 2 * _PULL_TO_DEFAULTS * away

    best = minimize(pulled, start, jac=True, method="L-BFGS-B").x
    return dict(zip(defaults, np.round(best, 4).tolist(), strict=True))

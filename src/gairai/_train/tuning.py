"""Fit the scales by maximum likelihood of the right answers among the decoder's best."""

import math
from collections.abc import Mapping, Sequence, Set

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from gairai import _kernel
from gairai._decode.engine import Beam
from gairai._model.labels import Rule
from gairai._parallel import in_shards
from gairai._train.acceptors import Floats
from gairai._train.ngram import Mask
from gairai._train.phrase_tuning import softmax_loss
from gairai._train.scales import BOUNDS, Scales
from gairai._train.scheduling import meanwhile
from gairai._train.word_model import Features, WordModel

Part = tuple[str, str, int, bool]  # romanized source, word, lexicon, joined to the next

_BEAM = Beam(160, 40, 10.0, 6.0, 8.0)
_ANSWERS = 30
_LISTED, _NEW, _ACRONYM = range(3)
_PULL_TO_START = 5.0  # a few hundred pairs would otherwise fit the scales to their own accidents
_UNREACHABLE = 1e4
_PAIRS_A_SHARD = 4096


class Tuner:
    """Tunes `model` on the right targets of some romanized sources that it was not estimated from."""

    def __init__(self, model: WordModel, answers: Mapping[str, Set[str]], jobs: int | None) -> None:
        self._model, self._answers, self._jobs = model, answers, jobs
        self._found: dict[str, dict[tuple[Part, ...], bool]] = {source: {} for source in answers}
        self._costs: dict[Rule, tuple[float, ...]] = {}
        edits = model.edits
        files = (edits.acceptor(1, trigram_share=share) for share in (0, 1))
        self._edits = [_kernel.PairModel(_kernel.Acceptor(file), edits.rules) for file in files]
        self._letters = _kernel.Acceptor(model.resources.spelling.arcs().to_bytes())

    def search(self, scales: Scales) -> None:
        """Add the answers that the decoder finds under `scales` to those that compete."""
        decoder = self._model.resources.language.cascade(self._model.files(scales, self._jobs)).native.decoder
        derived = in_shards(
            lambda sources: decoder.derive(sources, _ANSWERS, _BEAM), list(self._found), self._jobs
        )
        for (source, found), answers in zip(self._found.items(), derived, strict=True):
            for text, _, parts in answers:
                if all(lexicon != _ACRONYM for _, _, lexicon, _ in parts):
                    found[tuple(parts)] = text in self._answers[source]

    def fit(self, start: Scales) -> Scales:
        lists = [found for found in self._found.values() if any(found.values())]
        if not lists:
            return start
        parts: dict[Part, int] = {}
        columns = [
            [parts.setdefault(part, len(parts)) for part in answer] for found in lists for answer in found
        ]
        edit_costs = meanwhile(lambda: self._edit_costs([part[:2] for part in parts]), self._jobs)
        rows = np.repeat(np.arange(len(columns)), [len(each) for each in columns])
        uses = csr_array((np.ones(len(rows)), (rows, np.concatenate(columns))))
        likelihood = _Likelihood(lists)

        always = self._lexicon_features(list(parts))
        spoken, heard = self._sound_features(list(parts), start)
        full, trigram = edit_costs()
        edits = np.column_stack([full, trigram - full]) / self._model.passes
        always["edits"], always["edits.trigram"] = edits.T
        names = [*always, *spoken]
        linear = uses @ np.column_stack(list(always.values()))
        sounds = np.column_stack(list(spoken.values()) or [np.zeros(len(parts))])[:, : len(spoken)]
        cut = len(always)

        origin = np.array([start[name] for name in names])
        # In units of each feature's spread among rival answers, the problem is well conditioned.
        unit = 1 / np.maximum(likelihood.spread(np.column_stack([linear, np.asarray(uses @ sounds)])), 0.3)

        def loss(step: Floats) -> tuple[float, Floats]:
            weights = origin + step * unit
            by_edits, by_sounds = edits @ weights[cut - 2 : cut], sounds @ weights[cut:]
            sounded = heard & (by_sounds < by_edits)
            second_pass = (self._model.passes - 1) * np.where(sounded, by_sounds, by_edits)
            value, by_answer = likelihood.loss(linear @ weights[:cut] + uses @ second_pass)
            by_part = (self._model.passes - 1) * (uses.T @ by_answer)
            gradient = np.concatenate([by_answer @ linear, (by_part * sounded) @ sounds])
            gradient[cut - 2 : cut] += (by_part * ~sounded) @ edits
            return float(value + _PULL_TO_START * step @ step), gradient * unit + 2 * _PULL_TO_START * step

        limits = np.array([BOUNDS.get(name, (-math.inf, math.inf)) for name in names])
        bounds = [tuple(pair) for pair in (limits - origin[:, None]) / unit[:, None]]
        step = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-7).x
        return Scales(start | dict(zip(names, np.round(origin + step * unit, 4).tolist(), strict=True)))

    def _edit_costs(self, pairs: Sequence[Rule]) -> Floats:
        """In the whole n-gram and in its trigram. Most pairs were already there in the round before."""
        new = [pair for pair in dict.fromkeys(pairs) if pair not in self._costs]
        costs = (in_shards(model.costs, new, self._jobs, _PAIRS_A_SHARD) for model in self._edits)
        self._costs.update(zip(new, zip(*costs, strict=True), strict=True))
        return np.minimum(list(map(self._costs.__getitem__, pairs)), _UNREACHABLE).T

    def _lexicon_features(self, parts: Sequence[Part]) -> Features:
        model, words = self._model, [part[1] for part in parts]
        listed, new = (np.array([part[2] == lexicon for part in parts]) for lexicon in (_LISTED, _NEW))
        joined = np.array([part[3] for part in parts])
        lengths = np.array([len(word) for word in words], float)
        features = {"new": new * 1.0, "new.letter": new * lengths}
        features["new.letters"] = np.where(new, self._letters.costs(words), 0)
        if listed.any():
            numbers = np.array([model.vocabulary.index.get(word, 0) for word in words])
            features |= {name: listed * values for name, values in model.word_features(numbers).items()}
            features |= {name: joined * values for name, values in model.prefix_features(numbers).items()}
            features |= {
                "word.guide": np.where(listed, model.guide_costs(words), 0),
                "word.letter": listed * lengths,
            }
        return features

    def _sound_features(self, parts: Sequence[Part], scales: Scales) -> tuple[Features, Mask]:
        """The features of each part's best pronunciation, and whether it has one that fits at all."""
        sounds, heard = self._model.sounds, np.zeros(len(parts), bool)
        if not sounds:
            return {}, heard
        index = self._model.vocabulary.index
        rows = [
            (number, source, word, phones)
            for number, (source, word, _, _) in enumerate(parts)
            for phones in (sounds.pronunciations.get(word, ()) if word in index else ())
        ]
        each = self._model.pronunciation_features([row[2] for row in rows], [row[3] for row in rows])
        each["sounds"] = np.array(sounds.unscaled.costs([(source, phones) for _, source, _, phones in rows]))
        costs = scales.weigh(each)
        dearest_first = np.argsort(-costs, kind="stable")[np.sum(~np.isfinite(costs)) :]
        numbers = np.array([row[0] for row in rows], np.int64)[dearest_first]
        heard[numbers] = True
        features = {name: np.zeros(len(parts)) for name in each}
        for name, values in each.items():
            features[name][numbers] = values[dearest_first]  # the last assignment stands
        return features, heard


class _Likelihood:
    """The negative log probability of the right answers in each list, under a softmax of costs."""

    def __init__(self, lists: Sequence[Mapping[tuple[Part, ...], bool]]) -> None:
        sizes = np.array([len(found) for found in lists])
        self._starts, self._list = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(lists)), sizes)
        self._right = np.array([right for found in lists for right in found.values()])

    def spread(self, features: Floats) -> Floats:
        return np.asarray((features - features[self._starts][self._list]).std(axis=0))

    def loss(self, costs: Floats) -> tuple[float, Floats]:
        """The loss, and its gradient with respect to the costs."""
        return softmax_loss(costs, self._list, self._right)

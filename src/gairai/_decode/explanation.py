"""`gairai.explain`: how the model came to each answer, and what each stage charged for it.

Decoding keeps only strings and totals, so the kernel derives each answer again, word by word.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from os import PathLike
from typing import TYPE_CHECKING

from gairai._decode.engine import LAST_RESORT, Beam, require_kernel
from gairai._decode.forward import IGNORED_SEPARATOR_COST
from gairai._decode.model import RIVALS, Decoding, Model, as_model
from gairai._decode.options import by_cost, total_cost
from gairai._errors import InputError
from gairai._model.folder import DEFAULT_MODEL
from gairai._model.labels import JOIN, SPACE, fold
from gairai._model.manifest import DEFAULT_METHOD

if TYPE_CHECKING:
    from gairai._kernel import _Part

STAGES = ("romanize", "edits", "lexicon", "sounds", "separators", "dictionary", "other")


@dataclass(frozen=True, slots=True)
class ExplainedRule:
    """One use of a rule of Edits. A word's last has two empty sides, and is what ending there costs."""

    source: str
    target: str
    cost: float


@dataclass(frozen=True, slots=True)
class ExplainedWord:
    romanized: str
    target: str
    lexicon: str
    """What spelled it: "words" if it is listed, "letters" if it is new, or "acronyms"."""
    rules: list[ExplainedRule]
    lexicon_cost: float
    sounds_cost: float
    """The discount for a pronunciation that fits better than the spelling does; never above 0."""


@dataclass(frozen=True, slots=True)
class Explanation:
    """One answer. Costs are in nats, and those of the `stages` sum to the `cost` that ranked it."""

    target: str
    probability: float
    normalized: str
    romanized: str
    words: list[ExplainedWord]
    """The generated words; none where a dictionary alone gave the answer."""
    stages: dict[str, float]
    """The stage "other" is for further derivations of the answer, reading it as a name, and user lists."""
    cost: float


def explain(text: str, model: Model | str | PathLike[str] = DEFAULT_MODEL, n: int = 1) -> list[Explanation]:
    """The answers of `model.decode(text, n)`, each with its rules and costs."""
    model = as_model(model)
    return Explainer(model, n).explain(Decoding(text, model.decode(text, n)))


@dataclass(frozen=True)
class _Derivation:
    """One way to spell a stretch of an item."""

    romanized: str = ""
    words: list[ExplainedWord] = field(default_factory=list)
    stages: Mapping[str, float] = field(default_factory=dict)

    @property
    def cost(self) -> float:
        return sum(self.stages.values())

    def __add__(self, other: "_Derivation") -> "_Derivation":
        stages = {name: self.stages.get(name, 0.0) + other.stages.get(name, 0.0) for name in STAGES}
        return _Derivation(f"{self.romanized} {other.romanized}".strip(), self.words + other.words, stages)


_Spellings = Mapping[str, _Derivation]
"""The cheapest derivation of each folded spelling of a stretch."""


class Explainer:
    """Explains what `model` answers when it is asked for `n` answers."""

    def __init__(self, model: Model, n: int) -> None:
        if (method := model._folder.manifest.method) != DEFAULT_METHOD:
            raise InputError(f"the method {method} cannot be explained; use a model of the default method")
        require_kernel("explaining")
        from gairai._decode.native import LEXICONS, NativeEngine

        self._model, self._script = model, model._script
        self._native = NativeEngine(model._folder)
        self._lexicons = list(LEXICONS)
        self._shown, self._n, self._beam = n, max(n, RIVALS), model._beam(n)
        self._passes = 2 if self._native.sounds else 1

    def explain(self, decoding: Decoding) -> list[Explanation]:
        if not decoding.candidates:
            return []
        costs = dict(self._model._options([decoding.source], self._shown)[0].spellings)
        normalized = self._script.normalize(decoding.source)
        # The other engine and the user's lists may give answers that lie outside the usual beam.
        searches = [
            cache(partial(self._spellings, n=n, beam=beam))
            for n, beam in ((self._n, self._beam), (self._n + 5 * RIVALS, LAST_RESORT))
        ]
        explanations = []
        for answer in decoding.candidates:
            found = (self._derive(normalized, fold(answer.target), search) for search in searches)
            derivation = next(filter(None, found), _Derivation(self._romanized(normalized)))
            cost = costs[answer.target]
            stages = {**dict.fromkeys(STAGES, 0.0), **derivation.stages, "other": cost - derivation.cost}
            forms = normalized, derivation.romanized
            explanations.append(
                Explanation(answer.target, answer.probability, *forms, derivation.words, stages, cost)
            )
        return explanations

    def _derive(
        self, normalized: str, target: str, search: Callable[[str], _Spellings]
    ) -> _Derivation | None:
        """The cheapest derivation of the whole item, by the same choices that `Forward` has."""
        pieces = self._script.split(normalized)
        if len(pieces) > 3 or pieces[0] or pieces[-1]:
            for text, cost in self._native.look_up("dictionary.fst", self._script.key(normalized)):
                if fold(text) == target:
                    return _Derivation(self._romanized(normalized), [], {"dictionary": cost})
        remaining = {target: _Derivation()}
        for index, piece in enumerate(pieces):
            if index % 2:
                remaining = self._after_phrase(remaining, self._script.words.findall(piece), search)
            else:
                remaining = _after(remaining, {fold(piece): _Derivation(piece.strip())})
        return remaining.get("")

    def _after_phrase(
        self, remaining: _Spellings, words: Sequence[str], search: Callable[[str], _Spellings]
    ) -> dict[str, _Derivation]:
        solid = "".join(words)
        if len(words) == 1 or self._native.look_up("dictionary.fst", solid):
            return _after(remaining, search(solid))
        apart = dict(remaining)
        for word in words:
            apart = _after(apart, search(word))
        handicap = _Derivation(stages={"separators": IGNORED_SEPARATOR_COST})
        joined = _after(remaining, search(solid)) if words else {}
        return _cheapest([*apart.items(), *((rest, each + handicap) for rest, each in joined.items())])

    def _spellings(self, word: str, n: int, beam: Beam) -> _Spellings:
        spellings = _cheapest(
            (fold(text), self._derivation(romanized, extra, cost, parts))
            for romanized, extra in self._script.readings(word)
            for text, cost, parts in self._native.decoder.derive([romanized], n, beam)[0]
        )
        for text, cost in self._native.look_up("dictionary.fst", word):
            if generated := spellings.get(fold(text)):
                both = total_cost(sorted([(text, cost), (text, generated.cost)], key=by_cost))
                spellings[fold(text)] = generated + _Derivation(stages={"dictionary": both - generated.cost})
            else:
                spellings[fold(text)] = _Derivation(self._romanized(word), [], {"dictionary": cost})
        return spellings

    def _derivation(self, romanized: str, extra: float, cost: float, parts: "Sequence[_Part]") -> _Derivation:
        words = [self._word(*part) for part in parts]
        stages = {
            "romanize": extra,
            "edits": sum(rule.cost for word in words for rule in word.rules),
            "lexicon": sum(word.lexicon_cost for word in words),
            "sounds": sum(word.sounds_cost for word in words),
        }
        # The beam may have lost the best alignment, and ranked the spelling by a dearer one.
        return _Derivation(romanized, words, stages | {"other": cost + extra - sum(stages.values())})

    def _word(self, romanized: str, target: str, lexicon: int, is_joined: bool) -> ExplainedWord:
        native, part = self._native, self._lexicons[lexicon]
        steps = native.edits.steps(romanized, target)
        rules = [
            ExplainedRule(*(native.rules[label - 1] if label else ("", "")), self._passes * cost)
            for label, cost in steps
        ]
        [lexicon_cost] = native.costs(part, [target + JOIN * is_joined])
        discount = min(self._sounds_cost(romanized, target) - sum(cost for _, cost in steps), 0.0)
        return ExplainedWord(romanized, target, part.removesuffix(".fst"), rules, lexicon_cost, discount)

    def _sounds_cost(self, romanized: str, target: str) -> float:
        costs = [float("inf")]
        if self._native.sounds:
            sounds, pronunciations = self._native.sounds
            for phones, cost in pronunciations.look_up(target):
                costs.append(cost + sounds.costs([(romanized, phones)])[0])
        return min(costs)

    def _romanized(self, normalized: str) -> str:
        pieces = self._script.words.split(normalized)
        pieces[1::2] = [(self._script.readings(word) or [(word, 0.0)])[0][0] for word in pieces[1::2]]
        return SPACE.join(filter(None, map(self._script.key, pieces)))


def _after(remaining: _Spellings, stretch: _Spellings) -> dict[str, _Derivation]:
    """What is left of a target once one more stretch has spelled its start, and how it got there."""
    return _cheapest(
        (rest.removeprefix(text).lstrip(), before + derivation)
        for rest, before in remaining.items()
        for text, derivation in stretch.items()
        if rest.startswith(text)
    )


def _cheapest(derivations: Iterable[tuple[str, _Derivation]]) -> dict[str, _Derivation]:
    return dict(sorted(derivations, key=lambda item: -item[1].cost))

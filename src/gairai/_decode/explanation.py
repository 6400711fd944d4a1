"""`gairai.explain`: the derivation that the search found for each answer, and what each stage charged."""

from dataclasses import dataclass
from functools import cached_property, partial
from os import PathLike

from gairai._decode.alternatives import Alternatives
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Derivation, DerivedWord, require_kernel
from gairai._decode.model import Model, as_model, cascade_of, transliterator_of
from gairai._decode.results import Decoding
from gairai._decode.transliterator import Transliterator
from gairai._errors import InputError
from gairai._model import marks
from gairai._model.folder import DEFAULT_MODEL
from gairai._model.labels import JOIN, SPACE, fold
from gairai._model.manifest import DEFAULT_METHOD

STAGES = ("romanize", "edits", "lexicon", "sounds", "separators", "dictionary", "other", "phrases")

_LEXICON_NAMES = {marks.LISTED: "words", marks.NEW: "letters", marks.ACRONYM: "acronyms"}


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
    """What spelled it: "words" if listed, "letters" if new, "acronyms", "dictionary" or "clippings"."""
    rules: list[ExplainedRule]
    """Empty for an entry of the dictionary or of the clippings that the rules do not generate too."""
    lexicon_cost: float
    sounds_cost: float
    """The discount for a pronunciation that fits better than the spelling does; never above 0."""
    full_form: str = ""
    """What a clipping was cut from, in the source script."""


@dataclass(frozen=True, slots=True)
class Explanation:
    """One answer. Costs are in nats, and those of the `stages` sum to the `cost` that ranked it."""

    target: str
    probability: float
    normalized: str
    romanized: str
    words: list[ExplainedWord]
    """None where the user's own dictionary or lexicon gave the answer."""
    stages: dict[str, float]
    """The stage "separators" is all that Kinds charges, and "other" is for a user's lexicon or constraint."""
    cost: float
    kind: str = ""
    """The kind of phrase that it was read as."""


def explain(text: str, model: Model | str | PathLike[str] = DEFAULT_MODEL, n: int = 1) -> list[Explanation]:
    """The answers of `model.decode(text, n)`, each with its rules and costs."""
    return Explainer(as_model(model), n).explained(text)[1]


class Explainer:
    """Decodes as `model` does when it is asked for `n` answers, and keeps the derivations."""

    def __init__(self, model: Model, n: int, least: float = 0.0) -> None:
        if (method := cascade_of(model).method) != DEFAULT_METHOD:
            raise InputError(f"the method {method} cannot be explained; use a model of the default method")
        require_kernel("explaining")
        self._model, self._n, self._least = model, n, least

    @cached_property
    def _native(self) -> Transliterator:
        return transliterator_of(self._model).natively()

    def explained(self, text: str) -> tuple[Decoding, list[Explanation]]:
        cascade = self._native.cascade
        [(decoding, found)] = self._native.derive([text], self._n, self._least)
        normalized = cascade.script.normalize(text) if decoding.candidates else ""
        explanations = []
        for candidate, (_, cost) in zip(decoding.candidates, found.spellings, strict=False):
            kind, words, stages = _parts(cascade, _derivation(found, candidate.target))
            stages["other"] = cost - sum(stages.values())
            forms = normalized, _romanized(cascade, normalized)
            explanations.append(
                Explanation(candidate.target, candidate.probability, *forms, words, stages, cost, kind)
            )
        return decoding, explanations


def _derivation(found: Alternatives, target: str) -> Derivation | None:
    return next((answer[-1] for answer in found.answers if fold(answer[0]) == fold(target)), None)


def _parts(
    cascade: Cascade, derivation: Derivation | None
) -> tuple[str, list[ExplainedWord], dict[str, float]]:
    stages = dict.fromkeys(STAGES, 0.0)
    if derivation is None:
        return "", [], stages
    kind, _, stages["separators"], ngram_costs, entries = derivation
    stages["phrases"] = sum(ngram_costs)
    words = []
    for romanized, text, mark, cost, comment, generated in entries:
        for word in map(partial(_explained, cascade), generated):
            words.append(word)
            charges = sum(rule.cost for rule in word.rules), word.lexicon_cost, word.sounds_cost
            for stage, charge in zip(("edits", "lexicon", "sounds"), charges, strict=True):
                stages[stage] += charge
                cost -= charge
        stages["romanize" if mark in marks.GENERATED else "dictionary"] += cost
        if not generated and mark not in marks.OTHER + marks.FIXED:
            table = "clippings" if mark in marks.CLIPPING + marks.STEM else "dictionary"
            words.append(ExplainedWord(romanized, text, table, [], cost, 0.0, comment))
    return marks.NAMES[kind], words, stages


def _explained(cascade: Cascade, derived: DerivedWord) -> ExplainedWord:
    romanized, word, steps, discount, lexicon, is_prefix = derived
    rules = [
        ExplainedRule(*(cascade.rules()[label - 1] if label else ("", "")), cascade.passes * cost)
        for label, cost in steps
    ]
    part, mark, _ = cascade.lexicons[lexicon]
    [listed] = cascade.native.costs(part, [word + JOIN * is_prefix])
    return ExplainedWord(romanized, word, _LEXICON_NAMES[mark], rules, listed, discount)


def _romanized(cascade: Cascade, normalized: str) -> str:
    script = cascade.script
    pieces = script.words.split(normalized)
    pieces[1::2] = [(script.readings(word) or [(word, 0.0)])[0][0] for word in pieces[1::2]]
    return SPACE.join(filter(None, map(script.key, pieces)))

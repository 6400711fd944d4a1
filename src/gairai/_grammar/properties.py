"""Check on random strings the properties that a grammar declares for its stages."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from gairai._grammar.algebra import literal
from gairai._grammar.apply import cheapest, readings
from gairai._grammar.examples import Failure
from gairai._grammar.manifest import MANIFEST
from gairai._grammar.notation import Context, quoted
from gairai._grammar.stages import BuiltGrammar, BuiltStage
from gairai._grammar.steps import TableStep

_MOST_PIECES = 4
_MOST_REPEATS = 2
_SHARE_FROM_RULES = 0.7


def check_properties(built: BuiltGrammar, samples: int) -> Iterator[Failure]:
    """A short counterexample for each declared property that `samples` random strings refute."""
    for stage in built.stages:
        texts = list(islice(_random_texts(stage, random.Random(0)), samples))
        for name in stage.properties:
            violation = partial(_VIOLATIONS[name], stage)
            if text := next(filter(violation, texts), None):
                problem = f"not {name}: {violation(_shrunk(text, violation))}"
                yield Failure(str(built.grammar.folder / MANIFEST), stage.name, problem)


def _not_functional(stage: BuiltStage, text: str) -> str | None:
    results = [quoted(reading.text) for reading in readings(stage, text, 2)]
    return None if len(results) == 1 else f"{quoted(text)} gives {' and '.join(results) or 'nothing'}"


def _not_idempotent(stage: BuiltStage, text: str) -> str | None:
    for once in readings(stage, text):
        for twice in readings(stage, once.text):
            if twice.text != once.text:
                return f"{quoted(text)} gives {quoted(once.text)}, and that gives {quoted(twice.text)}"
    return None


def _not_invertible(stage: BuiltStage, text: str) -> str | None:
    for result in readings(stage, text):
        for source in cheapest((stage.fst @ literal(result.text)).project("input").rmepsilon(), 2):
            if source.text != text:
                return f"{quoted(text)} and {quoted(source.text)} both give {quoted(result.text)}"
    return None


_VIOLATIONS = {"functional": _not_functional, "idempotent": _not_idempotent, "invertible": _not_invertible}


def _random_texts(stage: BuiltStage, generator: random.Random) -> Iterator[str]:
    """Strings of the stage's alphabet. Most pieces match some rule, which uniform strings would seldom do."""
    alphabet = sorted(stage.alphabet)
    tables = [each.step.rules for each in stage.steps if isinstance(each.step, TableStep) and each.step.rules]
    contexts = {context for table in tables for rule in table for context in (rule.left, rule.right)}
    members = {slot: sorted(slot.characters) for context in contexts for slot in context}

    def instance(context: Context) -> str:
        return "".join(
            generator.choice(members[slot])
            for slot in context
            for _ in range(generator.randint(0, _MOST_REPEATS) if slot.repeats else 1)
        )

    def piece() -> str:
        if not tables or generator.random() > _SHARE_FROM_RULES:
            return generator.choice(alphabet)
        rule = generator.choice(generator.choice(tables))
        return instance(rule.left) + rule.source + instance(rule.right)

    while True:
        drawn = "".join(piece() for _ in range(generator.randint(1, _MOST_PIECES)))
        if text := "".join(filter(stage.alphabet.__contains__, drawn)):
            yield text


def _shrunk(text: str, violation: Callable[[str], str | None]) -> str:
    """`text` less every character that the violation does not need."""
    shorter = (text[:index] + text[index + 1 :] for index in range(len(text)))
    found = next((candidate for candidate in shorter if candidate and violation(candidate)), None)
    return _shrunk(found, violation) if found else text

"""Kinds: the acceptor that weighs a path as each kind of phrase.

It reads a kind's mark and then, for each entry, the case and the tags of each word, the entry's mark and the
gap. An arc costs the weights of the features of its event. `events` lists those of a path, for training.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from gairai._model.acceptors import FINAL, Arc, acceptor_file
from gairai._model.labels import SPACE
from gairai._model.marks import (
    CASES,
    END,
    ENTRIES,
    FIRST_TAG,
    GAPS,
    INNER_GAPS,
    KINDS,
    NAMES,
    OTHER,
    OVERRULING,
    SOLID,
    STEM,
)

ORIGIN = "origin."
"""Starts the name of a tag that says of which language a name is."""
AGREEMENT = "person.agreement"
"""The feature of each further word of a name that has the origin of an earlier one."""

Event = tuple[str, ...]
"""A word's role and its case or a tag; or what an entry follows, its mark and its gap; or a name alone."""

# They stand for a model that has too few pairs to tune on, or none stored, and tuning is drawn toward them.
DEFAULT_WEIGHTS = {
    **{f"entry.{name}.whole": -3.0 for name in ("attested", "common", "loose", "clipping")},
    **{f"entry.{name}.inside": 4.0 for name in ("attested", "common", "rare", "added")},
    **{f"entry.stem.{extent}": 7.0 for extent in ("whole", "piece")},
    "entry.stem.inside": 5.5,
    "after-stem.stem": -3.0,
    "entry.added.whole": -12.0,
    "entry.loose.inside": 6.0,
    "entry.clipping.inside": 2.0,
    "entry.fixed.piece": -40.0,
    "entry.fixed.whole": -200.0,
    "overruling": 3.0,
    "gap.solid": 6.0,
    "after-solid.solid": -4.0,
    **{f"{name}.kind": 2.0 for name in KINDS if name != "term"},
    "person.gap.separated": -3.5,
    "person.gap.unseparated": 3.0,
    "person.lower": 3.0,
    "person.entry.new.piece": -1.5,
}

_WRITING_SOLID = ("term", "technical", "brand")
_ROLES = {(True, True): "only", (True, False): "first", (False, False): "middle", (False, True): "last"}


class _State(NamedTuple):
    kind: str
    before: str = "start"
    """What the entry follows: "start", a piece's "edge", an entry "inside" it, a "stem", or "solid"."""
    is_first: bool = True
    is_last: bool | None = None
    """Guessed where a word begins, and None before that."""
    mark: str = ""
    origin: str = ""


def kinds_file(kinds: Sequence[str], tags: Sequence[str], weights: Mapping[str, float]) -> bytes:
    """The acceptor of the named `kinds`. The label of `tags[i]` is FIRST_TAG + i."""
    return acceptor_file(kinds_states(kinds, tags, weights))


def kinds_states(kinds: Sequence[str], tags: Sequence[str], weights: Mapping[str, float]) -> list[list[Arc]]:
    numbers: dict[_State | None, int] = {None: 1}
    states: list[list[Arc]] = [[], [(FINAL, 0.0, FINAL)]]
    queue: list[_State] = []

    def arc(kind: str, label: str, event: Event | None, ahead: _State | None) -> Arc:
        if ahead and ahead not in numbers:
            numbers[ahead] = len(numbers) + 1
            queue.append(ahead)
        names = features(kind, event) if event else ()
        return ord(label), sum([weights.get(name, 0.0) for name in names]), numbers[ahead]

    states[0] = [arc(kind, KINDS[kind], ("kind",), _State(kind)) for kind in kinds]
    for state in queue:
        states.append([arc(state.kind, *each) for each in _arcs(state, tags)])
    return states


def events(tokens: str, tags: Sequence[str]) -> list[Event]:
    """Those of the cheapest path that reads a kind's mark and then `tokens`."""
    last_word = max(*map(tokens.rfind, CASES), *(tokens.rfind(gap, 0, -1) for gap in GAPS))
    found: list[Event] = [("kind",)]
    before, role, mark, origins = "start", "", "", Counter[str]()
    for at, token in enumerate(tokens):
        if token in CASES:
            role = _ROLES[not at, at == last_word]
            found.append((role, NAMES[token]))
        elif token in ENTRIES:
            mark = token
        elif token in GAPS:
            found.append((before, mark, token))
            before = _after(mark, token)
        elif token == OVERRULING:
            found.append(("overruling",))
        elif token != SPACE and (tag := tags[ord(token) - FIRST_TAG]).startswith(ORIGIN):
            origins[tag] += 1
        elif token != SPACE:
            found.append((role, tag))
    return found + [("agreement",)] * (max(origins.values(), default=1) - 1)


def may_read(kind: str, tokens: str) -> bool:
    return SOLID not in tokens or kind in _WRITING_SOLID


@cache
def features(kind: str, event: Event) -> tuple[str, ...]:
    """Those without a kind's name are shared by all kinds."""
    match event:
        case ("agreement",):
            return (AGREEMENT,) if kind == "person" else ()
        case (role, tag):
            # The levels of a list also share a weight that grows with the level, which the rare ones rely on.
            source, _, level = tag.partition(":")
            slopes = (f"{source}.level", f"{kind}.{source}.level", f"{kind}.{role}.{source}.level") * int(
                level or 0
            )
            return *dict.fromkeys(
                [tag, f"{kind}.{tag}", f"{kind}.{source}", f"{kind}.{role}.{source}"]
            ), *slopes
        case (before, mark, gap):
            is_piece = before in ("start", "edge") and gap not in INNER_GAPS
            extent = "whole" if (before, gap) == ("start", END) else "piece" if is_piece else "inside"
            names = [f"entry.{NAMES[mark]}.{extent}", f"gap.{NAMES[gap]}"]
            names += [f"after-stem.{NAMES[mark]}"] * (before == "stem")
            names += [f"after-solid.{NAMES[gap]}"] * (before == "solid")
        case _:
            names = [event[0]]
    return *names, *(f"{kind}.{name}" for name in names)


def _arcs(state: _State, tags: Sequence[str]) -> Iterator[tuple[str, Event | None, _State | None]]:
    kind, before, is_first, is_last, mark, origin = state
    if mark:
        for gap in GAPS:
            if is_last in (None, gap == END) and may_read(kind, gap):
                ahead = None if gap == END else _State(kind, _after(mark, gap), False, origin=origin)
                yield gap, (before, mark, gap), ahead
    elif is_last is None:
        yield OTHER, None, state._replace(mark=OTHER, is_first=False)
        for case in CASES:
            for guess in False, True:
                yield case, (_ROLES[is_first, guess], NAMES[case]), state._replace(is_last=guess)
    else:
        for label, tag in zip(map(chr, range(FIRST_TAG, FIRST_TAG + len(tags))), tags, strict=True):
            if not tag.startswith(ORIGIN):
                yield label, (_ROLES[is_first, is_last], tag), state
                continue
            yield label, ("agreement",) if tag == origin else None, state
            if kind == "person" and not origin and not is_last:
                yield label, None, state._replace(origin=tag)
        if not is_last:
            yield SPACE, None, state._replace(is_first=False, is_last=None)
        yield OVERRULING, ("overruling",), state
        for each in ENTRIES.replace(OTHER, ""):
            yield each, None, state._replace(mark=each, is_first=False)


def _after(mark: str, gap: str) -> str:
    if gap not in INNER_GAPS:
        return "edge"
    return "solid" if gap == SOLID else "stem" if mark == STEM else "inside"

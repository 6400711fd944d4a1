"""The pairs that do not align, and what to say when there are many."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gairai._errors import InputError

if TYPE_CHECKING:
    from gairai._train.corpus import Example

MOST, MANY = 0.5, 0.1  # shares of the pairs

_QUOTED_CHARACTERS = 30


@dataclass(frozen=True)
class UnalignedPair:
    """A pair that taught the edit rules nothing. A default model's dictionary still gives it back."""

    source: str
    target: str
    reason: str


class UnalignedError(InputError):
    """So few pairs align that a model of them would be useless."""

    unaligned: Sequence[UnalignedPair] = ()


def unaligned(examples: Iterable["Example"]) -> list[UnalignedPair]:
    return [UnalignedPair(*each.pair[:2], each.fault) for each in examples if each.fault]


def complaint(examples: Sequence["Example"], share: float) -> str:
    """How many did not align and mainly why, if that is over `share`. A weight of 0 is no failure."""
    meant = [each for each in examples if each.pair.weight] or examples
    failed = unaligned(meant)
    if len(failed) <= share * len(meant):
        return ""
    ((reason, count),) = Counter(each.reason for each in failed).most_common(1)
    first = next(each for each in failed if each.reason == reason)
    return (
        f"{len(failed):,} of {len(meant):,} pairs did not align; the commonest reason, for {count:,} such as "
        f"{first.source[:_QUOTED_CHARACTERS]!r} and {first.target[:_QUOTED_CHARACTERS]!r}, is that {reason}"
    )


def require_alignment(examples: Sequence["Example"]) -> None:
    if problem := complaint(examples, MOST):
        error = UnalignedError(f"{problem}; check --lang, --columns and the grammar's edit rules")
        error.unaligned = unaligned(examples)
        raise error

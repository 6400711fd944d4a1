"""Annotate the visible text of one or more marked-up sources as a single text."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from gairai._decode.annotation import Annotator, Span
from gairai._documents.edits import Edit, edited
from gairai._documents.markups import Markup
from gairai._documents.occurrences import Occurrences
from gairai._documents.plain import replacement
from gairai._documents.prose import reduce_to_prose
from gairai._documents.visible import Status, Visible
from gairai._text.broken import Warn


class Annotation(NamedTuple):
    """A span of the source, and the edits that show it."""

    span: Span
    edits: list[Edit]


class Part(NamedTuple):
    """A document, or a chapter of a book."""

    source: str
    warn: Warn


def annotations(
    parts: Sequence[Part],
    markup: Markup,
    annotator: Annotator,
    occurrences: Occurrences,
    *,
    replaces: bool = False,
    jobs: int = 1,
) -> list[list[Annotation]]:
    """Those of each part, in order."""
    visibles = [markup.read(*part) for part in parts]
    glosses, starts = dict[int, str](), [0]
    for visible in visibles:
        visible.add_break()
        for end, gloss in reduce_to_prose(visible, annotator, keep_brackets=replaces).items():
            glosses[starts[-1] + end] = gloss
        starts.append(starts[-1] + len(visible.text))
    texts = [visible.text for visible in visibles]
    found: list[list[Annotation]] = [[] for _ in parts]
    for passage in annotator.passages_of("".join(texts), jobs, glosses):
        for span in passage.spans:
            index = bisect_right(starts, span.start) - 1
            visible, start, end = visibles[index], span.start - starts[index], span.end - starts[index]
            status = max(visible.statuses[start:end])
            # A gloss without letters is told from an aside only by being the answer.
            if not replaces and texts[index].startswith(f"({span.target})", end):
                status = Status.GLOSSED
            if occurrences.add(span, can_show=status != Status.FIXED) and status == Status.FREE:
                target = replacement(span, passage, annotator) if replaces else span.target
                found[index].append(_annotation(visible, start, end, span, target, markup, replaces))
    if markup.structure:
        return [_harmless(part, each, markup.structure) for part, each in zip(parts, found, strict=True)]
    return found


def edits_of(found: Sequence[Annotation]) -> list[Edit]:
    return list(chain.from_iterable(each.edits for each in found))


def _annotation(
    visible: Visible, start: int, end: int, span: Span, target: str, markup: Markup, replaces: bool
) -> Annotation:
    ranges, target = visible.ranges(start, end), markup.escape(" ".join(target.splitlines()))
    if replaces:
        edits = [Edit(*ranges[0], target), *(Edit(*each, "") for each in ranges[1:])]
    else:
        edits = markup.gloss(visible, ranges, target)
    start, end = ranges[0][0], ranges[-1][1]
    return Annotation(replace(span, start=start, end=end, source=visible.source[start:end]), edits)


def _harmless(part: Part, found: list[Annotation], structure: Callable[[str], object]) -> list[Annotation]:
    """The annotations that leave the structure as it was. The others are found by halving."""
    wanted, kept = structure(part.source), list[Annotation]()

    def keep(some: list[Annotation]) -> None:
        if structure(edited(part.source, edits_of(kept + some))) == wanted:
            kept.extend(some)
        elif len(some) > 1:
            keep(some[: len(some) // 2])
            keep(some[len(some) // 2 :])
        else:
            span = some[0].span
            line = part.source.count("\n", 0, span.start) + 1
            part.warn(f"line {line}: {span.source} is left alone, as {span.target} would change the markup")

    keep(found)
    return kept

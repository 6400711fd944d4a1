"""From items as typed to their answers and how sure those are. The engine's search decides the answers."""

import math
from collections.abc import Sequence

from gairai._decode.alternatives import Alternatives
from gairai._decode.cascade import Cascade
from gairai._decode.confidence import answer_evidence, ceilings, confidences, unborrowed_shares
from gairai._decode.engine import RIVALS, Answer, Beam, Found, wider_than
from gairai._decode.pieces import marked_pieces
from gairai._model.labels import Scored
from gairai._model.marks import FIXED

NOTHING_TO_DECODE = "nothing to decode"
NOT_BORROWED = "known not to be a transliteration"


def search(cascade: Cascade, items: Sequence[str], n: int, beam: Beam, derive: bool = False) -> list[Found]:
    """The answers to items in marked pieces. Where a beam finds none, wider ones are tried."""
    found = cascade.engine.search(items, n, max(n, RIVALS), beam, derive)
    for wider in wider_than(beam):
        if not (
            missing := [index for index, (answers, _) in enumerate(found) if items[index] and not answers]
        ):
            break
        again = cascade.engine.search([items[index] for index in missing], n, max(n, RIVALS), wider, derive)
        for index, each in zip(missing, again, strict=True):
            found[index] = each
    return found


def alternatives(
    cascade: Cascade,
    texts: Sequence[str],
    n: int,
    beam: Beam | None = None,
    *,
    fast: bool = False,
    derive: bool = False,
) -> list[Alternatives]:
    """Up to `n` spellings of each text, with all that is not in the script passed through.

    `fast` says that the beam is the narrow one, under which the probabilities have weights of their own.
    """
    script = cascade.script
    items = [marked_pieces(script.cased(text), script) for text in texts]
    found = search(cascade, items, n, beam or cascade.beam(n), derive)
    confidence_in = confidences(answer_evidence(cascade, items, found), cascade.confidence, fast=fast)
    results = []
    for item, (answers, total), confidence, unborrowed in zip(
        items, found, confidence_in, unborrowed_shares(cascade, items), strict=True
    ):
        note = "" if item else NOTHING_TO_DECODE
        if unborrowed and answers and FIXED not in answers[0][3]:
            confidence, note = min(confidence, 1 - unborrowed), NOT_BORROWED if unborrowed > 0.5 else ""
        spellings = _under_ceilings(cascade, item, answers, total, confidence)
        results.append(Alternatives(spellings, confidence, note, total, answers))
    return results


def _under_ceilings(
    cascade: Cascade, item: str, answers: Sequence[Answer], total: float, confidence: float
) -> list[Scored]:
    """The answers, at costs that leave none likelier than its ceiling, or than an answer before it."""
    spellings, least = [], -math.inf
    limits = ceilings(cascade, item, [answer[0] for answer in answers])
    for (text, cost, _, read, *_), ceiling in zip(answers, limits, strict=True):
        if ceiling < confidence and FIXED not in read:
            least = max(least, total + math.log(confidence / ceiling))
        spellings.append((text, max(cost, least)))
    return spellings
